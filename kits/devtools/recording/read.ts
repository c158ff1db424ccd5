import { type Arrival, RECORDED_OPTIONS, show } from 'runeframe/lowlevel';
import { readText, ToolError } from '../files.ts';
import {
  FLAGS,
  FORMAT,
  OUTCOME_KEYS,
  type RecordedFrame,
  type RecordedResult,
  type Recording,
  type ScreenChange,
  VERSION,
} from './format.ts';

type Fields = Readonly<Record<string, unknown>>;
type Rule = readonly [wanted: string, holds: (value: unknown) => boolean];
type Rules = Readonly<Record<string, Rule>>;

const isObject = (value: unknown): boolean => typeof value === 'object' && value !== null && !Array.isArray(value);
const oneOf = (...words: string[]): Rule => [`one of ${words.join(', ')}`, (value) => words.includes(value as string)];
const optional = ([wanted, holds]: Rule): Rule => [
  wanted,
  (value) => (value ?? undefined) === undefined || holds(value),
];
const listOf = (wanted: string, [, holds]: Rule): Rule => [wanted, (list) => Array.isArray(list) && list.every(holds)];
const number = (wanted: string, holds: (value: number) => boolean): Rule => [
  wanted,
  (value) => Number.isFinite(value) && holds(value as number),
];

const OBJECT: Rule = ['an object', isObject];
const TEXT: Rule = ['a string', (value) => typeof value === 'string'];
const BOOLEAN: Rule = ['true or false', (value) => typeof value === 'boolean'];
const FLAG = optional(BOOLEAN);
const WHOLE = number('a whole number', Number.isSafeInteger);
const COUNT = number('a whole number from 0', (value) => Number.isSafeInteger(value) && value >= 0);
const RATE = number('a number above 0', (value) => value > 0);

const SIZE: Rules = { width: COUNT, height: COUNT };
const OPTIONS: Rules = { seed: WHOLE, fps: RATE, fixedHz: RATE, keyHoldMs: RATE };
const CAPABILITIES: Rules = {
  colors: optional(oneOf('truecolor', '256', '16', 'none')),
  keyRelease: FLAG,
  inline: FLAG,
};
const FRAME: Rules = {
  frame: COUNT,
  delta: number('a number from 0', (value) => value >= 0),
  slept: FLAG,
  events: optional(listOf('a list of objects', OBJECT)),
  io: optional(listOf('a list of objects', OBJECT)),
  joined: FLAG,
  screen: optional(OBJECT),
  off: optional(listOf('a list of names', TEXT)),
  hash: [
    '8 hex digits or null',
    (value) => value === null || (typeof value === 'string' && /^[\da-f]{8}$/i.test(value)),
  ],
  error: optional(TEXT),
};
const RESULT: Rules = {
  name: TEXT,
  call: COUNT,
  items: optional(['a list', Array.isArray]),
  end: optional(oneOf('done', 'failed', 'aborted')),
  error: optional(OBJECT),
  omitted: optional(COUNT),
};
const ROWS = optional([
  'an object of strings by row',
  (rows) =>
    isObject(rows) && Object.entries(rows as Fields).every(([y, row]) => /^\d+$/.test(y) && typeof row === 'string'),
]);
const SCREEN: Rules = {
  size: optional(['a width and a height', (size) => Array.isArray(size) && size.length === 2 && size.every(COUNT[1])]),
  text: ROWS,
  styles: ROWS,
};
const EVENTS: Readonly<Record<string, Rules>> = {
  key: { code: TEXT, char: TEXT, action: oneOf('press', 'repeat', 'release'), willRelease: FLAG },
  mouse: {
    action: oneOf('press', 'release', 'drag', 'move', 'wheel'),
    button: oneOf('left', 'middle', 'right', 'none', 'wheelup', 'wheeldown', 'wheelleft', 'wheelright'),
    x: WHOLE,
    y: WHOLE,
  },
  paste: { text: TEXT },
  focus: { focused: BOOLEAN },
  resize: SIZE,
  capabilities: { capabilities: OBJECT },
};

function damaged(what: string): Error {
  return new Error(`${what}. Restore the line, or delete it and all after it to play the frames before.`);
}

function check(value: unknown, rules: Rules): Fields {
  const fields = value as Fields;
  for (const [name, [wanted, holds]] of Object.entries(rules)) {
    if (holds(fields[name])) continue;
    throw damaged(`"${name}" is ${name in fields ? show(fields[name]) : 'missing'}, but must be ${wanted}`);
  }
  return fields;
}

