import type { DeepReadonly } from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** What the first field calls the format. */
export const FORMAT = 'runeframe-save';
/** The version of the format that is written, and the newest that is read. */
export const FORMAT_VERSION = 2;

/** A value that JSON holds as it is. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** What a timer or a tween sends or calls. `null` is a callback that a scene's `enter` sets again. */
export type SavedAction = { event: string } | { asset: string } | null;

/** What a timer and a tween share. */
interface SavedClock {
  /** Its place among all that are due together. */
  turn: number;
  /** The seconds that it was set with. */
  seconds: number;
  real: boolean;
  /** Whether a scene's `enter` set it. */
  setUp: boolean;
}

/** A timer of a save. */
export interface SavedTimer extends SavedClock {
  /** For one outside `entities`, its owner: the root is -1, the screen -2, and its child on the way to the root -3. */
  on?: number;
  action: SavedAction;
  remaining: number;
  repeats: boolean;
}

/** A tween of a save. */
export interface SavedTween extends SavedClock {
  component: string;
  fields: Record<string, [from: number, to: number]>;
  elapsed: number;
  ease: string | SavedAction;
  done?: SavedAction;
}

/** An event or a removal. `entity` is the index of the entity that it is about, or `null` if the save lacks that. */
export interface SavedEvent<Value = Json> {
  entity?: number | null;
  payload?: Value;
}

/** The events of one kind that one system has yet to read. */
export interface SavedInbox<Value = Json> {
  system: string;
  event: string;
  waiting: SavedEvent<Value>[];
}

/** One entity of a save. */
export interface SavedEntity<Value = Json> {
  /** The index of its parent, which comes before it, or -1 for the root of the save. */
  parent: number;
  /** The fields of each component, by its name. */
  components: Record<string, Record<string, Value>>;
  timers?: SavedTimer[];
  tweens?: SavedTween[];
}

/** The order of some entities, by their indices: in a query's loop, among referrers or namesakes, or among the changes that a system has yet to see. */
export type SavedOrder =
  | { query: string[]; without: string[]; any: string[][]; entities: number[] }
  | { relation: [component: string, field: string]; entities: number[] }
  | { namesakes: true; entities: number[] }
  | { unseen: [system: string, query: string]; marks: number[]; entities: number[] };

/** A saved game, as plain JSON. It is read-only, so it can be kept in state and loaded any number of times. */
export type SaveData = DeepReadonly<MutableSaveData<unknown>>;

/** A save that may be changed, as a migration gets it. */
export interface MutableSaveData<Value = Json> {
  format: typeof FORMAT;
  formatVersion: number;
  /** The game's name and version. */
  name: string;
  version: number;
  random: { seed: number; draws: number };
  /** The value of each state, by its name. */
  state: Record<string, Value>;
  entities: SavedEntity<Value>[];
  /** The objects that several places hold. */
  shared: Value[];
  orders: SavedOrder[];
  /** The paths at which the state has another type than its initial value. Without this, types are not checked. */
  retyped?: string[] | undefined;
  /** The seconds that had passed towards the next fixed step. */
  sinceStep?: number;
  /** Those of the root, and of the entities above it. */
  timers?: SavedTimer[];
  events?: SavedInbox<Value>[];
  /** The tiles of a root that is a tile map. */
  rootMap?: Record<string, Value>;
}

/** Whether a value is an object of JSON, and no list. */
export function isRecord(value: unknown): value is Record<string, Json> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The error for a save that does not hold together. */
export function damaged(what: string): Error {
  return new Error(`The save is damaged: ${what}. Load an earlier one.`);
}

function isListOf(value: unknown, holds: (item: unknown, index: number) => boolean): boolean {
  return Array.isArray(value) && value.every(holds);
}

const isNames = (value: unknown): boolean => isListOf(value, (name) => typeof name === 'string');

const isMaybe = (value: unknown, holds: (value: unknown) => boolean): boolean => value === undefined || holds(value);
const isSeconds = (value: unknown): boolean => Number.isFinite(value) && (value as number) >= 0;
const isAction = (value: unknown): boolean =>
  value === null || (isRecord(value) && typeof ('asset' in value ? value.asset : value.event) === 'string');

function isClock(value: unknown): value is Record<string, Json> {
  if (!isRecord(value) || typeof value.real !== 'boolean' || typeof value.setUp !== 'boolean') return false;
  return Number.isFinite(value.turn) && isSeconds(value.seconds);
}

