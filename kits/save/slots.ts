import { type App, type AppPlugin, defineIo, service } from 'runeframe';
import { type AppStorage, blame, platform, show, toolsOf } from 'runeframe/lowlevel';
import { checkSave, parseSave, type SaveData } from './format.ts';
import { partOf } from './player-storage.ts';
import { Shelf, Slot } from './slot.ts';

/** An app's saved games, each in a slot with a name. It is I/O, so a replay reads what was recorded and writes nothing. */
export interface Saves {
  /**
   * Stores a save. Whatever happens meanwhile, the slot holds a whole one afterwards, and the one before is kept. If another
   * tab or process has changed it since this app read it, it rejects with the `code` `'CONFLICT'`, and the `slot` that has the save.
   */
  write(slot: string, data: SaveData): Promise<void>;
  /** The save in a slot, or `undefined` if it is empty. With `previous`, the one that the last write replaced. */
  read(slot: string, options?: { readonly previous?: boolean | undefined }): Promise<SaveData | undefined>;
  /** The slots that hold a save, sorted. */
  list(): Promise<string[]>;
  /** Empties a slot, and forgets its previous save. In a conflict it rejects, and removes nothing. */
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

/** Where an app's slots are, for `persist` and `autosave`. */
export const SlotShelf = service<Shelf>('SlotShelf', { plugin: "saves('name')" });

function inMemory(texts: Map<string, string>): AppStorage {
  const put = (name: string, text: string | undefined, keepPrevious = false): undefined => {
    const old = texts.get(name);
    if (text === undefined) for (const each of [name, PREVIOUS + name]) texts.delete(each);
    else texts.set(name, text);
    if (text !== undefined && old !== undefined && !keepPrevious) texts.set(PREVIOUS + name, old);
  };
  return {
    readNow: (name, previous) => texts.get(previous ? PREVIOUS + name : name),
    read: async (name) => texts.get(name),
    readPrevious: async (name) => texts.get(PREVIOUS + name),
    write: async (name, text) => put(name, text),
    swap: async (name, expected, text, keepPrevious) =>
      (texts.get(name) ?? expected) === expected ? put(name, text, keepPrevious) : texts.get(name),
    list: async () => [...texts.keys()].filter((name) => !name.startsWith(PREVIOUS)).sort(),
    remove: async (name) => put(name, undefined),
  };
}

/** Returns a name, if a slot can have it. */
export function checkSlotName(slot: string): string {
  if (typeof slot === 'string' && slot !== '' && !slot.startsWith(STATE_PREFIX) && !slot.startsWith(PREVIOUS))
    return slot;
  throw new TypeError(
    `A slot's name is ${show(slot)}. Give a string that starts with neither "${STATE_PREFIX}" nor "${PREVIOUS}".`,
  );
}

function conflict(name: string, outcome: string, slot: string): Error {
  const message = `Another window has changed the slot ${show(name)}, and its save stays. ${outcome}`;
  return Object.assign(new Error(message), { code: 'CONFLICT', slot });
}

function slotsOf({ world }: App, shelf: Shelf): Saves {
  const known = new Map<string, Slot>();
  const read = async (storage: AppStorage, name: string): Promise<[Slot, string | undefined]> => {
    const [slot, text] = [new Slot(shelf, name), await storage.read(name)];
    slot.note(text, parseSave);
    known.set(name, slot);
    return [slot, text];
  };
  // Whoever writes to a slot without a look at it means to replace what is there.
  const withSlot = (name: string, job: (slot: Slot) => Promise<void>): Promise<void> =>
    shelf.inTurn(async (storage) => job(known.get(name) ?? (await read(storage, name))[0]));
  const write = ([name, text]: [string, string]): Promise<void> =>
    withSlot(name, async (slot) => {
      const kept = await slot.write(text);
      if (kept !== name) throw conflict(name, `This one is kept as ${show(kept)}.`, kept);
    });
  const remove = (name: string): Promise<void> =>
    withSlot(name, async (slot) => {
      if ((await slot.put(undefined)) !== undefined) throw conflict(name, 'Read it before you remove it.', name);
    });
  const Write = defineIo('Saves.write', write, { finish: true });
  const Remove = defineIo('Saves.remove', remove, { finish: true });
  const List = defineIo('Saves.list', () => shelf.inTurn((storage) => storage.list()));
  const Read = defineIo('Saves.read', ([name, previous]: [string, boolean]) =>
    shelf.inTurn(
      async (storage) => (previous ? await storage.readPrevious(name) : (await read(storage, name))[1]) ?? null,
    ),
  );
  return {
    async write(slot, data) {
      checkSave(data);
      await world.io(Write, [checkSlotName(slot), JSON.stringify(data)]);
    },
    async read(slot, { previous = false } = {}) {
      const text = await world.io(Read, [checkSlotName(slot), previous]);
      try {
        return text === null ? undefined : parseSave(text);
      } catch (error) {
        throw blame(`Cannot read the slot ${show(slot)}`, error);
      }
    },
    list: async () => (await world.io(List)).filter((slot) => !slot.startsWith(STATE_PREFIX)),
    remove: async (slot) => world.io(Remove, checkSlotName(slot)),
  };
}

/**
 * A plugin that adds `Saves`. Its slots lie in the user's data folder under this name, and in memory under `drive`. In a
 * player's app they are that player's own.
 */
export function saves(name: string, { memory }: SavesOptions = {}): AppPlugin {
  if (typeof name !== 'string' || name === '')
    throw new TypeError(`saves() got ${show(name)}. Give the name of the app.`);
  return (app) => {
    const open = (folder: string): AppStorage =>
      memory || toolsOf(app).driven ? inMemory(memory ?? new Map()) : platform.storage(folder);
    const shelf = new Shelf(() => {
      const { seat } = toolsOf(app);
      if (seat === undefined) return open(name);
      return seat.identity === undefined ? inMemory(new Map()) : partOf(open(`${name} players`), seat.identity);
    });
    app.insertResource(SlotShelf, shelf).insertResource(Saves, slotsOf(app, shelf));
  };
}
