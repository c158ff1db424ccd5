// Take every coin. With `npm run dev`, edit this file or level.txt while you play.
import {
  type App,
  createApp,
  defineComponent,
  defineSystem,
  type Entity,
  Position,
  query,
  runes,
  state,
  Terminal,
  text,
  type ViewContext,
  vstack,
  type World,
} from 'runeframe';
import {
  Camera,
  CameraTarget,
  Collider,
  Collisions,
  defineActions,
  gameKit,
  loadTileMap,
  Scenes,
  scenes,
  TileBody,
  tilemap,
  Velocity,
} from 'runeframe/game';
import { Autosave, autosave, defineSave, persist, type SaveData, type SavesOptions, saves } from 'runeframe/save';
import { defineSound, Speaker, soundKeys, Volume } from 'runeframe/sound';
import { Dialog, KeyHelp, List } from 'runeframe/widgets';

/** Tiles a second. */
const SPEED = 7;
const DIRECTIONS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;
/** A tile is two cells wide, and so about square. Those without a look mark where something starts. */
const TILES = { '#': { look: runes('  ').bg('#3b5bdb'), solid: true }, o: {}, '@': {} };

const CHIME = defineSound({ name: 'chime', wave: 'triangle', pitch: [700, 1400], seconds: 0.1 });
const FANFARE = defineSound({ name: 'fanfare', notes: 'C5 E5 G5 . E5 G5 C6 - -', seconds: 0.1 });

const Hero = defineComponent('Hero');
const Coin = defineComponent('Coin');
const Score = state('Score', () => ({ taken: 0 }));
// 'at:w' is where a US keyboard has W. On a phone, each action gets a button.
const Controls = defineActions('Controls', {
  left: ['left', 'at:a'],
  right: ['right', 'at:d'],
  up: ['up', 'at:w'],
  down: ['down', 'at:s'],
  pause: ['escape', 'p', 'q'],
});

// A save holds every entity of the scene, the state that is listed, and names for what is not data.
const Game = defineSave({ name: 'coins', state: [Score], assets: { TILES } });

function spawnLevel(world: World, root: Entity): void {
  const map = loadTileMap(new URL('level.txt', import.meta.url), TILES);
  const placesOf = (tile: string) => map.find(tile).map(({ x, y }) => ({ x: 2 * x, y }));
  const hero = [Hero, Velocity, TileBody, CameraTarget, Collider({ width: 2, mask: 1 })];
  const level = tilemap(map, { with: [Camera] }, [
    placesOf('o').map((place) => text('()', { ...place, fg: 'yellow', with: [Coin, Collider({ width: 2 })] })),
    placesOf('@').map((place) => text(':)', { ...place, fg: 'brightGreen', with: hero })),
  ]);
  world.spawn(vstack({ x: 0, y: 0, z: -1, width: 'fill', height: 'fill' }, [level]), root);
  world.inject(Score).reset();
}

// Many terminals do not say when a key is let go, so the hero runs until a wall or another key.
const steer = defineSystem({
  name: 'steer',
  phase: 'input',
  inject: { controls: Controls, heroes: query(Hero), pos: Position, vel: Velocity, scenes: Scenes },
  run({ controls, heroes, pos, vel, scenes }) {
    if (controls.current === undefined) return;
    if (controls.current === 'pause') return scenes.push('pause');
    const [x, y] = DIRECTIONS[controls.current];
    for (const hero of heroes) {
      // Snapping to the nearest tile lets the hero turn into a corridor.
      if (x !== 0) pos.y[hero] = Math.round(pos.y[hero]);
      else pos.x[hero] = 2 * Math.round(pos.x[hero] / 2);
      vel.x[hero] = 2 * x * SPEED;
      vel.y[hero] = y * SPEED;
    }
  },
});

const collect = defineSystem({
  name: 'collect',
  phase: 'fixed',
  after: 'collide',
  inject: { collisions: Collisions, coins: query(Coin), score: Score, scenes: Scenes, auto: Autosave },
  run({ collisions, coins, score, scenes, auto }, world) {
    for (const { other } of collisions.entered) {
      if (!world.has(other, Coin)) continue;
      world.inject(Speaker).play(CHIME, { from: other });
      world.despawn(other);
      score.getMut().taken++;
      if (coins.size > 0) continue;
      world.inject(Speaker).play(FANFARE);
      scenes.push('won');
      void auto.clear();
    }
  },
});

/** Each choice, with what it does. */
function Menu(_: ViewContext, { choices }: { choices: Record<string, (() => unknown) | false | undefined> }) {
  const items = Object.keys(choices).filter((name) => choices[name]);
  const choose = (name: string) => (choices[name] as () => unknown)();
  return <List items={items} onSelect={choose} width={14} height={items.length} autofocus />;
}

function Title(ctx: ViewContext) {
  const [scenes, auto] = [ctx.inject(Scenes), ctx.inject(Autosave)];
  const resume = () => scenes.go('play', { args: auto.saved });
  const [other] = auto.others;
  const choices = {
    Continue: auto.saved && resume,
    'New game': () => (auto.saved ? scenes.push('replace') : scenes.go('play')),
    // When two windows have played at once, both games are kept.
    'Other save': other !== undefined && (() => auto.use(other).then(resume)),
    Quit: () => ctx.exit(),
  };
  return (
    <vstack width="fill" height="fill" align="center" justify="center" gap={1}>
      <text bold>Take every coin</text>
      <Menu choices={choices} />
      <Problem />
    </vstack>
  );
}

function Problem(ctx: ViewContext) {
  const { problem } = ctx.inject(Autosave);
  return (
    problem && (
      <text fg="yellow" maxWidth="100%" wrap="word">
        {problem}
      </text>
    )
  );
}

function Replace(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="New game" onClose={() => scenes.pop()}>
      <text>A game is saved. Replace it?</text>
      <Menu choices={{ 'Keep it': () => scenes.pop(), 'Replace it': () => scenes.go('play') }} />
    </Dialog>
  );
}

function Hud(ctx: ViewContext) {
  return (
    <vstack width="fill">
      <hstack width="fill" justify="between">
        <text bold>Coins: {ctx.inject(Score).get().taken}</text>
        {!ctx.inject(Terminal).capabilities.touch && <KeyHelp keys={{ arrows: 'run', m: 'mute', esc: 'pause' }} />}
      </hstack>
      <Problem />
    </vstack>
  );
}

function Pause(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="Paused" onClose={() => scenes.pop()}>
      <Menu choices={{ Resume: () => scenes.pop(), 'Main menu': () => scenes.go('title'), Quit: () => ctx.exit() }} />
    </Dialog>
  );
}

function Won(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="You win!">
      <Menu choices={{ 'Play again': () => scenes.go('play'), Quit: () => ctx.exit() }} />
    </Dialog>
  );
}

function enter(world: World, root: Entity, saved: SaveData | undefined): void {
  if (saved) Game.restore(world, saved, root);
  else spawnLevel(world, root);
}

/** A test gives it a `memory` to save in, which a second game can then load from. */
export function createGame(storage?: SavesOptions): App {
  // A page shrinks its font until the level fits.
  return createApp(undefined, { minSize: [44, 10] }).use(
    gameKit,
    Controls,
    saves('runeframe-my-game', storage),
    autosave(Game, { scene: 'play' }),
    soundKeys(),
    persist(Volume),
    scenes({
      title: { view: Title },
      play: { view: Hud, enter, systems: [steer, collect] },
      pause: { view: Pause, overlay: true },
      replace: { view: Replace, overlay: true },
      won: { view: Won, overlay: true },
    }),
  );
}
