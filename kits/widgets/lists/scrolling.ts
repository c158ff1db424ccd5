import { type NodeKeyInput, type NodeMouseInput, type NodeSpec, runes, state, type Theme, text } from 'runeframe';
import { clamp, isPress, isPressOrDrag, part } from '../common.ts';

const WHEEL_ROWS = 3;
const SIDEWAYS = 4;

/** Which of many rows show. */
export class Viewport {
  private first = 0;
  private room = 0;
  private rows = 0;
  private revealed = -1;

  /** The first row that shows. */
  get top(): number {
    return this.first;
  }

  /** How many rows there is room for. */
  get height(): number {
    return this.room;
  }

  get count(): number {
    return this.rows;
  }

  get maxTop(): number {
    return Math.max(0, this.rows - this.room);
  }

  /** Takes the sizes of this run. A `selected` row is brought into view if it moved or the room changed. */
  fit(count: number, height: number, selected = -1): void {
    const moved = selected !== this.revealed || height !== this.room;
    this.rows = count;
    this.room = height;
    this.revealed = selected;
    if (moved && selected >= 0) this.reveal(selected);
    else this.scrollTo(this.first);
  }

  /** The selected item went to another row, as others came or went. The view goes with it, unless it is at the top. */
  carry(selected: number): void {
    if (this.first === 0 || this.revealed < 0) return;
    this.first += selected - this.revealed;
    this.revealed = selected;
  }

  /** Has the next `fit` bring the selected row into view, wherever the app lets that be. */
  recall(): void {
    this.revealed = -1;
  }

  /** Scrolls as little as shows a row. */
  reveal(row: number): void {
    this.scrollTo(clamp(this.first, row - Math.max(1, this.room) + 1, row));
  }

  scrollTo(top: number): void {
    this.first = clamp(top, 0, this.maxTop);
  }
}

/** The local state of a widget that scrolls. */
export const Scrolled = state('Viewport', () => new Viewport());

/** The row from 0 to `last` that an arrow, Page Up or Down, Home or End leads to. */
export function rowAfterKey(key: NodeKeyInput, row: number, last: number, page: number): number | undefined {
  const jump = Math.max(1, page);
  const steps = { up: -1, down: 1, pageup: -jump, pagedown: jump, home: -Infinity, end: Infinity };
  for (const [chord, step] of Object.entries(steps)) if (key.is(chord)) return clamp(row + step, 0, last);
  return undefined;
}

/** The rows that an event scrolls a view of this height by: 0 unless it is the wheel. */
export function wheelRows({ button, touch }: NodeMouseInput, height: number): number {
  return (button === 'wheelup' ? -1 : button === 'wheeldown' ? 1 : 0) * clamp(height, 1, touch ? 1 : WHEEL_ROWS);
}

/** Scrolls by the wheel. At either end it returns false, so that the wheel goes on to what scrolls around it. */
export function wheel(event: NodeMouseInput, viewport: Viewport, scrollTo: (top: number) => void): boolean {
  const top = clamp(viewport.top + wheelRows(event, viewport.height), 0, viewport.maxTop);
  if (top === viewport.top) return false;
  scrollTo(top);
  return true;
}

/** The columns that Shift with Left or Right scrolls a view of this width by. With `bare`, they do so without Shift too. */
export function keyColumns(key: NodeKeyInput, width: number, bare: boolean): number {
  const is = (side: string): boolean => key.is(`shift+${side}`) || (bare && key.is(side));
  return (is('left') ? -1 : is('right') ? 1 : 0) * clamp(width, 1, SIDEWAYS);
}

/** The same for the wheel, sideways or with Shift. */
export function wheelColumns({ button, shift, touch }: NodeMouseInput, width: number): number {
  const is = (side: string, shifted: string): boolean => button === side || (shift && button === shifted);
  return (
    (is('wheelleft', 'wheelup') ? -1 : is('wheelright', 'wheeldown') ? 1 : 0) * clamp(width, 1, touch ? 1 : SIDEWAYS)
  );
}

/** A mark in the corner of its parent that says that there is more to one side. A click on it calls `go`. */
export function moreMark(side: 'left' | 'right', theme: Theme, go: () => void): NodeSpec {
  return text(side === 'left' ? '◂' : '▸', {
    x: side === 'left' ? 0 : 'end',
    y: 0,
    'aria-hidden': true,
    fg: theme.accent,
    ...part((event) => {
      if (isPress(event)) go();
      return event.button === 'left';
    }),
  });
}

/** What a scrollbar shows and does. */
export interface ScrollbarOptions {
  readonly theme: Theme;
  readonly focused: boolean;
  readonly viewport: Viewport;
  readonly height: number;
  scrollTo(top: number): void;
}

/** A bar that floats at the right of its parent. It can be clicked and dragged. */
export function scrollbar({ theme, focused, viewport, height, scrollTo }: ScrollbarOptions): NodeSpec {
  const { top, maxTop, count } = viewport;
  const size = maxTop === 0 ? height : clamp(Math.round((height * viewport.height) / count), 1, height - 1);
  const travel = Math.max(0, height - size);
  // The thumb touches an end only when the content does.
  const start = top === 0 ? 0 : top === maxTop ? travel : clamp(Math.round((travel * top) / maxTop), 1, travel - 1);
  const thumb = runes((focused ? '█\n' : '┃\n').repeat(size)).fg(focused ? theme.accent : theme.muted);
  return text(runes('│\n'.repeat(start)).add(thumb, '│\n'.repeat(Math.max(0, travel - start))), {
    x: 'end',
    y: 0,
    height,
    fg: theme.border,
    ...part((event) => {
      if (isPressOrDrag(event)) scrollTo(Math.round((maxTop * (event.localY - (size >> 1))) / Math.max(1, travel)));
      return event.button === 'left';
    }),
  });
}
