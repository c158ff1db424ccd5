import { type Child, Keyboard, type NodeKeyInput, runes, Terminal, type ViewContext } from 'runeframe';
import { BigText, Scenes } from 'runeframe/game';
import { Dialog, KeyHelp, List } from 'runeframe/widgets';
import { LEVELS, ROW_COLORS } from './levels.ts';
import { arenaOf, Best, Controls, Match } from './parts.ts';

/** Choices with what each does. The game's own keys work beside it, because it consumes only those that it uses. */
function Menu(_ctx: ViewContext, { choices }: { choices: Record<string, () => void> }): Child {
  return <List items={Object.keys(choices)} onSelect={(name) => choices[name]?.()} width={16} autofocus />;
}

export function Title(ctx: ViewContext): Child {
  const scenes = ctx.inject(Scenes);
  const best = ctx.inject(Best).get();
  if (ctx.inject(Keyboard).is('space')) scenes.go('play');
  const { width, height } = ctx.size();
  const name = width < 48 && height >= 20 ? 'Break\nout' : 'Breakout';
  return (
    <vstack align="center" justify="center" gap={1}>
      <BigText text={name} colors={ROW_COLORS.slice(0, 5)} scale={height >= 40 ? 3 : 1} />
      <text dim>{best > 0 ? `Best score ${best}` : 'Breakout, on runeframe'}</text>
      <Menu choices={{ Play: () => scenes.go('play'), Quit: () => ctx.exit() }} />
      <vstack align="center">
        <KeyHelp keys={{ '←→': 'or mouse: move', space: 'serve' }} />
        <KeyHelp keys={{ '<>': 'wider paddle', '+2': 'more balls' }} />
        <KeyHelp keys={{ m: 'mute', '-+': 'volume' }} />
      </vstack>
    </vstack>
  );
}

export function Hud(ctx: ViewContext): Child {
  const { score, lives, level } = ctx.inject(Match).get();
  return (
    <hstack width={arenaOf(ctx.inject(Terminal)).width} justify="between">
      <text>Score {runes(score).bold()}</text>
      <text>
        Level {runes(Math.min(level + 1, LEVELS.length)).bold()}/{LEVELS.length}
      </text>
      <text>Lives {runes(lives).bold().fg(0xff5f87)}</text>
    </hstack>
  );
}

export function Hint(ctx: ViewContext): Child {
  const { serving } = ctx.inject(Match).get();
  return <KeyHelp keys={{ space: serving && 'serve', '←→': 'move', p: 'pause', q: 'quit' }} />;
}

function Notice(_ctx: ViewContext, { title, children }: { title: string; children?: Child }): Child {
  return (
    <vstack align="center" gap={1}>
      <text bold>{title}</text>
      {children}
    </vstack>
  );
}

export function Paused(ctx: ViewContext): Child {
  const scenes = ctx.inject(Scenes);
  const resume = (): void => scenes.pop();
  const controls = ctx.inject(Controls);
  function onKey(key: NodeKeyInput): void {
    if (controls.current === 'pause' && !key.is('escape')) resume();
    else if (controls.current === 'quit') scenes.push('quit');
  }
  return (
    <Dialog onClose={resume}>
      <vstack onKey={onKey}>
        <Notice title="Paused">
          <Menu
            choices={{ Resume: resume, Restart: () => scenes.go('play'), 'Title screen': () => scenes.go('title') }}
          />
        </Notice>
      </vstack>
    </Dialog>
  );
}

export function Quit(ctx: ViewContext): Child {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog onClose={() => scenes.pop()}>
      <Notice title="Quit this game?">
        <Menu choices={{ Continue: () => scenes.pop(), Quit: () => ctx.exit() }} />
      </Notice>
    </Dialog>
  );
}

export function Over(ctx: ViewContext): Child {
  const scenes = ctx.inject(Scenes);
  const { score, lives } = ctx.inject(Match).get();
  return (
    <Dialog>
      <Notice title={lives > 0 ? 'You win!' : 'Game over'}>
        {(inner) => void (inner.inject(Keyboard).is('q') && ctx.exit())}
        <text>
          Score {score} · Best {ctx.inject(Best).get()}
        </text>
        <Menu choices={{ 'Play again': () => scenes.go('play'), 'Title screen': () => scenes.go('title') }} />
      </Notice>
    </Dialog>
  );
}
