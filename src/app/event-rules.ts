import { PAD_CONTROLS } from '../core/pad.ts';
import { show } from '../core/show.ts';
import type { ScreenEvent } from './guests.ts';

/** What a field of data from outside must be, in words and as a test. */
export type FieldRule = readonly [wanted: string, holds: (value: unknown) => boolean];
type Rules = Readonly<Record<string, FieldRule>>;
type Fields = Readonly<Record<string, unknown>>;

const oneOf = (...words: string[]): FieldRule => [
  `one of ${words.join(', ')}`,
  (value) => words.includes(value as string),
];
const optional = ([wanted, holds]: FieldRule): FieldRule => [
  wanted,
  (value) => (value ?? undefined) === undefined || holds(value),
];
const TEXT: FieldRule = ['a string', (value) => typeof value === 'string'];
const BOOLEAN: FieldRule = ['true or false', (value) => typeof value === 'boolean'];
const WHOLE: FieldRule = ['a whole number', Number.isSafeInteger];
const COUNT: FieldRule = ['a whole number from 0', (value) => Number.isSafeInteger(value) && (value as number) >= 0];
const OBJECT: FieldRule = [
  'an object',
  (value) => typeof value === 'object' && value !== null && !Array.isArray(value),
];
const RGB: FieldRule = ['a colour as 0xRRGGBB', (value) => COUNT[1](value) && (value as number) <= 0xffffff];
const SHARE: FieldRule = ['a number from 0 to 1', (value) => typeof value === 'number' && value >= 0 && value <= 1];
/** False where it is left out. */
const MODIFIER = optional(BOOLEAN);

/** The rules that data from outside is usually held to. */
export const fieldRules = { oneOf, optional, TEXT, BOOLEAN, WHOLE, COUNT, OBJECT } as const;

const CAPABILITIES: Rules = {
  colors: optional(oneOf('truecolor', '256', '16', 'none')),
  keyRelease: optional(BOOLEAN),
  inline: optional(BOOLEAN),
  logicalOrder: optional(BOOLEAN),
  screenReader: optional(BOOLEAN),
  reducedMotion: optional(BOOLEAN),
  fg: optional(RGB),
  bg: optional(RGB),
  page: optional(BOOLEAN),
  touch: optional(BOOLEAN),
  literalInput: optional(BOOLEAN),
  volume: optional(['a number from 0 to 1', (value) => typeof value === 'number' && value >= 0 && value <= 1]),
  muted: optional(BOOLEAN),
};
const MODIFIERS: Rules = { shift: MODIFIER, control: MODIFIER, alt: MODIFIER };
const EVENTS: Readonly<Record<ScreenEvent['type'], Rules>> = {
  key: {
    code: TEXT,
    char: TEXT,
    action: oneOf('press', 'repeat', 'release'),
    willRelease: optional(BOOLEAN),
    at: optional(TEXT),
    pad: optional(oneOf(...PAD_CONTROLS)),
    ...MODIFIERS,
    super: MODIFIER,
    hyper: MODIFIER,
    meta: MODIFIER,
  },
  mouse: {
    action: oneOf('press', 'release', 'drag', 'move', 'wheel'),
    button: oneOf('left', 'middle', 'right', 'none', 'wheelup', 'wheeldown', 'wheelleft', 'wheelright'),
    x: WHOLE,
    y: WHOLE,
    touch: optional(BOOLEAN),
    swipe: optional(oneOf('x', 'y')),
    ...MODIFIERS,
  },
  pad: { control: oneOf(...PAD_CONTROLS), amount: SHARE },
  paste: { text: TEXT },
  focus: { focused: BOOLEAN },
  resize: { width: COUNT, height: COUNT },
  capabilities: { capabilities: OBJECT },
};

/** The fields that the rules name, and no others. It throws a `TypeError` that names the first to break its rule. */
export function readFields(value: unknown, rules: Rules): Fields {
  const fields = (value ?? {}) as Fields;
  const read: Record<string, unknown> = {};
  for (const [name, rule] of Object.entries(rules)) {
    const field = fields[name];
    if (!rule[1](field))
      throw new TypeError(`"${name}" is ${field === undefined ? 'missing' : show(field)}, but must be ${rule[0]}`);
    if ((field ?? undefined) !== undefined) read[name] = field;
    else if (rule === MODIFIER) read[name] = false;
  }
  return read;
}

/** An event from a file or from a network, with all of its fields and no others. It throws as `readFields` does. */
export function readScreenEvent(value: unknown): ScreenEvent {
  const type = readFields(value, { type: oneOf(...Object.keys(EVENTS)) }).type as ScreenEvent['type'];
  const fields = readFields(value, EVENTS[type]);
  if (type === 'capabilities') return { type, capabilities: readFields(fields.capabilities, CAPABILITIES) };
  return { type, ...fields } as ScreenEvent;
}
