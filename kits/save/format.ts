import type { DeepReadonly } from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** What the first field calls the format. */
export const FORMAT = 'runeframe-save';
/** The version of the format that is written, and the newest that is read. */
export const FORMAT_VERSION = 1;

/** A value that JSON holds as it is. */
export type Json = null | boolean | number | string | Json[] | { [key: string]: Json };

/** One entity of a save. */
export interface SavedEntity<Value = Json> {
  /** The index of its parent, which comes before it, or -1 for the root of the save. */
  parent: number;
  /** The fields of each component, by its name. */
  components: Record<string, Record<string, Value>>;
}

/** The order of some entities, by their indices: in a query's loop, or among those that a relation makes referrers. */
export type SavedOrder =
  | { query: string[]; without: string[]; any: string[][]; entities: number[] }
  | { relation: [component: string, field: string]; entities: number[] };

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

function isEntity(value: unknown, index: number): boolean {
  if (!isRecord(value) || !isRecord(value.components) || !Number.isInteger(value.parent)) return false;
  for (const name in value.components) if (!isRecord(value.components[name])) return false;
  return (value.parent as number) >= -1 && (value.parent as number) < index;
}

function isOrder(value: unknown, count: number): boolean {
  const isIndex = (index: unknown): boolean =>
    Number.isInteger(index) && (index as number) >= 0 && (index as number) < count;
  if (!isRecord(value) || !isListOf(value.entities, isIndex)) return false;
  return 'relation' in value
    ? isNames(value.relation)
    : isNames(value.query) && isNames(value.without) && isListOf(value.any, isNames);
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
    formatVersion: formatVersion === FORMAT_VERSION,
    name: typeof name === 'string',
    version: Number.isInteger(version) && (version as number) >= 1,
    random: isRecord(random) && Number.isSafeInteger(random.seed) && Number.isSafeInteger(random.draws),
    state: isRecord(state),
    entities: isListOf(entities, isEntity),
    shared: Array.isArray(shared),
    orders: isListOf(orders, (order) => isOrder(order, (entities as Json[])?.length)),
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
