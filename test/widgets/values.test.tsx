import { Commands, command, createApp, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { Button, Checkbox, Dialog, List, Select, Table, Tabs, TextInput } from 'runeframe/widgets';
import { expect, test } from 'vitest';

const Value = state('Value', () => '');
const Items = state('Items', () => ['a', 'b', 'c', 'd']);
const show = (root, size = { width: 30, height: 6 }) => drive(createApp(root), size);

test('a field shows what the app made of a change', () => {
  const screen = show((ctx) => {
    const value = ctx.inject(Value);
    return <TextInput value={value.get()} onChange={(text) => value.set(text.replace(/\d/g, ''))} autofocus />;
  });
  expect(screen.type('a12b').text()).toBe('ab');
});

test('a value that comes back through a command keeps the caret and the undo history', () => {
  const Edit = command('Edit');
  const app = createApp((ctx) => {
    const commands = ctx.inject(Commands);
    return <TextInput value={ctx.inject(Value).get()} onChange={(text) => commands.send(Edit, text)} autofocus />;
  });
  app.onCommand(Edit, (text) => app.world.inject(Value).set(text));
  const screen = drive(app).type('ad').press('left').type('bc');
  expect(screen.text()).toBe('abcd');
  expect(screen.press('ctrl+z').text()).toBe('ad');
});

test('a change that the app refuses does not show', () => {
  const asked = [];
  const screen = show(<Checkbox label="On" value={false} onChange={(on) => asked.push(on)} autofocus />);
  const before = screen.text();
  expect(screen.press('space', 'space').text()).toBe(before);
  expect(asked).toEqual([true, true]);
});

const columns = [{ title: 'Name', cell: (item) => item }];
const choosers = { List: [List, {}], Table: [Table, { columns }], Select: [Select, {}], Tabs: [Tabs, {}] };

test.each(Object.entries(choosers))(
  '%s says so, once, when its items shrink under the selection',
  (_, [Widget, more]) => {
    const reported = [];
    const screen = show((ctx) => (
      <Widget {...more} items={ctx.inject(Items).get()} value={3} onChange={(index) => reported.push(index)} />
    ));
    for (const items of [['a', 'b'], ['c', 'd'], []]) {
      screen.app.world.inject(Items).set(items);
      screen.app.step();
    }
    expect(reported).toEqual([1]);
  },
);

test('a line break in an item shows as a mark', () => {
  expect(show(<List items={['new\nline']} />).text()).toBe('› new↵line');
  expect(show(<Table items={['new\r\nline']} columns={columns} />).lines()[1]).toBe('› new↵line');
  expect(show(<Select items={['new\nline']} />).text()).toContain('new↵line');
});

test('a missing label is named', () => {
  expect(() => show(<List items={[{ a: 1 }]} />)).toThrow('The item {"a":1} is not text. Give the prop "label"');
  expect(() => show(<Button>OK</Button>)).toThrow('A Button has no "label"');
});

test('a dialog on a short screen gives up its blank rows', () => {
  const dialog = (
    <Dialog>
      <text>Delete it?</text>
      <Button label="Yes" />
    </Dialog>
  );
  expect(show(dialog, { width: 30, height: 4 }).text()).toMatch(/Delete it\?.*\n.*\[ Yes \]/);
});

test.each(['local', 'inject'])('state that a view defines on each run is an error for ctx.%s', (method) => {
  const screen = show(function Counter(ctx) {
    const count = ctx[method](state('Count', () => 0));
    return <Button label={String(count.get())} onPress={() => count.set(1)} />;
  });
  expect(() => screen.press('tab', 'enter')).toThrow(/Counter threw: It defines the state "Count" anew on each run/);
});
