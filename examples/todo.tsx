// A to-do list kept in a file: a resource, state, a command, a task, and I/O that replays.
import { readFile, rename, writeFile } from 'node:fs/promises';
import {
  type AriaDetails,
  Commands,
  command,
  createApp,
  defineIo,
  Focus,
  graphemes,
  Keyboard,
  resource,
  state,
  Terminal,
  type ViewContext,
} from 'runeframe';

interface Todo {
  title: string;
  done: boolean;
}

const Settings = resource<{ file: string }>('Settings');
const Todos = state<Todo[] | undefined>('Todos', () => undefined);
const Editor = state('Editor', () => ({ draft: '', selected: 0 }));
const Status = state('Status', () => 'Loading…');
const Save = command<readonly Todo[]>('Save');

// Both give the file's name back. The screen shows that one, so a recording plays where the file has another.
const ReadTodos = defineIo('ReadTodos', async (file: string, signal) => {
  const json = await readFile(file, { encoding: 'utf8', signal }).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'ENOENT') return '[]';
    throw error;
  });
  return { file, todos: JSON.parse(json) as Todo[] };
});

/** Writes happen one after the other, and a rename makes each of them whole or absent. */
let writing = Promise.resolve();

/** Exported so that a test can stand in for the disk. */
export const WriteTodos = defineIo(
  'WriteTodos',
  async ({ file, todos }: { file: string; todos: readonly Todo[] }) => {
    writing = writing.then(async () => {
      await writeFile(`${file}.new`, JSON.stringify(todos));
      await rename(`${file}.new`, file);
    });
    await writing;
    return file;
  },
  { finish: true },
);

/** Keeps its selected row in view, by scrolling the stack around it no more than that takes. */
function Items(ctx: ViewContext, { items, selected }: { items: readonly Todo[]; selected: number }) {
  // A resize can hide the row too.
  ctx.inject(Terminal);
  ctx.world.inject(Focus).reveal(ctx.entity, { x: 0, y: selected, width: 1, height: 1 });
  const item = (at: number): AriaDetails => {
    const { title, done } = items[at] ?? {};
    return {
      role: 'option',
      name: title,
      checked: done,
      selected: at === selected,
      position: at + 1,
      count: items.length,
    };
  };
  // Nothing here has the focus, so a screen reader is told of the selection as it changes.
  return (
    <vstack width="fill" minHeight={1} role="listbox" aria-label="Tasks" aria-live="polite" describe={() => ({ item })}>
      {items.map(({ title, done }, at) => (
        <text inverse={at === selected} dim={done} wrap="ellipsis">
          [{done ? 'x' : ' '}] {title}
        </text>
      ))}
    </vstack>
  );
}

function List(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const editor = ctx.local(Editor);
  const todos = ctx.inject(Todos);
  const items = todos.get() ?? [];
  const { draft, selected } = editor.get();
  const change = (next: Todo[], select = selected) => {
    todos.set(next);
    editor.set({ draft: '', selected: Math.max(0, Math.min(select, next.length - 1)) });
    ctx.inject(Commands).send(Save, next);
  };
  const char = keyboard.char();

  if (char !== undefined) editor.getMut().draft += char;
  else if (keyboard.is('backspace')) editor.getMut().draft = graphemes(draft).slice(0, -1).join('');
  else if (keyboard.is('up') && selected > 0) editor.getMut().selected--;
  else if (keyboard.is('down') && selected < items.length - 1) editor.getMut().selected++;
  else if (keyboard.is('enter') && draft.trim()) change([...items, { title: draft.trim(), done: false }], items.length);
  else if (keyboard.is('enter'))
    change(items.map((item, at) => (at === selected ? { ...item, done: !item.done } : item)));
  else if (keyboard.is('delete') && draft === '') change(items.toSpliced(selected, 1));

  return (
    <vstack title="To do" border="round" width="fill" grow={1} padding={[0, 1]}>
      <vstack width="fill" grow={1} scrollY={0}>
        <Items items={items} selected={selected} />
      </vstack>
      <hstack width="fill" scrollX={Number.POSITIVE_INFINITY}>
        New: {draft}
        <text cursor={{ x: 0, y: 0 }}> </text>
      </hstack>
    </vstack>
  );
}

function Root(ctx: ViewContext) {
  return (
    <vstack>
      {ctx.inject(Todos).get() && <List />}
      <text dim>Enter adds or ticks, Delete removes, Escape quits</text>
      <text dim wrap="ellipsis" aria-live="off">
        {ctx.inject(Status).get()}
      </text>
    </vstack>
  );
}

const app = createApp(Root, { quitKey: 'escape' })
  .insertResource(Settings, { file: process.env.TODO_FILE ?? 'todo.json' })
  .onCommand(
    Save,
    async (todos, world, signal) => {
      world.inject(Status).set('Saving…');
      const file = await world.io(WriteTodos, { file: world.inject(Settings).file, todos });
      // The write gets no signal, since it must finish even if the app stops.
      if (!signal.aborted) world.inject(Status).set(`Saved ${todos.length} to ${file}`);
    },
    // Only the last change may say that the list is saved.
    { latest: true },
  )
  .task(async function load({ world }) {
    const { file, todos } = await world.io(ReadTodos, world.inject(Settings).file);
    world.inject(Todos).set(todos);
    world.inject(Status).set(`Kept in ${file}`);
  });

await app.run();
