import { createApp, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { List } from 'runeframe/widgets';
import { expect, test } from 'vitest';

const Todos = state('Todos', () => ({ title: 'a', items: [{ name: 'one' }, { name: 'two' }] }));
const CONSTANT = { name: 'fixed' };

function start() {
  const runs = [];
  const Row = (_ctx, { item }) => {
    runs.push(item.name);
    return item.name;
  };
  const Frame = (_ctx, { children }) => <vstack>{children}</vstack>;
  const Root = (ctx) => {
    const { title, items } = ctx.inject(Todos).get();
    return (
      <Frame>
        {title}
        {items.map((item) => (
          <Row item={item} />
        ))}
        <Row item={CONSTANT} />
      </Frame>
    );
  };
  const screen = drive(createApp(Root));
  runs.length = 0;
  return { screen, runs, todos: screen.app.world.inject(Todos) };
}

test('an object that was changed in place shows, through views that only hand it on', () => {
  const { screen, runs, todos } = start();
  todos.getMut().items[1].name = 'TWO';
  expect(screen.step().text()).toBe('a\none\nTWO\nfixed');
  expect(runs.toSorted()).toEqual(['TWO', 'one']);
});

test('set() with a new value re-runs only the views whose props differ', () => {
  const { screen, runs, todos } = start();
  todos.set({ title: 'b', items: todos.get().items.with(0, { name: 'ONE' }) });
  expect(screen.step().text()).toBe('b\nONE\ntwo\nfixed');
  expect(runs).toEqual(['ONE']);
});

test.each([
  ['shared', 2, (ctx, token) => ctx.inject(token)],
  ['local', 2, (ctx, token) => ctx.local(token)],
  ['very large', 100_000, (ctx, token) => ctx.inject(token)],
])('a list shows what was put into %s state', (_, length, use) => {
  const Names = state('Names', () => ({ deep: { names: Array.from({ length }, (_, index) => `name ${index}`) } }));
  let names;
  const Root = (ctx) => {
    names = use(ctx, Names);
    return <List items={names.get().deep.names} />;
  };
  const screen = drive(createApp(Root));
  names.getMut().deep.names.unshift('newest');
  expect(screen.step().lines()[0]).toContain('newest');
});
