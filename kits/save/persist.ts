import { type AppPlugin, defineIo, Log, type State, Terminal, Timers } from 'runeframe';
import { type AppStorage, blame, snapshotToolsOf, toolsOf } from 'runeframe/lowlevel';
import { SaveKind, type SaveOptions } from './define-save.ts';
import { parseSave } from './format.ts';
import { SlotStorage, STATE_PREFIX } from './slots.ts';

/**
 * A plugin that loads state before the first frame, and saves it whenever it changes. It needs `saves`. What is stored
 * but cannot be loaded is reported and left as it is, and the state is then not saved in this run.
 */
export function persist<Value>(
  token: State<Value>,
  options: Pick<SaveOptions, 'version' | 'migrate' | 'assets'> = {},
): AppPlugin {
  const kind = new SaveKind({ ...options, name: token?.name ?? 'persist', state: [token] });
  const slot = STATE_PREFIX + token.name;
  return (app) => {
    const { world } = app;
    const storage = (): AppStorage => world.inject(SlotStorage)();
    const Read = defineIo(`persist(${token.name}).read`, () => storage().readNow(slot) ?? null);
    const Write = defineIo(`persist(${token.name}).write`, (text: string) => storage().write(slot, text), {
      finish: true,
    });
    const textOf = (): string => JSON.stringify({ ...kind.capture(world, undefined), random: { seed: 0, draws: 0 } });
    /** What the slot holds, or is being given. It is unset until that is known. */
    let stored: string | undefined;
    let writing = false;
    let due = false;

    const report = (what: string, cause: unknown): void => {
      const { message } = blame(`The state "${token.name}" ${what}`, cause);
      world.inject(Log).write(message, 'error');
      world.inject(Terminal).print(message);
    };
    const save = (): void => {
      due = false;
      const text = writing || stored === undefined ? stored : textOf();
      if (text === undefined || text === stored) return;
      stored = text;
      writing = true;
      toolsOf(app).io.call(Write, text, (error) => {
        writing = false;
        if (error === undefined) return save();
        stored = '';
        report('could not be saved', error);
      });
    };

    toolsOf(app).io.call(Read, undefined, (error, text) => {
      try {
        if (error) throw error;
        if (typeof text === 'string') kind.restore(world, parseSave(text), world.root);
      } catch (cause) {
        return report('could not be loaded, and is not saved in this run', cause);
      }
      stored = textOf();
    });
    snapshotToolsOf(world).onChange(token, () => {
      // `getMut` tells of a change before it is made.
      if (stored === undefined || due) return;
      due = true;
      world.inject(Timers).after(0, save, { real: true });
    });
    app.onStop(async () => {
      const text = stored === undefined ? stored : textOf();
      if (text !== undefined && text !== stored) await world.io(Write, text);
    });
  };
}
