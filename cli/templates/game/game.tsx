// Take every coin. With `npm run dev`, edit this file or level.txt while you play.
import {
  type App,
  createApp,
  defineComponent,
  defineSystem,
  type Entity,
  Keyboard,
  Position,
  query,
  runes,
  state,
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
import { KeyHelp } from 'runeframe/widgets';

/** Tiles a second. */
const SPEED = 7;
const DIRECTIONS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;
/** A tile is two cells wide, and so about square. Those without a look mark where something starts. */
const TILES = { '#': { look: runes('  ').bg('#3b5bdb'), solid: true }, o: {}, '@': {} };

const Hero = defineComponent('Hero');
const Coin = defineComponent('Coin');
const Score = state('Score', () => ({ taken: 0 }));
const Controls = defineActions('Controls', {
  left: ['left', 'a'],
  right: ['right', 'd'],
  up: ['up', 'w'],
  down: ['down', 's'],
});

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
  inject: { controls: Controls, heroes: query(Hero), pos: Position, vel: Velocity },
  run({ controls, heroes, pos, vel }) {
    if (controls.current === undefined) return;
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
  inject: { collisions: Collisions, coins: query(Coin), score: Score, scenes: Scenes },
  run({ collisions, coins, score, scenes }, world) {
    for (const { other } of collisions.entered) {
      if (!world.has(other, Coin)) continue;
      world.despawn(other);
      score.getMut().taken++;
      if (coins.size === 0) scenes.push('won');
    }
  },
});

function Hud(ctx: ViewContext) {
  return (
    <hstack width="fill" justify="between">
      <text bold>Coins: {ctx.inject(Score).get().taken}</text>
      <KeyHelp keys={{ arrows: 'run', q: 'quit' }} />
    </hstack>
  );
}

function Won(ctx: ViewContext) {
  if (ctx.inject(Keyboard).is('space')) ctx.inject(Scenes).go('play');
  return (
    <vstack x="center" y="center" border="round" bg="black" align="center">
      <text bold>You win!</text>
      <KeyHelp keys={{ space: 'play again' }} />
    </vstack>
  );
}

export function createGame(): App {
  return createApp().use(
    gameKit,
    Controls,
    scenes({
      play: { view: Hud, enter: spawnLevel, systems: [steer, collect] },
      won: { view: Won, overlay: true },
    }),
  );
}
