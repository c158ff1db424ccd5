// A to-do list kept in a file: a resource, state, a command and a task.
import { readFile, rename, writeFile } from 'node:fs/promises';
import { Commands, command, createApp, graphemes, Keyboard, resource, state, type ViewContext } from 'runeframe';

interface Todo {
  title: string;
  done: boolean;
}

const ROWS_AROUND_ITEMS = 5;

const Settings = resource<{ file: string }>('Settings');
const Todos = state<Todo[] | undefined>('Todos', () => undefined);
const Editor = state('Editor', () => ({ draft: '', selected: 0 }));
const Status = state('Status', () => 'Loading…');
const Save = command<readonly Todo[]>('Save');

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
      <vstack width="fill" grow={1} scrollY={selected - Math.floor((ctx.size().height - ROWS_AROUND_ITEMS) / 2)}>
        {items.map(({ title, done }, at) => (
          <text inverse={at === selected} dim={done} wrap="ellipsis">
            [{done ? 'x' : ' '}] {title}
          </text>
        ))}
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
      <text dim wrap="ellipsis">
        {ctx.inject(Status).get()} {ctx.inject(Settings).file}
      </text>
    </vstack>
  );
}

/** Writes happen one after the other, and a rename makes each of them whole or absent. */
let saving = Promise.resolve();

const app = createApp(Root, { quitKey: 'escape' })
  .insertResource(Settings, { file: process.env.TODO_FILE ?? 'todo.json' })
  .onCommand(Save, (todos, world) => {
    const { file } = world.inject(Settings);
    saving = saving.then(async () => {
      await writeFile(`${file}.new`, JSON.stringify(todos));
      await rename(`${file}.new`, file);
      world.inject(Status).set(`Saved ${todos.length} to`);
    });
    return saving;
  })
  .task(async function load({ world, signal }) {
    const json = await readFile(world.inject(Settings).file, { encoding: 'utf8', signal }).catch(
      (error: NodeJS.ErrnoException) => {
        if (error.code === 'ENOENT') return '[]';
        throw error;
      },
    );
    world.inject(Todos).set(JSON.parse(json));
    world.inject(Status).set('Kept in');
  });

await app.run();
