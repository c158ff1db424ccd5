import { type AppPlugin, type DeepReadonly, defineIo, Log, type State, Terminal, Timers } from 'runeframe';
import { blame, snapshotToolsOf, toolsOf } from 'runeframe/lowlevel';
import { SaveKind, type SaveOptions } from './define-save.ts';
import { parseSave } from './format.ts';
import type { Plan } from './restore.ts';
import { loadFound, Slot } from './slot.ts';
import { SlotShelf, STATE_PREFIX } from './slots.ts';

/** The options of `persist`. */
export interface PersistOptions<Value> extends Pick<SaveOptions, 'version' | 'migrate' | 'assets'> {
  /** The value to go on with when another tab or process has stored one meanwhile. By default it is theirs. */
  readonly merge?: ((mine: DeepReadonly<Value>, theirs: DeepReadonly<Value>) => Value) | undefined;
}

/**
 * A plugin that loads state before the first frame, and saves it whenever it changes. It needs `saves`. What is stored
 * but cannot be loaded is reported and set aside, and the value before it is loaded.
 */
export function persist<Value>(token: State<Value>, { merge, ...options }: PersistOptions<Value> = {}): AppPlugin {
  const kind = new SaveKind({ ...options, name: token?.name ?? 'persist', state: [token] });
  return (app) => {
    const { world } = app;
    const { io } = toolsOf(app);
    const planOf = (text: string): Plan => kind.plan(world, parseSave(text));
    const textOf = (): string => JSON.stringify({ ...kind.capture(world, undefined), random: { seed: 0, draws: 0 } });
    /** It is unset in a replay. */
    let slot: Slot;
    const Read = defineIo(`persist(${token.name}).read`, () => {
      slot = new Slot(world.inject(SlotShelf), STATE_PREFIX + token.name);
      return slot.open(planOf);
    });
    /** It gives the text that another has stored, if that is in the way. */
    const put = (text: string): Promise<string | undefined> => world.inject(SlotShelf).inTurn(() => slot.put(text));
    const write = async (text: string): Promise<string | undefined> => {
      const other = await put(text);
      if (other === undefined || slot.note(other, planOf)) return other;
      return write(text);
    };
    const Write = defineIo(`persist(${token.name}).write`, write, { finish: true });
    /** What the slot holds, or is being given. It is unset until that is known. */
    let stored: string | undefined;
    let writing: Promise<void> | undefined;
    let due = false;

    const report = (what: string, cause: unknown): void => {
      const { message } = blame(`The state "${token.name}" ${what}`, cause);
      world.inject(Log).write(message, 'error');
      world.inject(Terminal).print(message);
    };
    const takeIn = (other: string): void => {
      const handle = world.inject(token);
      const mine = handle.get();
      planOf(other).applyState();
      stored = textOf();
      if (merge) handle.set(merge(mine, handle.get()));
    };
    const unsaved = (): string | undefined => {
      const text = stored === undefined ? stored : textOf();
      return text === stored ? undefined : text;
    };
    const save = (): void => {
      due = false;
      const text = writing || !app.running ? undefined : unsaved();
      if (text === undefined) return;
      stored = text;
      writing = new Promise((resolve) =>
        io.call(Write, text, (error, other) => {
          writing = undefined;
          resolve();
          if (other !== undefined) takeIn(other);
          if (error === undefined) return save();
          stored = '';
          report('could not be saved', error);
        }),
      );
    };

    io.call(Read, undefined, (failure, found = null) => {
      const { value: plan, error = failure } = loadFound(found, planOf);
      plan?.applyState();
      if (error) report(plan ? 'is the one before the last, which could not be loaded' : 'could not be loaded', error);
      stored = textOf();
    });
    snapshotToolsOf(world).onChange(token, () => {
      // `getMut` tells of a change before it is made.
      if (stored === undefined || due) return;
      due = true;
      world.inject(Timers).after(0, save, { real: true });
    });
    // A recording does not hold when its page was hidden, so this is no I/O call. The next write meets any failure again.
    app.onHide(() => {
      const text = slot && unsaved();
      if (text !== undefined) put(text).catch(() => {});
    });
    app.onStop(async () => {
      if (writing) await writing;
      for (let text = unsaved(); text !== undefined; text = unsaved()) {
        stored = text;
        const other = await world.io(Write, text);
        if (other !== undefined) takeIn(other);
      }
    });
  };
}
