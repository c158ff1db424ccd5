/**
 * The controls of a gamepad, each with the key that it stands in for. The buttons come first, in the order of the W3C's
 * standard mapping. `ls` and `rs` are the sticks.
 */
export const PAD_KEYS = {
  a: 'enter',
  b: 'escape',
  x: undefined,
  y: undefined,
  lb: 'shift+tab',
  rb: 'tab',
  lt: undefined,
  rt: undefined,
  select: undefined,
  start: 'escape',
  ls: undefined,
  rs: undefined,
  up: 'up',
  down: 'down',
  left: 'left',
  right: 'right',
  'ls-left': 'left',
  'ls-right': 'right',
  'ls-up': 'up',
  'ls-down': 'down',
  'rs-left': undefined,
  'rs-right': undefined,
  'rs-up': undefined,
  'rs-down': undefined,
} as const;

/** A button of a gamepad, or a direction of one of its sticks. */
export type PadControl = keyof typeof PAD_KEYS;

/** All of them. */
export const PAD_CONTROLS = Object.keys(PAD_KEYS) as readonly PadControl[];

/** The control that a code such as `'pad:a'` names, if any. */
export function padControlOf(code: string): PadControl | undefined {
  return code.startsWith('pad:') && Object.hasOwn(PAD_KEYS, code.slice(4)) ? (code.slice(4) as PadControl) : undefined;
}
