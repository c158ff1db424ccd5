import { type Child, Keyboard, runes, Terminal, type ViewContext } from 'runeframe';
import { BigText, Scenes } from 'runeframe/game';
import { Dialog, KeyHelp, List } from 'runeframe/widgets';
import { LEVELS, ROW_COLORS } from './levels.ts';
import { arenaOf, Best, Match } from './parts.ts';

/** Choices with what each does. The game's own keys work beside it, because it consumes only those that it uses. */
function Menu(_ctx: ViewContext, { choices }: { choices: Record<string, () => void> }): Child {
  return <List items={Object.keys(choices)} onSelect={(name) => choices[name]?.()} width={16} autofocus />;
}

export function Title(ctx: ViewContext): Child {
  const scenes = ctx.inject(Scenes);
  const best = ctx.inject(Best).get();
  if (ctx.inject(Keyboard).is('space')) scenes.go('play');
  return (
    <vstack align="center" justify="center" gap={1}>
      <BigText text="Breakout" colors={ROW_COLORS.slice(0, 5)} scale={ctx.size().height >= 40 ? 3 : 1} />
      <text dim>{best > 0 ? `Best score ${best}` : 'Breakout, on runeframe'}</text>
      <Menu choices={{ Play: () => scenes.go('play'), Quit: () => ctx.exit() }} />
      <vstack align="center">
        <KeyHelp keys={{ '←→': 'or mouse: move', space: 'serve' }} />
        <KeyHelp keys={{ '<>': 'wider paddle', '+2': 'more balls' }} />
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

/** A dialog keeps keys from the game, the quit key too, so it offers that one itself. */
function Notice(ctx: ViewContext, { title, children }: { title: string; children?: Child }): Child {
  if (ctx.inject(Keyboard).is('q')) ctx.exit();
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
  return (
    <Dialog onClose={resume}>
      <Notice title="Paused">
        {(inner) => (inner.inject(Keyboard).is('p') ? resume() : undefined)}
        <Menu
          choices={{ Resume: resume, Restart: () => scenes.go('play'), 'Title screen': () => scenes.go('title') }}
        />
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
        <text>
          Score {score} · Best {ctx.inject(Best).get()}
        </text>
        <Menu choices={{ 'Play again': () => scenes.go('play'), 'Title screen': () => scenes.go('title') }} />
      </Notice>
    </Dialog>
  );
}
