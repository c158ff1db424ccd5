// What terminals send for the keys that type nothing.

function numbered(first: number, names: readonly string[]): [number, string][] {
  return names.map((name, index) => [first + index, name]);
}

function functionKeys(first: number, from: number, to: number): [number, string][] {
  return Array.from({ length: to - from + 1 }, (_, index) => [first + index, `f${from + index}`]);
}

/** By the final letter of `CSI 1 ; modifiers X` or `SS3 X`. */
export const LETTER_KEYS: Readonly<Record<string, string | undefined>> = {
  A: 'up',
  B: 'down',
  C: 'right',
  D: 'left',
  E: 'begin',
  F: 'end',
  H: 'home',
  P: 'f1',
  Q: 'f2',
  R: 'f3',
  S: 'f4',
};

/** By the number of `CSI number ~`, with the VT220's gaps. */
export const TILDE_KEYS: ReadonlyMap<number, string> = new Map([
  ...numbered(1, ['home', 'insert', 'delete', 'end', 'pageup', 'pagedown', 'home', 'end']),
  ...functionKeys(11, 1, 5),
  ...functionKeys(17, 6, 10),
  ...functionKeys(23, 11, 14),
  ...functionKeys(28, 15, 16),
  ...functionKeys(31, 17, 20),
  [57427, 'begin'],
]);

/** By code point, in `CSI number u` and modifyOtherKeys. Kitty's modifier, lock and media keys are left out. */
export const NUMBERED_KEYS: ReadonlyMap<number, string> = new Map([
  [8, 'backspace'],
  [9, 'tab'],
  [13, 'enter'],
  [27, 'escape'],
  [127, 'backspace'],
  ...numbered(57361, ['printscreen', 'pause', 'menu']),
  ...functionKeys(57376, 13, 35),
  ...numbered(57399, [...'0123456789./*-+', 'enter', '=', ',', 'left', 'right', 'up', 'down']),
  ...numbered(57421, ['pageup', 'pagedown', 'home', 'end', 'insert', 'delete', 'begin']),
]);

/** The number of each keypad key with Num Lock off, by its number with it on. */
export const UNLOCKED_KEYPAD: ReadonlyMap<number, number> = new Map([
  ...[57425, 57424, 57420, 57422, 57417, 57427, 57418, 57423, 57419, 57421, 57426].map(
    (number, index): [number, number] => [57399 + index, number],
  ),
  [57416, 57426],
]);

/** What the keypad types in application mode, for `SS3 j` to `SS3 y`. */
export const KEYPAD = '*+,-./0123456789';
