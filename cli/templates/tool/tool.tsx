// A list of tasks. With `npm run dev`, edit this file while you use it.
import { type App, createApp, runes, state, type ViewContext } from 'runeframe';
import { KeyHelp, List, TextInput } from 'runeframe/widgets';

interface Todo {
  title: string;
  done: boolean;
}

const Todos = state('Todos', (): Todo[] => [{ title: 'Edit tool.tsx', done: false }]);
const Draft = state('Draft', () => '');

function NewTodo(ctx: ViewContext) {
  const todos = ctx.inject(Todos);
  const draft = ctx.local(Draft);
  const add = (title: string) => {
    if (title.trim() !== '') todos.getMut().push({ title, done: false });
    draft.reset();
  };
  return (
    <TextInput
      value={draft.get()}
      onChange={(value) => draft.set(value)}
      onSubmit={add}
      placeholder="What is there to do?"
      width="fill"
      autofocus
    />
  );
}

function Main(ctx: ViewContext) {
  const todos = ctx.inject(Todos);
  const left = todos.get().filter(({ done }) => !done).length;
  const toggle = (index: number) => {
    const todo = todos.getMut()[index];
    todo.done = !todo.done;
  };
  return (
    <vstack border="round" title={`Tasks: ${left} left`} gap={1}>
      <NewTodo width="fill" />
      <List
        items={todos.get()}
        label={({ title, done }) => (done ? runes(`[x] ${title}`).dim() : `[ ] ${title}`)}
        onSelect={(_, index) => toggle(index)}
        width="fill"
        height="fill"
      />
      <KeyHelp keys={{ enter: 'add or tick', tab: 'switch', 'ctrl+c': 'quit' }} />
    </vstack>
  );
}

export function createTool(): App {
  return createApp(Main, { quitKey: false, minSize: [44, 8] });
}
