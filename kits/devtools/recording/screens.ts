import { type Frame, graphemes, textWidth } from 'runeframe';
import { describeRow } from 'runeframe/lowlevel';
import type { Recording, ScreenChange } from './format.ts';

/** Past this many characters of screens, a recording holds only their hashes. */
const MAX_STORED = 64 * 2 ** 20;
const MAX_LISTED = 4;

type Surface = Frame['surface'];

/** A screen as a recording keeps it. */
export interface StoredScreen {
  width: number;
  height: number;
  text: string[];
  styles: string[];
}

/** Follows the frames of a run, and says what each changed. */
export class ScreenWriter {
  private screen: StoredScreen = { width: -1, height: -1, text: [], styles: [] };
  private readonly budget: { stored: number };

  constructor(budget = { stored: 0 }) {
    this.budget = budget;
  }

  /** A writer for another screen of the same recording. */
  sibling(): ScreenWriter {
    return new ScreenWriter(this.budget);
  }

  /** The rows that differ from the frame before, as JSON. */
  changeOf({ surface, damage }: Pick<Frame, 'surface'> & Partial<Frame>): string {
    if (this.budget.stored > MAX_STORED) return 'null';
    const { width, height } = surface;
    const change: ScreenChange = {};
    const resized = width !== this.screen.width || height !== this.screen.height;
    if (resized) {
      this.screen = { width, height, text: [], styles: [] };
      change.size = [width, height];
    }
    for (let y = 0; y < height; y++) {
      if (!resized && damage && !(damage.left[y] < damage.right[y])) continue;
      const row = describeRow(surface, y);
      for (const part of ['text', 'styles'] as const) {
        if (row[part] === (this.screen[part][y] ?? '')) continue;
        change[part] ??= {};
        change[part][y] = this.screen[part][y] = row[part];
      }
    }
    const json = JSON.stringify(change);
    this.budget.stored += json.length;
    return json;
  }
}

/** The screen of a frame, the app's own or a player's, if the recording holds it. */
export function screenAt({ frames }: Recording, number: number, player?: number): StoredScreen | undefined {
  let screen: StoredScreen | undefined;
  for (const frame of frames.slice(0, number + 1)) {
    const changed = player === undefined ? frame : frame.players?.[player];
    if (changed === undefined) continue;
    const change = changed?.screen;
    if (change?.size) screen = { width: change.size[0], height: change.size[1], text: [], styles: [] };
    if (!change || !screen) return undefined;
    Object.assign(screen.text, change.text);
    Object.assign(screen.styles, change.styles);
  }
  return screen;
}

/** A row's cells. The rest of a wide grapheme is `''`, and what could steer a terminal is replaced. */
function cellsOf(text: string, width: number): string[] {
  const cells = graphemes(text.replace(/[\p{Cc}\u202a-\u202e\u2066-\u2069]/gu, '\ufffd')).flatMap((grapheme) => [
    grapheme,
    ...Array<string>(Math.max(0, textWidth(grapheme) - 1)).fill(''),
  ]);
  return Array.from({ length: width }, (_, x) => cells[x] ?? ' ');
}

/** The columns whose styles differ, or `'row'` if one of the two has a single mark for the whole row. */
function restyled(expected: string, actual: string, width: number): number[] | 'row' {
  if (expected === actual) return [];
  if (expected.startsWith('*') || actual.startsWith('*')) return 'row';
  const [before, after] = [expected, actual].map((runs) =>
    [...runs.matchAll(/(\d+)(\D+)/g)].flatMap(([, cells, mark]) => Array(Math.min(Number(cells), width)).fill(mark)),
  );
  return Array.from({ length: width }, (_, x) => x).filter((x) => (before[x] ?? '-') !== (after[x] ?? '-'));
}

/** Two screens beside each other. A line under a row marks the cells that differ: `^` in text, `~` in style alone. */
export function sideBySide(expected: StoredScreen, surface: Surface): string {
  const width = Math.max(expected.width, surface.width);
  const listed: string[] = [];
  const rows = Array.from({ length: Math.max(expected.height, surface.height) }, (_, y) => {
    const actual = y < surface.height ? describeRow(surface, y) : { text: '', styles: '' };
    const [left, right] = [expected.text[y] ?? '', actual.text].map((text) => cellsOf(text, width));
    const styled = restyled(expected.styles[y] ?? '', actual.styles, width);
    const marks = left.map((cell, x) => (cell !== right[x] ? '^' : styled !== 'row' && styled.includes(x) ? '~' : ' '));
    for (const [x, mark] of marks.entries()) {
      if (mark !== ' ')
        listed.push(`(${x}, ${y}) ${mark === '^' ? `"${left[x]}" is now "${right[x]}"` : 'has another style'}`);
    }
    if (styled === 'row') listed.push(`row ${y} has other styles`);
    return { left, right, marks, differs: styled === 'row' || marks.some((mark) => mark !== ' ') };
  });
  const inUse = (cells: readonly string[]): number => cells.findLastIndex((cell) => cell !== ' ') + 1;
  const used = rows.map(({ left, right, marks }) => Math.max(inUse(left), inUse(right), inUse(marks)));
  const shown = used.reduce((most, each) => Math.max(most, each), 'Expected'.length);
  const pair = (label: string, left: readonly string[], right: readonly string[]): string => {
    const [first, second] = [left, right].map((cells) =>
      Array.from({ length: shown }, (_, x) => cells[x] ?? ' ').join(''),
    );
    return `${label.padStart(4)} │${first}│${second}`.trimEnd();
  };
  const last = rows.findLastIndex(({ differs }, y) => differs || used[y] > 0);
  const lines = rows.slice(0, last + 1).flatMap(({ left, right, marks, differs }, y) => {
    const line = pair(`${differs ? '>' : ''}${y}`, left, right);
    return inUse(marks) > 0 ? [line, pair('', marks, marks)] : [line];
  });
  if (expected.width !== surface.width || expected.height !== surface.height)
    listed.unshift(`the size ${expected.width}x${expected.height} is now ${surface.width}x${surface.height}`);
  const more = listed.length > MAX_LISTED ? `; and ${listed.length - MAX_LISTED} more` : '';
  const summary = listed.length > 0 ? `${listed.slice(0, MAX_LISTED).join('; ')}${more}` : 'only their hashes';
  return [pair('', [...'Expected'], [...'Actual']), ...lines, `What differs: ${summary}.`].join('\n');
}
