import { defineIo, type Io, type World } from 'runeframe';
import { type Found, isOfFamily, Slot, succeeds } from './slot.ts';
import { SlotShelf } from './slots.ts';

/** All that `autosave` asks of the storage. */
export interface AutosaveIo {
  /** Makes a slot the one that is written to, and reads it. */
  readonly open: Io<string, Found>;
  /** The slots of the family that can be loaded. */
  readonly list: Io<void, string[]>;
  /** It gives the slot that has the text. */
  readonly write: Io<string, string>;
  /** Writes without a trace in the app, since a recording does not hold when its page was hidden. A replay writes nothing. */
  writeUnseen(text: string): void;
  readonly clear: Io<void, boolean>;
}

/** `check` throws for a text that cannot be loaded. */
export function autosaveIo(world: World, base: string, check: (text: string) => unknown): AutosaveIo {
  let current: Slot;
  const inTurn = <Result>(job: (slot: Slot) => Promise<Result>): Promise<Result> => {
    const slot = current;
    return world.inject(SlotShelf).inTurn(() => job(slot));
  };
  const write = (text: string): Promise<string> => inTurn((slot) => slot.update(text));
  const list = (): Promise<string[]> =>
    world.inject(SlotShelf).inTurn(async (storage) => {
      const family = (await storage.list()).filter((name) => isOfFamily(name, base));
      const loads = (name: string, previous: boolean): boolean =>
        succeeds(() => check(storage.readNow(name, previous) ?? ''));
      return family.filter((name) => name === current.name || loads(name, false) || loads(name, true));
    });
  return {
    open: defineIo('Autosave.read', (name: string) => {
      current = new Slot(world.inject(SlotShelf), name, base);
      return current.open(check);
    }),
    list: defineIo('Autosave.list', list),
    write: defineIo('Autosave.write', write, { finish: true }),
    writeUnseen: (text) => void (current && write(text).catch(() => {})),
    clear: defineIo('Autosave.clear', () => inTurn((slot) => slot.clear()), { finish: true }),
  };
}
