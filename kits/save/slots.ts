import { type App, type AppPlugin, defineIo, service } from 'runeframe';
import { type AppStorage, blame, platform, show, toolsOf } from 'runeframe/lowlevel';
import { checkSave, parseSave, type SaveData } from './format.ts';

/** An app's saved games, each in a slot with a name. It is I/O, so a replay reads what was recorded and writes nothing. */
export interface Saves {
  /** Stores a save. Whatever happens meanwhile, the slot holds a whole one afterwards, and the one before is kept. */
  write(slot: string, data: SaveData): Promise<void>;
  /** The save in a slot, or `undefined` if it is empty. With `previous`, the one that the last write replaced. */
  read(slot: string, options?: { readonly previous?: boolean | undefined }): Promise<SaveData | undefined>;
  /** The slots that hold a save, sorted. */
  list(): Promise<string[]>;
  /** Empties a slot, and forgets its previous save. */
  remove(slot: string): Promise<void>;
}

/** Injects the app's slots. */
export const Saves = service<Saves>('Saves', { plugin: "saves('name')" });

/** The options of `saves`. */
export interface SavesOptions {
  /** Keeps the slots' texts here, and not on the disk, so that two apps in a test can share them. */
  readonly memory?: Map<string, string> | undefined;
}

/** The slots of `persist` start with this. */
export const STATE_PREFIX = 'state:';
const PREVIOUS = 'previous:';

/** Where an app's slots are, for `persist`. */
export const SlotStorage = service<() => AppStorage>('SlotStorage', { plugin: "saves('name')" });

function inMemory(texts: Map<string, string>): AppStorage {
  return {
    readNow: (name) => texts.get(name),
    read: async (name) => texts.get(name),
    readPrevious: async (name) => texts.get(PREVIOUS + name),
    async write(name, text) {
      const old = texts.get(name);
      if (old !== undefined) texts.set(PREVIOUS + name, old);
      texts.set(name, text);
    },
    list: async () => [...texts.keys()].filter((name) => !name.startsWith(PREVIOUS)).sort(),
    async remove(name) {
      texts.delete(name);
      texts.delete(PREVIOUS + name);
    },
  };
}

function checked(slot: string): string {
  if (typeof slot === 'string' && slot !== '' && !slot.startsWith(STATE_PREFIX) && !slot.startsWith(PREVIOUS))
    return slot;
  throw new TypeError(
    `A slot's name is ${show(slot)}. Give a string that starts with neither "${STATE_PREFIX}" nor "${PREVIOUS}".`,
  );
}

function slotsOf({ world }: App, storage: () => AppStorage): Saves {
  const Write = defineIo('Saves.write', ([slot, text]: [string, string]) => storage().write(slot, text), {
    finish: true,
  });
  const Remove = defineIo('Saves.remove', (slot: string) => storage().remove(slot), { finish: true });
  const List = defineIo('Saves.list', () => storage().list());
  const Read = defineIo(
    'Saves.read',
    async ([slot, previous]: [string, boolean]) => (await storage()[previous ? 'readPrevious' : 'read'](slot)) ?? null,
  );
  return {
    async write(slot, data) {
      checkSave(data);
      await world.io(Write, [checked(slot), JSON.stringify(data)]);
    },
    async read(slot, { previous = false } = {}) {
      const text = await world.io(Read, [checked(slot), previous]);
      try {
        return text === null ? undefined : parseSave(text);
      } catch (error) {
        throw blame(`Cannot read the slot ${show(slot)}`, error);
      }
    },
    list: async () => (await world.io(List)).filter((slot) => !slot.startsWith(STATE_PREFIX)),
    remove: async (slot) => world.io(Remove, checked(slot)),
  };
}

/** A plugin that adds `Saves`. Its slots lie in the user's data folder under this name, and in memory under `drive`. */
export function saves(name: string, { memory }: SavesOptions = {}): AppPlugin {
  if (typeof name !== 'string' || name === '')
    throw new TypeError(`saves() got ${show(name)}. Give the name of the app.`);
  return (app) => {
    let found: AppStorage | undefined;
    const storage = (): AppStorage => {
      found ??= memory || toolsOf(app).driven ? inMemory(memory ?? new Map()) : platform.storage(name);
      return found;
    };
    app.insertResource(SlotStorage, storage).insertResource(Saves, slotsOf(app, storage));
  };
}
