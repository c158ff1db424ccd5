/** How a widget joins any-use.test.tsx. Export a list of these as the default of a file in subjects/. */
export interface Subject {
  /** The name of its export, and after a space what sets this case apart, if there are several. */
  name: string;
  /** `props` hold its size, `autofocus`, and `value` and `onChange` if it has a `first` value. */
  render(props): unknown;
  first?: unknown;
  /** What an app might make of a change. */
  alter?(value): unknown;
  /** The chords that it is driven with. */
  keys: readonly string[];
  /** Whether its caret or selection shows. It is asked after each key. */
  showsPlace?(screen, value): boolean;
  /** Characters of its content, and keys that bring each of them into view at any size, unless it cuts labels short. */
  tour?: { content: string; keys: readonly string[]; minWidth?: number };
  /** Whether Ctrl+Z leads back to the first value. */
  undoes?: boolean;
  /** It floats over its parent, so that is given the size instead. */
  floats?: boolean;
}

export const times = (count, ...keys) => new Array(count).fill(keys).flat();

/** Content in which each character occurs once, and takes one cell. */
export const LETTERS = [...'αβγδεζηθικλμ'];
export const VERTICAL = ['up', 'down', 'down', 'pageup', 'pagedown', 'home', 'end'];

/** The text of the inverse cells, or `undefined` if there are none. */
export function highlighted(screen) {
  const { width, height } = screen.surface;
  const cells = Array.from({ length: width * height }, (_, at) => screen.cell(at % width, Math.floor(at / width)));
  const inverse = cells.filter((cell) => cell.inverse);
  return inverse.length === 0 ? undefined : inverse.map((cell) => cell.char).join('');
}