function parseObject(line: string): Fields | undefined {
  try {
    const value: unknown = JSON.parse(line);
    return isObject(value) ? (value as Fields) : undefined;
  } catch {
    return undefined;
  }
}

function readHeader(line: string): Omit<Recording, 'frames'> {
  const header = parseObject(line);
  if (header?.format !== FORMAT) {
    throw new Error(`${show(line)} is not the whole first line of a recording. Give a file made by RUNEFRAME_RECORD.`);
  }
  if (typeof header.version === 'number' && header.version > VERSION) {
    throw new Error(
      `It has format version ${header.version}, and this runeframe reads up to ${VERSION}. Upgrade runeframe.`,
    );
  }
  const version: Rule = [`from 1 to ${VERSION}`, (value) => typeof value === 'number' && value in OUTCOME_KEYS];
  check(header, { version, options: OBJECT, random: OBJECT, ...SIZE, capabilities: OBJECT });
  check(header.random, { seed: WHOLE, draws: COUNT });
  check(header.capabilities, CAPABILITIES);
  const stored = check(header.options, OPTIONS);
  const options = Object.fromEntries(RECORDED_OPTIONS.map((name) => [name, stored[name]]));
  const { random, width, height, capabilities } = header;
  return { version: header.version, options, random, width, height, capabilities } as Omit<Recording, 'frames'>;
}

function readEvent(stored: Fields): Arrival {
  const type = check(stored, { type: oneOf(...Object.keys(EVENTS)) }).type as string;
  const flags = FLAGS[type] ?? [];
  check(stored, { ...EVENTS[type], ...Object.fromEntries(flags.map((name) => [name, FLAG])) });
  if (type === 'capabilities') check(stored.capabilities, CAPABILITIES);
  return { ...stored, ...Object.fromEntries(flags.map((name) => [name, stored[name] === true])) } as unknown as Arrival;
}

function readFrame(stored: Fields, expected: number): RecordedFrame {
  check(stored, FRAME);
  if (stored.frame !== expected) throw damaged(`This is frame ${stored.frame}, where frame ${expected} must come`);
  return {
    delta: stored.delta as number,
    slept: stored.slept === true,
    events: ((stored.events ?? []) as Fields[]).map(readEvent),
    io: ((stored.io ?? []) as Fields[]).map((result) => check(result, RESULT) as unknown as RecordedResult),
    joined: stored.joined === true,
    screen: stored.screen ? (check(stored.screen, SCREEN) as ScreenChange) : undefined,
    off: (stored.off ?? undefined) as string[] | undefined,
    hash: (stored.hash as string | null)?.toLowerCase(),
    error: (stored.error ?? undefined) as string | undefined,
  };
}

/** What is left of a last line that was cut off: a frame without its hash, or nothing. */
function salvage(line: string, version: number): Fields | undefined {
  const end = line.lastIndexOf(OUTCOME_KEYS[version]);
  return end < 0 ? undefined : parseObject(`${line.slice(0, end)},"hash":null}`);
}

/** Reads and checks a recording. An error names the line at fault. */
export function readRecording(path: string | URL): Recording {
  const lines = readText(path, 'recording').split(/\r\n?|\n/);
  const last = lines.findLastIndex((line) => line.trim() !== '');
  const frames: RecordedFrame[] = [];
  let header: Omit<Recording, 'frames'> | undefined;
  for (const [index, untrimmed] of lines.entries()) {
    const line = untrimmed.trim();
    try {
      if (line === '') continue;
      if (header === undefined) {
        header = readHeader(line);
        continue;
      }
      // An editor may have put a line break after the cut, but a line that has its end was not cut.
      const cut = index === last && line.startsWith('{') && (index === lines.length - 1 || !line.endsWith('"}'));
      const stored = parseObject(line) ?? (cut ? salvage(line, header.version) : undefined);
      if (stored) frames.push(readFrame(stored, frames.length));
      else if (!cut) throw damaged(`${show(line)} is not a JSON object`);
    } catch (error) {
      throw new ToolError(`${path}, line ${index + 1}: ${(error as Error).message}`);
    }
  }
  if (header && frames.length > 0) return { ...header, frames };
  throw new ToolError(`${path} holds no frames: the app ended before its first. Record it again.`);
}
