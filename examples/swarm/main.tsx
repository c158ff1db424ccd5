// A shooter on a pixel canvas, with thousands of colliding bullets and particles.
import { createApp, defineSystem, Input, Terminal, type ViewContext } from 'runeframe';
import { BigText, gameKit, PixelCanvas, Scenes, scenes } from 'runeframe/game';
import { persist, saves } from 'runeframe/save';
import { soundKeys, Volume } from 'runeframe/sound';
import { Dialog, KeyHelp, List, ProgressBar } from 'runeframe/widgets';
import { Battle, Best, battleSystems, bullets, Controls, NOVA_SECONDS, SHIELD, startBattle, WAVES } from './battle.ts';
import { drawBattle, drawSpiral } from './picture.ts';

const SPACE = { width: 'fill', height: 'fill', fg: 0xc8d0e8, bg: 0x070914 } as const;

const HELP = `Your guns fire by themselves. Shoot through the
spores, and destroy the hives of ${WAVES} waves.

← →    steer
↓      stop
space  nova, when it is charged
p      pause
m - +  mute, and volume`;

function Menu(ctx: ViewContext, { start }: { start: string }) {
  const scenes = ctx.inject(Scenes);
  const choices = { [start]: () => scenes.go('play'), Help: () => scenes.push('help'), Quit: () => ctx.exit() };
  return <List items={Object.keys(choices)} onSelect={(item) => choices[item]?.()} width={16} height={3} autofocus />;
}

function Title(ctx: ViewContext) {
  const best = ctx.inject(Best).get();
  return (
    <vstack {...SPACE}>
      <PixelCanvas mode="braille" draw={drawSpiral} />
      <vstack x="center" y="center" padding={[1, 4]} gap={1} align="center" border="round" bg={SPACE.bg}>
        <BigText text="Swarm" colors={[0xff4f9a, 0xa879ff]} scale={ctx.size().height / 16} />
        {best > 0 && `Best score ${best}`}
        <Menu start="Launch" />
      </vstack>
    </vstack>
  );
}

function Gauges(ctx: ViewContext) {
  const { wave, score, shield, charge } = ctx.inject(Battle).get();
  const count = ctx.inject(Terminal).width >= 76 ? `  Bullets ${String(ctx.inject(bullets).size).padEnd(4)}` : '';
  return (
    <hstack width="fill" gap={2} padding={[0, 1]}>
      <ProgressBar
        value={shield}
        max={SHIELD}
        label="shield"
        color={shield > SHIELD / 3 ? 0x6fd08c : 0xff6b7a}
        grow={1}
      />
      <ProgressBar
        value={charge}
        max={NOVA_SECONDS}
        label="nova"
        color={charge < NOVA_SECONDS ? 0x4a6a90 : 0x6fe8ff}
        grow={1}
      />
      <text>{`Wave ${wave}/${WAVES}  Score ${String(score).padEnd(5)}${count}`}</text>
    </hstack>
  );
}

function Play(ctx: ViewContext) {
  // Half blocks are brighter, but only a large screen has enough of them.
  const { width, height } = ctx.inject(Terminal);
  return (
    <vstack {...SPACE}>
      <Gauges />
      <PixelCanvas mode={width >= 150 && height >= 45 ? 'half' : 'braille'} draw={drawBattle} />
      <KeyHelp keys={{ '←→': 'steer', '↓': 'stop', space: 'nova', p: 'pause', q: 'quit' }} padding={[0, 1]} />
    </vstack>
  );
}

function Help(ctx: ViewContext) {
  const [scenes, controls] = [ctx.inject(Scenes), ctx.inject(Controls)];
  return (
    <Dialog title="How to play" onClose={() => scenes.pop()}>
      <text wrap="word">{HELP}</text>
      <vstack onKey={(key) => !key.is('escape') && controls.current === 'pause' && scenes.pop()}>
        <List items={['Continue']} onSelect={() => scenes.pop()} width={16} height={1} />
      </vstack>
    </Dialog>
  );
}

function Quit(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  const choose = (item: string) => (item === 'Quit' ? ctx.exit() : scenes.pop());
  return (
    <Dialog title="Quit this game?" onClose={() => scenes.pop()}>
      <List items={['Continue', 'Quit']} onSelect={choose} width={16} height={2} />
    </Dialog>
  );
}

function End(ctx: ViewContext) {
  const { shield, score } = ctx.inject(Battle).get();
  return (
    <Dialog title={shield > 0 ? 'The swarm is beaten' : 'Your ship is lost'} align="center" minWidth={30}>
      <text>{`Score ${score} · Best ${ctx.inject(Best).get()}`}</text>
      <Menu start="Fly again" />
    </Dialog>
  );
}

const pause = defineSystem({
  name: 'pause',
  phase: 'input',
  inject: { controls: Controls, input: Input, scenes: Scenes },
  run({ controls, input: { current: event }, scenes }) {
    if (controls.current === 'quit') scenes.push('quit');
    else if (controls.current === 'pause' || (event?.type === 'focus' && !event.focused)) scenes.push('help');
  },
});

const keepBest = defineSystem({
  name: 'keepBest',
  phase: 'layout',
  before: 'layout',
  inject: { battle: Battle, best: Best },
  runIf: ({ battle, best }) => battle.get().score > best.get(),
  run: ({ battle, best }) => best.set(battle.get().score),
});

const screens = scenes({
  title: { view: Title },
  play: { view: Play, systems: [pause, ...battleSystems, keepBest], enter: startBattle },
  help: { view: Help, overlay: true },
  quit: { view: Quit, overlay: true },
  end: { view: End, overlay: true },
});

await createApp(undefined, { minSize: [56, 18] })
  .use(gameKit, Controls, saves('runeframe-swarm'), persist(Best, { merge: Math.max }), screens)
  .use(soundKeys(), persist(Volume))
  .run();
