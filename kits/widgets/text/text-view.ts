import {
  type AriaDetails,
  type Child,
  type Content,
  Focus,
  type HandlerContext,
  hstack,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeSpec,
  Surface,
  state,
  Terminal,
  Theme,
  text,
  type ViewContext,
  view,
  vstack,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { clamp, control, part, rootProps, sized, type WidgetProps, watchResult } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { scrollbar, Viewport, wheelRows } from '../lists/scrolling.ts';
import { Followed } from './caret-follower.ts';
import { TextInput } from './text-input.ts';
import { comparePlaces, type Place, sliceOf, type TextViewLines, type TextViewWrap } from './text-lines.ts';
import type { TextPages } from './text-pages.ts';
import { TextReader } from './text-reader.ts';
import { readByKey, SIDEWAYS } from './text-reader-keys.ts';
import { describeFigures, describeRow } from './text-view-rows.ts';

/** The props of `TextView`. */
export interface TextViewProps extends WidgetProps {
  /** The text, or its lines. */
  readonly content: Content | TextViewLines;
  /** The default is `'word'`. With `'none'` it scrolls sideways. */
  readonly wrap?: TextViewWrap | undefined;
  readonly lineNumbers?: boolean | undefined;
  /** Keeps the end in view as text is added, until the user scrolls up, and again once they are back there. */
  readonly follow?: boolean | undefined;
  /** The index of the first line that shows. */
  readonly value?: number | undefined;
  /** The user scrolled to another line, or a search did. */
  readonly onChange?: ((line: number) => void) | undefined;
  /** The text to find and mark. Case counts only if it has a capital. */
  readonly search?: string | undefined;
  /** The user changed the search. */
  readonly onSearch?: ((query: string) => void) | undefined;
  /** The user copied this text to the clipboard. */
  readonly onCopy?: ((text: string) => void) | undefined;
  /** The user clicked a link, or pressed Enter with the caret or the match on it. */
  readonly onLink?: ((url: string) => void) | undefined;
  /** Shown while there is no text. */
  readonly placeholder?: Content | undefined;
}

/** A screen reader is told so many code units on each side of a match. */
const MAX_TOLD = 200;
const Reading = state('TextReader', () => new TextReader());
const FirstLine = heldValue<number>('FirstLine');
const Query = heldValue<string>('Search');
/** The first line as the app last saw it, so that a new `value` can be told from the echo of a scroll. */
const Reported = state('ReportedLine', () => ({ line: 0 }));

/** The steps of the scrollbar in one line, so that it also moves through a line of many rows. */
const LINE_STEPS = 4096;

function linkAt(pages: TextPages, { line, offset }: Place): string {
  const wrapped = pages.line(line);
  const cells = new Surface(2, 1);
  cells.write(0, sliceOf(wrapped.content, offset, wrapped.beside(offset, 1)));
  return cells.cell(0, 0).link ?? '';
}

/** The text as a scrollbar sees it. Only the lines that show are wrapped, so it counts lines and not rows. */
function extentOf({ pages, top, lastTop }: TextReader): Viewport {
  const stepsTo = (place: Place): number => {
    const { line, index, wrapped } = pages.rowOf(place);
    return Math.round((line + index / wrapped.rows.length) * LINE_STEPS);
  };
  const viewport = new Viewport();
  viewport.fit(pages.count * LINE_STEPS, pages.count * LINE_STEPS - stepsTo(lastTop));
  viewport.scrollTo(stepsTo(top));
  return viewport;
}

function placeAtStep(pages: TextPages, step: number): Place {
  const lines = clamp(step / LINE_STEPS, 0, pages.count - 1 / LINE_STEPS);
  const { rows } = pages.line(Math.floor(lines));
  return {
    line: Math.floor(lines),
    offset: rows[Math.min(rows.length - 1, Math.round((lines % 1) * rows.length))].start,
  };
}

/**
 * Long styled text to read, search and copy. `/` searches, and `n` and `N` go through the matches. Shift with an arrow
 * selects, and Ctrl+C copies; a drag does both. Only the rows that show become entities. Beside siblings, give it `grow`
 * or a `height`.
 */
export function TextView(ctx: ViewContext, props: TextViewProps): Child {
  const { content, wrap = 'word', lineNumbers = false, follow = false, placeholder = '', ...more } = props;
  const { value, onChange, search, onSearch, onCopy, onLink, ...layout } = more;
  if (!['word', 'char', 'none'].includes(wrap))
    throw new TypeError(`The prop "wrap" is ${show(wrap)}. Use 'word', 'char' or 'none'.`);
  if (search !== undefined && typeof search !== 'string')
    throw new TypeError(`The prop "search" is ${show(search)}. Give a string.`);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const reading = ctx.local(Reading);
  const reader = reading.get() as TextReader;
  const reported: { line: number } = ctx.local(Reported).get();
  const [firstLine = 0, setFirstLine] = holdValue(ctx, FirstLine, value, onChange);
  const [query = '', setQuery] = holdValue(ctx, Query, search, onSearch);
  const follower = ctx.local(Followed).get();
  const { pages } = reader;
  let bodyEntity = ctx.entity;
  pages.load(content);
  if (!focused) reader.searchingFrom = undefined;
  if (!Object.is(firstLine, reported.line)) {
    reported.line = firstLine;
    reader.top = { line: Math.floor(clamp(firstLine, 0, pages.count - 1)), offset: 0 };
    reader.detached = true;
  }

  /** Runs something that may change the reader, and reports a new first line. */
  function act(action: () => unknown): boolean {
    const before = reader.top.line;
    if (action() === false) return false;
    reading.getMut();
    if (reader.top.line !== before) {
      reported.line = reader.top.line;
      setFirstLine(reader.top.line);
    }
    return true;
  }

  function copy(): boolean {
    if (reader.selection === undefined) return false;
    const copied = pages.textBetween(...reader.selection);
    ctx.inject(Terminal).copy(copied);
    watchResult(ctx, 'onCopy', onCopy?.(copied));
    return true;
  }

  function open(place: Place): boolean {
    const url = onLink ? linkAt(pages, place) : '';
    if (url !== '') watchResult(ctx, 'onLink', onLink?.(url));
    return url !== '';
  }

  function onSearchKey(key: NodeKeyInput, from: Place, { world, entity }: HandlerContext): boolean {
    if (key.is('up', 'down')) return act(() => reader.findAgain(key.is('up') ? -1 : 1));
    if (!key.is('enter', 'escape')) return false;
    world.inject(Focus).focus(entity);
    return act(() => {
      reader.searchingFrom = undefined;
      if (key.is('enter')) return;
      reader.scrollTo(from);
      if (query !== '') setQuery('');
    });
  }

  function read(key: NodeKeyInput): boolean {
    const { top } = reader;
    if (!act(() => readByKey(reader, key))) return false;
    if (reader.caret === undefined && !key.is('left', 'right'))
      follower.peek(
        { world: ctx.world, entity: bodyEntity },
        key,
        comparePlaces(top, reader.top) === 0,
        reader.rows.length,
      );
    return true;
  }

  function onKey(key: NodeKeyInput, context: HandlerContext): boolean {
    if (reader.caret !== undefined || key.shift || key.is('n')) follower.keyed();
    if (reader.searchingFrom) return onSearchKey(key, reader.searchingFrom, context);
    if (key.is('/', 'ctrl+f')) {
      if (query !== '') setQuery('');
      return act(() => Object.assign(reader, { searchingFrom: reader.top, caret: undefined }));
    }
    if (query !== '' && key.is('n', 'N')) return act(() => reader.findAgain(key.is('n') ? 1 : -1));
    // The selection goes once it is copied, so that Ctrl+C again quits.
    if (key.is('ctrl+c', 'super+c')) return copy() && act(() => reader.deselect());
    if (key.is('enter')) return (reader.caret ?? reader.found) !== undefined && open(reader.origin);
    if (!key.is('escape')) return read(key);
    if (reader.caret !== undefined) return act(() => reader.deselect());
    return query !== '' && act(() => setQuery(''));
  }

  function onWheel(event: NodeMouseInput): boolean {
    const { button, shift } = event;
    const rows = wheelRows(event, reader.height);
    const across = button === 'wheelleft' ? -1 : button === 'wheelright' ? 1 : shift ? Math.sign(rows) : 0;
    if (across !== 0) return act(() => reader.scrollSideways(across * (event.touch ? 1 : SIDEWAYS)));
    return rows !== 0 && act(() => reader.scrollBy(rows));
  }

  function select({ action, button, shift, localX, localY }: NodeMouseInput, gutter: number): boolean {
    if (button !== 'left') return false;
    follower.pointed();
    const place = reader.placeAt(localX - gutter, localY);
    return act(() => {
      if (action === 'press' && !(shift && reader.anchor)) {
        reader.deselect();
        reader.anchor = place;
      } else if (action !== 'release') {
        reader.caret ??= reader.anchor;
        reader.moveCaret(place, true);
      } else if (!copy()) {
        reader.caret = undefined;
        if (reader.anchor && comparePlaces(reader.anchor, place) === 0) open(place);
      }
    });
  }

  function searchLine(): NodeSpec {
    const typing = reader.searchingFrom !== undefined;
    const field = { value: query, onChange: setQuery, autofocus: true, width: 'fill', placeholder: 'Search' } as const;
    return hstack({ width: 'fill', height: 1, bg: theme.surface, fg: theme.text }, [
      text('/', { fg: theme.accent }),
      typing
        ? view(TextInput, { ...field, onKey: layout.onKey })
        : text(query, { grow: 1, wrap: 'ellipsis', 'aria-hidden': true }),
      query !== '' && reader.found === undefined && text(' No match', { fg: theme.danger, role: 'status' }),
    ]);
  }

  function describe(): AriaDetails {
    const { found } = reader;
    const match = found && query !== '' && found.line < pages.count ? pages.line(found.line).plain : undefined;
    return {
      role: 'document',
      value:
        found &&
        match &&
        `line ${found.line + 1}: ${match.slice(Math.max(0, found.start - MAX_TOLD), found.start + MAX_TOLD)}`,
    };
  }

  const body = sized('TextView', (size, inner) => {
    const searching = reader.searchingFrom !== undefined || (query !== '' && size.height > 1);
    const height = Math.max(0, size.height - (searching ? 1 : 0));
    const digits = String(pages.count).length + 1;
    const gutter = lineNumbers && size.width > 2 * digits ? digits : 0;
    const width = Math.max(1, size.width - gutter - 1);
    reader.fit(width, height, wrap, follow);
    act(() => reader.search(query));
    bodyEntity = inner.entity;
    const mark = reader.caret ?? (reader.found && { line: reader.found.line, offset: reader.found.start });
    const marked = mark && pages.rowOf(mark);
    const y = marked ? reader.rows.findIndex((row) => row.line === marked.line && row.index === marked.index) : -1;
    follower.follow(inner, focused, y < 0 ? undefined : [[0, y], 1]);
    const look = { reader, theme, focused, gutter, width };
    const rows = pages.isEmpty
      ? [text(placeholder, { fg: theme.muted, wrap: 'ellipsis', width })]
      : reader.rows.map((row) => describeRow(row, look));
    const viewport = extentOf(reader);
    const scrollTo = (step: number): void => void act(() => reader.scrollTo(placeAtStep(pages, step)));
    const bar = (focused || viewport.maxTop > 0) && size.width > 1;
    return [
      vstack({ width: size.width, maxHeight: height, ...part((event) => select(event, gutter)) }, [
        rows,
        describeFigures(look),
        bar && scrollbar({ theme, focused, viewport, height: rows.length, scrollTo }),
      ]),
      searching && searchLine(),
    ];
  });
  const root = {
    ...control(theme, focused),
    width: 'fill',
    justify: 'between',
    describe,
    onKey,
    onMouse: onWheel,
  } as const;
  // While the search field is open, that calls the app's handler.
  return vstack(rootProps(reader.searchingFrom ? { ...layout, onKey: undefined } : layout, root), body);
}
