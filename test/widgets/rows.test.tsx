import { state } from 'runeframe';
import { Button, List, LogView, ScrollView, Table } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { entityCount, inverse, numbered, show } from './show.ts';

/** Shows a widget of some data, which `set` replaces. */
function withData(first, widget, width?, height?) {
  const Data = state('Data', () => first);
  const screen = show((ctx) => widget(ctx.inject(Data).get()), width, height);
  const set = (data) => {
    screen.app.world.inject(Data).set(data);
    return screen.step();
  };
  return Object.assign(screen, { set });
}

describe('List', () => {
  test('keys move the selection and keep it in view', () => {
    const list = show(<List items={numbered(20)} width={12} height={3} autofocus />);
    expect(list.text()).toBe('› item 0   █\n  item 1   │\n  item 2   │');
    const keys = ['up', 'down', 'pagedown', 'end', 'down', 'pageup', 'home'];
    expect(keys.map((key) => inverse(list.press(key)))).toEqual([0, 1, 4, 19, 19, 16, 0].map((n) => `› item ${n}`));
  });

  test('Enter and a click select, with every key of one read counted', () => {
    const onSelect = vi.fn();
    const list = show(<List items={numbered(4)} title="T" onSelect={onSelect} autofocus />);
    list.press('down', 'down', 'enter').click('item 1').click(0, 0);
    expect(onSelect.mock.calls).toEqual([
      ['item 2', 2],
      ['item 1', 1],
    ]);
  });

  test('the wheel and the scrollbar scroll without selecting, and a key comes back', () => {
    const list = show(<List items={numbered(100)} width={12} height={4} autofocus />);
    expect(list.mouse('wheel', 2, 0).lines()[0]).toContain('item 3');
    expect(list.mouse('press', 11, 0).mouse('drag', 0, 5).lines()[3]).toBe('  item 99  █');
    expect(list.press('up').lines()[0]).toContain('› item 0');
  });

  test('items may shrink under the selection, down to none', () => {
    const onSelect = vi.fn();
    const list = withData(numbered(50), (items) => <List items={items} height={3} onSelect={onSelect} autofocus />);
    expect(list.press('end').set(numbered(2)).press('enter').text()).toBe('  item 0\n› item 1');
    expect(inverse(list.set([]).press('down', 'enter'))).toBe('No items');
    expect(onSelect.mock.calls).toEqual([['item 1', 1]]);
  });

  test('wide text is cut between glyphs', () => {
    expect(show(<List items={['日本語のテキスト']} width={9} />).text()).toBe('› 日本…');
  });

  test('a million items take the entities and the labels of a hundred', () => {
    const [few, many] = [100, 1_000_000].map((count) => {
      const label = vi.fn(String);
      const list = show(<List items={new Array(count).fill(0)} label={label} autofocus />).press('end', 'up');
      return [entityCount(list.app.world), label.mock.calls.length];
    });
    expect(many).toEqual(few);
  });
});

describe('Table', () => {
  const items = [
    { name: 'b10', size: 5 },
    { name: 'b9', size: 100 },
    { name: '日本', size: 20 },
  ];
  const columns = [
    { title: 'Name', cell: ({ name }) => name, width: 'fill' },
    { title: 'Size', cell: ({ size }) => `${size} kB`, sortBy: ({ size }) => size, align: 'right' },
  ];
  const names = (table) =>
    table
      .lines()
      .slice(1, 4)
      .map((line) => line.slice(2).split(' ')[0]);

  test('lines its columns up', () => {
    expect(show(<Table items={items} columns={columns} width={18} />).text()).toBe(
      '  Name       Size\n› b10        5 kB\n  b9       100 kB\n  日本      20 kB',
    );
  });

  test('sorts by keys and clicks, and the selection stays with its item', () => {
    const [onSort, onSelect] = [vi.fn(), vi.fn()];
    const table = show(<Table {...{ items, columns, onSort, onSelect }} width={20} autofocus />);
    expect(names(table.press('down', 'right'))).toEqual(['b9', 'b10', '日本']);
    expect(names(table.click('Size'))).toEqual(['b10', '日本', 'b9']);
    expect(names(table.press('space', 'enter'))).toEqual(['b9', '日本', 'b10']);
    expect(table.lines()[0]).toContain('▼ Size');
    expect(onSort).toHaveBeenLastCalledWith({ column: 1, descending: true });
    expect(onSelect.mock.calls).toEqual([[items[1], 1]]);
  });

  test('sorts again when items change in place, but not when the selection moves', () => {
    const live = Array.from({ length: 5000 }, (_, size) => ({ size }));
    const sortBy = vi.fn(({ size }) => size);
    const table = show(
      <Table
        items={live}
        columns={[{ title: 'N', cell: ({ size }) => size, sortBy }]}
        sort={{ column: 0 }}
        autofocus
      />,
    );
    sortBy.mockClear();
    table.press('down');
    expect(sortBy.mock.calls.length).toBeLessThan(500);
    live[2].size = -1;
    expect(table.press('home').lines()[1]).toContain('-1');
  });

  test('the header stays while rows scroll', () => {
    const table = show(<Table items={numbered(50)} columns={[{ title: 'All', cell: String }]} height={3} autofocus />);
    expect(table.press('end').text()).toBe('  All\n  item 48│\n› item 49█');
  });
});

