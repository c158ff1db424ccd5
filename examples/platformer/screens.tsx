import { Commands, type NodeKeyInput, runes, Stop, state, Terminal, type ViewContext } from 'runeframe';
import { BigText, Scenes, sprite } from 'runeframe/game';
import { Button, Dialog, KeyHelp, List } from 'runeframe/widgets';
import * as art from './art.ts';
import { Best, Clock, Controls, LEVELS, LIVES, Progress } from './model.ts';
import { Backdrop } from './scenery.tsx';

/** A list of what the player can do next. */
function Menu(ctx: ViewContext, { items }: { items: readonly ('Play' | 'Play again' | 'Resume' | 'Help' | 'Quit')[] }) {
  const [scenes, progress, commands] = [ctx.inject(Scenes), ctx.inject(Progress), ctx.inject(Commands)];
  function choose(item: (typeof items)[number]) {
    if (item === 'Quit') commands.send(Stop);
    else if (item === 'Help') scenes.push('help');
    else if (item === 'Resume') scenes.pop();
    else {
      progress.reset();
      scenes.go('play');
    }
  }
  return <List autofocus items={items} width={14} onSelect={choose} />;
}

export function Title(ctx: ViewContext) {
  const best = ctx.inject(Best).get();
  return (
    <vstack align="center" justify="center">
      <Backdrop x={0} width="fill" height="fill" />
      <vstack border="round" padding={[1, 4]} gap={1} align="center" fg={0xffffff} bg={0x1b1b2f}>
        <BigText text="Coin Hop" colors={[0xfff3a0, 0xffd93b, 0xe39b16]} scale={ctx.size().height / 20} />
        <hstack gap={4} align="bottom">
          {[art.running, art.coin, art.slime, art.flag].map((look) => sprite(look))}
        </hstack>
        {best > 0 && `Best: ${best} coins`}
        <Menu items={['Play', 'Help', 'Quit']} />
        <KeyHelp keys={{ m: 'mute', '-+': 'volume' }} />
      </vstack>
    </vstack>
  );
}

function Countdown(ctx: ViewContext) {
  const seconds = ctx.inject(Clock).get()?.remaining ?? 0;
  if (ctx.inject(Scenes).current === 'play') ctx.invalidate(seconds % 1 || 1);
  return <text>{`${Math.ceil(seconds)}s`}</text>;
}

export function Hud(ctx: ViewContext) {
  const { level, lives, coins } = ctx.inject(Progress).get();
  const [jump = ''] = ctx.inject(Controls).keys('jump');
  const { width, capabilities } = ctx.inject(Terminal);
  const stop = !capabilities.keyRelease && 'stop';
  return (
    <vstack>
      <hstack width="fill" gap={3} padding={[0, 1]} fg={0xffffff} bg={0x1b1b2f}>
        {runes('♥'.repeat(lives))
          .fg(0xe0403a)
          .add(runes('·'.repeat(LIVES - lives)).dim())}
        <text fg={0xffd93b}>Coins {coins}</text>
        <hstack grow={1} gap={1}>
          <text>{`${level + 1}/${LEVELS.length} ${LEVELS[level]}`}</text>
          <Countdown />
        </hstack>
        {width >= 78 && !capabilities.touch && (
          <KeyHelp keys={{ '←→': 'run', '↓': stop, [jump]: 'jump', p: 'pause' }} />
        )}
      </hstack>
    </vstack>
  );
}

export function Pause(ctx: ViewContext) {
  const [scenes, controls] = [ctx.inject(Scenes), ctx.inject(Controls)];
  return (
    <Dialog title="Paused" onClose={() => scenes.pop()}>
      <vstack onKey={(key) => !key.is('escape') && controls.current === 'pause' && scenes.pop()}>
        <Menu items={['Resume', 'Help', 'Quit']} />
      </vstack>
    </Dialog>
  );
}

export function Quit(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="Quit this game?" onClose={() => scenes.pop()}>
      <Menu items={['Resume', 'Quit']} />
    </Dialog>
  );
}

const Rebinding = state('Rebinding', () => false);

export function Help(ctx: ViewContext) {
  const [scenes, controls, rebinding] = [ctx.inject(Scenes), ctx.inject(Controls), ctx.local(Rebinding)];
  const actions = ['left', 'right', 'stop', 'jump', 'pause', 'quit'] as const;
  function takeKey(key: NodeKeyInput): boolean {
    if (!rebinding.get() || key.is('ctrl+c')) return false;
    const taken = controls.current !== undefined && controls.current !== 'jump';
    if (!taken) controls.rebind('jump', [key.pad ? `pad:${key.pad}` : key.code]);
    rebinding.set(taken && !key.is('escape'));
    return true;
  }
  return (
    <Dialog title="Help" onClose={() => scenes.pop()}>
      {'Reach the flag, and gather coins on the way.\nLand on slimes and bats. Keep off the spikes.'}
      <vstack>
        {actions.map((action) => `${action.padEnd(7)}${controls.keys(action).join(', ').replaceAll('at:', '')}`)}
      </vstack>
      {!ctx.inject(Terminal).capabilities.keyRelease && 'Tap a direction: you run until you stop.'}
      {rebinding.get() ? (
        <text autofocus bold onKey={takeKey}>
          Press a free key to jump with.
        </text>
      ) : (
        <hstack gap={2}>
          <Button label="Back" onPress={() => scenes.pop()} />
          <Button label="Change the jump key" onPress={() => rebinding.set(true)} />
        </hstack>
      )}
    </Dialog>
  );
}

export function End(ctx: ViewContext) {
  const { lives, coins } = ctx.inject(Progress).get();
  return (
    <Dialog title={lives > 0 ? 'You win!' : 'Game over'}>
      <text>Coins gathered: {coins}</text>
      <text>Best: {ctx.inject(Best).get()}</text>
      <Menu items={['Play again', 'Quit']} />
    </Dialog>
  );
}
