import {
  type AriaDetails,
  type Child,
  type Content,
  type HandlerContext,
  type NodeKeyInput,
  type NodeMouseInput,
  state,
  Theme,
  text,
  type ViewContext,
  vstack,
  type Wrap,
} from 'runeframe';
import { checkList, control, rootProps, sized, type WidgetProps } from '../common.ts';
import { Scrolled, scrollbar, wheelRows } from '../lists/scrolling.ts';
import { Followed, rowsInSight } from './caret-follower.ts';
import { LogWindow } from './log-window.ts';

/** The props of `LogView`. */
export interface LogViewProps extends WidgetProps {
  /** The entries, oldest first. */
  readonly lines: readonly Content[];
  /** What happens to one that is too long. The default is `'word'`. */
  readonly wrap?: Wrap | undefined;
}

// It lies behind a function, so that scrolling does not look like a change to the lines that it holds.
const Shown = state('LogWindow', () => {
  const shown = new LogWindow();
  return (): LogWindow => shown;
});

/** The scrollbar counts in these parts of an entry, since a single one may be all that there is to scroll. */
const PARTS = 1024;

/**
 * Lines that keep coming. It follows the newest until the user scrolls up, and again once they are back at the end.
 * Scrolled back, it holds still while old lines are dropped. Only the lines that show become entities. Beside siblings,
 * give it `grow` or a `height`.
 */
export function LogView(ctx: ViewContext, { lines, wrap = 'word', ...layout }: LogViewProps): Child {
  checkList('lines', lines);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const viewport = ctx.local(Scrolled).get();
  const follower = ctx.local(Followed).get();
  const shown = ctx.local(Shown);
  const log = shown.get()();
  let body = { entity: ctx.entity, height: 1 };

  const scrollBy = (steps: number): void => log.scrollBy(steps, rowsInSight(ctx.world, body.entity));

  /** Scrolls, and returns whether that moved anything. */
  function scroll(move: () => void): boolean {
    const [before] = log.progress;
    move();
    shown.getMut();
    return log.progress[0] !== before;
  }

  function onKey(key: NodeKeyInput, { world }: HandlerContext): boolean {
    const page = key.is('pageup', 'pagedown') ? Math.max(1, body.height) : 1;
    let moved: boolean;
    if (key.is('home', 'end')) moved = scroll(() => log.scrollTo(key.is('home') ? 0 : Infinity));
    else if (key.is('up', 'pageup')) moved = scroll(() => scrollBy(-page));
    else if (key.is('down', 'pagedown')) moved = scroll(() => scrollBy(page));
    else return false;
    follower.peek({ world, entity: body.entity }, key, !moved, body.height);
    return true;
  }

  function onMouse(event: NodeMouseInput): boolean {
    const steps = wheelRows(event, body.height);
    return steps !== 0 && scroll(() => scrollBy(steps));
  }

  const content = sized('LogView', ({ width, height }, inner) => {
    const bar = Number(width > 1);
    const { shown: entries, rows } = log.fit(lines, wrap, width - bar, height);
    const [at, most] = log.progress.map((entries) => Math.ceil(entries * PARTS));
    body = { entity: inner.entity, height: rows };
    viewport.fit(lines.length * PARTS, lines.length * PARTS - most);
    viewport.scrollTo(at);
    const scrollTo = (top: number): void => void scroll(() => log.scrollTo(top / PARTS));
    return vstack({ width: 'fill', minHeight: 1, padding: [0, bar, 0, 0] }, [
      vstack(
        { width: 'fill', maxHeight: height, scrollY: log.top.skip },
        entries.map((line) => text(line, { wrap })),
      ),
      bar === 1 &&
        (focused || most > 0) &&
        scrollbar({ theme, focused, viewport, height: Math.max(1, rows), scrollTo }),
    ]);
  });
  const describe = (): AriaDetails => ({ role: 'log', entries: lines });
  return vstack(rootProps(layout, { ...control(theme, focused), width: 'fill', onKey, onMouse, describe }), content);
}