function isTimer(value: unknown): boolean {
  if (!isClock(value) || !isAction(value.action) || !Number.isFinite(value.remaining)) return false;
  const isOuter = (on: unknown): boolean => Number.isInteger(on) && (on as number) < 0;
  return isMaybe(value.on, isOuter) && (value.repeats === false || (value.repeats === true && value.seconds !== 0));
}

const areTimers = (value: unknown): boolean => isMaybe(value, (timers) => isListOf(timers, isTimer));

function isTween(value: unknown): boolean {
  if (!isClock(value) || !isRecord(value.fields) || typeof value.component !== 'string') return false;
  const isTrack = (track: Json): boolean => isListOf(track, Number.isFinite) && (track as Json[]).length === 2;
  const hasEase = typeof value.ease === 'string' || isAction(value.ease);
  return (
    Object.values(value.fields).every(isTrack) && isSeconds(value.elapsed) && hasEase && isMaybe(value.done, isAction)
  );
}

function isInbox(value: unknown): boolean {
  const isEvent = (event: unknown): boolean => isRecord(event) && Number.isInteger(event.entity ?? 0);
  return isRecord(value) && isNames([value.system, value.event]) && isListOf(value.waiting, isEvent);
}

function isEntity(value: unknown, index: number): boolean {
  if (!isRecord(value) || !isRecord(value.components) || !Number.isInteger(value.parent)) return false;
  for (const name in value.components) if (!isRecord(value.components[name])) return false;
  if (!areTimers(value.timers) || !isMaybe(value.tweens, (tweens) => isListOf(tweens, isTween))) return false;
  return (value.parent as number) >= -1 && (value.parent as number) < index;
}

function isOrder(value: unknown, count: number): boolean {
  const isIndex = (index: unknown): boolean =>
    Number.isInteger(index) && (index as number) >= 0 && (index as number) < count;
  if (!isRecord(value) || !isListOf(value.entities, isIndex)) return false;
  if ('query' in value) return isNames(value.query) && isNames(value.without) && isListOf(value.any, isNames);
  if ('namesakes' in value) return true;
  if ('unseen' in value) return isNames(value.unseen) && isListOf(value.marks, Number.isInteger);
  return isNames(value.relation);
}

/** Throws unless a value has the shape of a save that this release can read. */
export function checkSave(value: unknown): asserts value is MutableSaveData {
  if (!isRecord(value) || value.format !== FORMAT)
    throw new TypeError(`${show(value)} is not a save. Give what capture() returned.`);
  const { formatVersion, name, version, random, state, entities, shared, orders } = value;
  if (Number.isInteger(formatVersion) && (formatVersion as number) > FORMAT_VERSION) {
    throw new Error(
      `The save has format ${formatVersion}, which is newer than this runeframe reads (${FORMAT_VERSION}). Update the game.`,
    );
  }
  const parts = {
    // Format 2 only added to format 1, so a save of that is one in which nothing is under way.
    formatVersion: formatVersion === 1 || formatVersion === FORMAT_VERSION,
    name: typeof name === 'string',
    version: Number.isInteger(version) && (version as number) >= 1,
    random: isRecord(random) && Number.isSafeInteger(random.seed) && Number.isSafeInteger(random.draws),
    state: isRecord(state),
    entities: isListOf(entities, isEntity),
    shared: Array.isArray(shared),
    orders: isListOf(orders, (order) => isOrder(order, (entities as Json[])?.length)),
    retyped: isMaybe(value.retyped, isNames),
    sinceStep: isMaybe(value.sinceStep, isSeconds),
    timers: areTimers(value.timers),
    rootMap: isMaybe(value.rootMap, isRecord),
    events: isMaybe(value.events, (events) => isListOf(events, isInbox)),
  };
  for (const [part, holds] of Object.entries(parts)) if (!holds) throw damaged(`its "${part}" is missing or malformed`);
}

/** Reads the text of a save. */
export function parseSave(text: string): SaveData {
  let value: unknown;
  try {
    value = JSON.parse(text.replace(/^\uFEFF/, ''));
  } catch {
    throw damaged(text.trim() === '' ? 'it is empty' : 'it is cut off, or is not JSON');
  }
  if (!isRecord(value) || value.format !== FORMAT) throw damaged('it is JSON, but no save');
  checkSave(value);
  return value;
}