describe('LogView', () => {
  const last = (log) => log.lines()[2].slice(0, 19).trim();

  test('follows its tail until the user scrolls up, and again from the end', () => {
    const log = withData(numbered(2), (lines) => <LogView lines={lines} height={3} autofocus />);
    expect(last(log.set(numbered(10)))).toBe('item 9');
    expect(last(log.press('up').set(numbered(20)))).toBe('item 8');
    expect(last(log.press('end').set(numbered(30)))).toBe('item 29');
    expect(last(log.mouse('wheel', 0, 0, 'wheelup').set(numbered(31)))).toBe('item 26');
    expect(last(log.set([]).set(numbered(40)))).toBe('item 39');
  });

  test('shows the end of wrapped lines, and scrolling up passes over none', () => {
    const lines = numbered(9).map((line) => `${line} goes on and on and on.`);
    const log = show(<LogView lines={lines} height={4} autofocus />);
    expect(log.lines()[2]).toContain('item 8');
    for (let top = 6; top >= 0; top--) expect(log.press('up').lines()[0]).toContain(`item ${top}`);
  });

  test('scrolls when only wrapping makes it overflow', () => {
    const log = show(<LogView lines={['first', 'a b c d e f g h i j k l m n o p']} height={2} autofocus />);
    expect(log.text()).not.toContain('first');
    expect(log.press('home').text()).toContain('first');
  });
});

describe('ScrollView', () => {
  test('scrolls by keys, the wheel and its bar', () => {
    const page = show(
      <ScrollView height={3} autofocus>
        {numbered(10)}
      </ScrollView>,
    );
    expect(page.text()).toBe('item 0█\nitem 1│\nitem 2│');
    expect(page.press('down', 'down').text()).toBe('item 2│\nitem 3█\nitem 4│');
    expect(page.mouse('wheel', 0, 0).lines()[0]).toContain('item 5');
    expect(page.press('end').lines()[2]).toBe('item 9█');
    expect(page.click(6, 0).lines()[0]).toBe('item 0█');
  });

  test('scrolls sideways', () => {
    expect(
      show(
        <ScrollView width={5} autofocus>
          abcdefghij
        </ScrollView>,
      )
        .press('right')
        .text(),
    ).toBe('efgh█');
  });

  test('follows the focus, and goes on from there', () => {
    const page = show(
      <ScrollView height={2} focusable={false}>
        {numbered(5).map((label) => (
          <Button label={label} />
        ))}
      </ScrollView>,
    );
    expect(page.press('shift+tab').text()).toBe('[ item 3 ]│\n[ item 4 ]█');
    expect(page.press('up').lines()[0]).toContain('item 2');
  });

  test('gets the wheel once a list inside it is at its end', () => {
    const page = show(
      <ScrollView height={3}>
        <List items={numbered(4)} height={3} />
        below
      </ScrollView>,
    );
    expect(page.mouse('wheel', 2, 0).text()).not.toContain('below');
    expect(page.mouse('wheel', 2, 0).text()).toContain('below');
  });
});
