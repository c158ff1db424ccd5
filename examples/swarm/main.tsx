// A shooter on a pixel canvas, with thousands of colliding bullets and particles.
import { createApp, defineSystem, Terminal, type ViewContext } from 'runeframe';
import { BigText, gameKit, PixelCanvas, Scenes, scenes } from 'runeframe/game';
import { Dialog, KeyHelp, List, ProgressBar } from 'runeframe/widgets';
import { Battle, battleSystems, bullets, Controls, NOVA_SECONDS, SHIELD, startBattle, WAVES } from './battle.ts';
import { drawBattle, drawSpiral } from './picture.ts';

const SPACE = { width: 'fill', height: 'fill', fg: 0xc8d0e8, bg: 0x070914 } as const;

const HELP = `Your guns fire by themselves. Shoot through the
spores, and destroy the hives of ${WAVES} waves.

← →    steer
↓      stop
space  nova, when it is charged
p      pause`;

function Menu(ctx: ViewContext, { start }: { start: string }) {
  const scenes = ctx.inject(Scenes);
  const choices = { [start]: () => scenes.go('play'), Help: () => scenes.push('help'), Quit: () => ctx.exit() };
  return <List items={Object.keys(choices)} onSelect={(item) => choices[item]?.()} width={16} height={3} autofocus />;
}

function Title(ctx: ViewContext) {
  return (
    <vstack {...SPACE}>
      <PixelCanvas mode="braille" draw={drawSpiral} />
      <vstack x="center" y="center" padding={[1, 4]} gap={1} align="center" border="round" bg={SPACE.bg}>
        <BigText text="Swarm" colors={[0xff4f9a, 0xa879ff]} scale={ctx.size().height / 16} />
        <Menu start="Launch" />
      </vstack>
    </vstack>
  );
}

function Gauges(ctx: ViewContext) {
  const { wave, score, shield, charge } = ctx.inject(Battle).get();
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
      <text>{`Wave ${wave}/${WAVES}  Score ${String(score).padEnd(5)}  Bullets ${String(ctx.inject(bullets).size).padEnd(4)}`}</text>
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
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="How to play" onClose={() => scenes.pop()}>
      <text>{HELP}</text>
      <List items={['Continue']} onSelect={() => scenes.pop()} width={16} height={1} />
    </Dialog>
  );
}

function End(ctx: ViewContext) {
  const { shield, score } = ctx.inject(Battle).get();
  return (
    <Dialog title={shield > 0 ? 'The swarm is beaten' : 'Your ship is lost'} align="center" minWidth={30}>
      <text>Score {score}</text>
      <Menu start="Fly again" />
    </Dialog>
  );
}

const pause = defineSystem({
  name: 'pause',
  phase: 'input',
  inject: { controls: Controls, scenes: Scenes },
  run({ controls, scenes }) {
    if (controls.current === 'pause') scenes.push('help');
  },
});

const screens = scenes({
  title: { view: Title },
  play: { view: Play, systems: [pause, ...battleSystems], enter: startBattle },
  help: { view: Help, overlay: true },
  end: { view: End, overlay: true },
});

await createApp().use(gameKit, Controls, screens).run();
