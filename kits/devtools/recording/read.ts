import {
  type Arrival,
  type FieldRule,
  fieldRules,
  RECORDED_OPTIONS,
  readFields,
  readScreenEvent,
  show,
} from 'runeframe/lowlevel';
import { readText, ToolError } from '../files.ts';
import {
  FORMAT,
  OUTCOME_KEYS,
  type PlayerChange,
  type RecordedFrame,
  type RecordedResult,
  type Recording,
  type ScreenChange,
  VERSION,
} from './format.ts';

type Fields = Readonly<Record<string, unknown>>;
type Rules = Readonly<Record<string, FieldRule>>;

const { oneOf, optional, OBJECT, TEXT, BOOLEAN, WHOLE, COUNT } = fieldRules;
const [, isObject] = OBJECT;
const listOf = (wanted: string, [, holds]: FieldRule): FieldRule => [
  wanted,
  (list) => Array.isArray(list) && list.every(holds),
];
const number = (wanted: string, holds: (value: number) => boolean): FieldRule => [
  wanted,
  (value) => Number.isFinite(value) && holds(value as number),
];

const FLAG = optional(BOOLEAN);
const RATE = number('a number above 0', (value) => value > 0);
const HASH: FieldRule = ['8 hex digits', (value) => typeof value === 'string' && /^[\da-f]{8}$/i.test(value)];

const SIZE: Rules = { width: COUNT, height: COUNT };
const OPTIONS: Rules = { seed: WHOLE, fps: RATE, fixedHz: RATE, keyHoldMs: RATE };
const JOIN: Rules = {
  type: TEXT,
  name: TEXT,
  key: optional(TEXT),
  identity: optional(TEXT),
  ...SIZE,
  capabilities: OBJECT,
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
  players: optional(OBJECT),
  hash: ['8 hex digits or null', (value) => value === null || HASH[1](value)],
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

function damaged(what: string): Error {
  return new Error(`${what}. Restore the line, or delete it and all after it to play the frames before.`);
}

function orDamaged<Read>(read: () => Read): Read {
  try {
    return read();
  } catch (error) {
    throw damaged((error as Error).message);
  }
}

function check(value: unknown, rules: Rules): Fields {
  orDamaged(() => readFields(value, rules));
  return value as Fields;
}

function readCapabilities(capabilities: unknown): object {
  return (orDamaged(() => readScreenEvent({ type: 'capabilities', capabilities })) as { capabilities: object })
    .capabilities;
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
  const version: FieldRule = [`from 1 to ${VERSION}`, (value) => typeof value === 'number' && value in OUTCOME_KEYS];
  check(header, { version, options: OBJECT, random: OBJECT, ...SIZE, capabilities: OBJECT });
  check(header.random, { seed: WHOLE, draws: COUNT });
  const stored = check(header.options, OPTIONS);
  const options = Object.fromEntries(RECORDED_OPTIONS.map((name) => [name, stored[name]]));
  const { random, width, height } = header;
  const literal = (header.version as number) < 3 && { literalInput: true };
  const capabilities = { ...readCapabilities(header.capabilities), ...literal };
  return { version: header.version, options, random, width, height, capabilities } as Omit<Recording, 'frames'>;
}

function readEvent(stored: Fields): Arrival {
  if (stored.type !== 'player') return orDamaged(() => readScreenEvent(stored));
  const { id, event } = check(stored, { id: COUNT, event: OBJECT }) as { id: number; event: Fields };
  const read =
    event.type === 'leave'
      ? { type: 'leave' }
      : event.type === 'join'
        ? { ...check(event, JOIN), capabilities: readCapabilities(event.capabilities) }
        : orDamaged(() => readScreenEvent(event));
  return { type: 'player', id, event: read } as Arrival;
}

function readPlayers(stored: Fields): RecordedFrame['players'] {
  const read = (change: unknown): PlayerChange => {
    const { screen, hash } = check(change, { screen: optional(OBJECT), hash: HASH });
    return { screen: screen ? (check(screen, SCREEN) as ScreenChange) : undefined, hash: String(hash).toLowerCase() };
  };
  return Object.fromEntries(Object.entries(stored).map(([id, change]) => [id, change === null ? null : read(change)]));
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
    players: stored.players ? readPlayers(stored.players as Fields) : undefined,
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
