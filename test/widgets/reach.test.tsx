import { createApp, Profiler, runes, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { Button, Dialog, List, LogView, ScrollView, Select, Table, Tabs, TextArea, TextInput } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { inverse, numbered, show } from './show.ts';

/** Shows a widget of some state, which `change` edits in place. */
function withData(first, widget, width?, height?) {
  const Data = state('Data', () => first);
  const screen = show((ctx) => widget(ctx.inject(Data).get(), ctx), width, height);
  const change = (edit) => {
    edit(screen.app.world.inject(Data).getMut());
    return screen.step();
  };
  return Object.assign(screen, { change });
}

const times = (count, key) => new Array(count).fill(key);
const named = [{ title: 'Name', cell: String }];
const labels = (screen) => screen.text().match(/item \d+/g);

describe('itemKey', () => {
  const choosers = [
    ['List', List, {}, 'down'],
    ['Table', Table, { columns: named }, 'down'],
    ['Select', Select, {}, 'right'],
    ['Tabs', Tabs, {}, 'right'],
  ];

  test.each(choosers)('keeps the selection of a %s on its item, and reports the new index', (_, Widget, more, key) => {
    for (const owned of [false, true]) {
      const Index = state('Index', () => 0);
      const screen = withData(['bat', 'cat', 'dog'], (items, ctx) => {
        const index = ctx.inject(Index);
        const value = owned ? index.get() : undefined;
        return <Widget {...more} {...{ items, value }} itemKey={String} onChange={(at) => index.set(at)} autofocus />;
      });
      const seen = () => [inverse(screen).match(/\w+/)[0], screen.app.world.inject(Index).get()];
      screen.press(key);
      screen.change((items) => items.unshift('ant'));
      expect(seen()).toEqual(['cat', 2]);
      screen.change((items) => items.splice(0, 2));
      expect(seen()).toEqual(['cat', 0]);
      screen.change((items) => items.shift());
      expect(seen()).toEqual(['dog', 0]);
    }
  });

  test('holds a scrolled list still, even where the wheel has left the selection', () => {
    const list = withData(numbered(50), (items) => <List items={items} itemKey={String} height={3} autofocus />);
    const before = labels(list.press('down').mouse('wheel', 3, 0).mouse('wheel', 3, 0));
    expect(labels(list.change((items) => items.unshift('new', 'newer')))).toEqual(before);
    expect(inverse(list.press('down'))).toBe('› item 2');
  });

  test('must be a function', () => {
    expect(() => show(<List items={[]} itemKey="id" />)).toThrow('The prop "itemKey" is "id". Give a function');
  });
});

describe('LogView', () => {
  test.each([String, runes])('scrolled back, it holds still while lines come and go: %o', (make) => {
    const log = withData(numbered(20), (lines) => (
      <LogView lines={lines.map((line) => make(line))} height={3} autofocus />
    ));
    const turn = (count) =>
      log.change((lines) => {
        for (let left = count; left > 0; left--) lines.push(`${lines.shift()}00`);
      });
    expect(labels(log.press(...times(8, 'up')))).toEqual(['item 9', 'item 10', 'item 11']);
    expect(labels(turn(4))).toEqual(['item 9', 'item 10', 'item 11']);
    expect(labels(log.change((lines) => lines.unshift('older')))).toEqual(['item 9', 'item 10', 'item 11']);
    expect(labels(turn(8))).toEqual(['item 11', 'item 12', 'item 13']);
  });

  test('every row of an entry that is taller than the view can be reached, by keys and by the wheel', () => {
    for (const up of [
      (log) => log.press('up'),
      (log) => log.press('pageup'),
      (log) => log.mouse('wheel', 0, 0, 'wheelup'),
    ]) {
      const log = show(<LogView lines={['first', numbered(9).join(' '), 'last']} width={8} height={2} autofocus />);
      const seen = new Set(times(12).flatMap(() => [...(labels(log) ?? []), ...(labels(up(log)) ?? [])]));
      expect([...seen].sort()).toEqual(numbered(9));
    }
  });
});

describe('inside a ScrollView that is too short for it', () => {
  const inPage = (widget) =>
    show(
      <ScrollView height={4} focusable={false}>
        {widget}
      </ScrollView>,
    );

  test('the caret of a TextArea stays on screen', () => {
    const page = inPage(<TextArea value={numbered(8).join('\n')} width={10} height={8} autofocus />);
    expect(page.press(...times(6, 'down')).lines()[page.cursor.y]).toContain('item 6');
    expect(page.press(...times(6, 'up')).lines()[page.cursor.y]).toContain('item 0');
  });

  test('so does the selection of a List, until the user scrolls away', () => {
    const page = inPage(<List items={numbered(8)} height={8} autofocus />);
    expect(inverse(page.press(...times(7, 'down')))).toBe('› item 7');
    expect(inverse(page.mouse('wheel', 3, 0, 'wheelup').step(3))).toBe('');
    expect(inverse(page.press('down'))).toBe('› item 7');
  });

  test("a Table's header comes back with its first row", () => {
    const page = inPage(<Table items={numbered(8)} columns={named} height={9} autofocus />);
    expect(inverse(page.press('end'))).toBe('› item 7');
    expect(page.press('home').lines()[0]).toContain('Name');
  });

  test('the focus brings the selection into view, and a click moves nothing', () => {
    const page = inPage(<List items={numbered(20)} value={7} width={12} height={8} />);
    expect(page.mouse('press', 11, 0).lines()[0]).toContain('item 0');
    expect(inverse(inPage(<List items={numbered(8)} value={7} height={8} />).press('tab'))).toBe('› item 7');
  });

  test('a TextInput that is too wide is followed sideways', () => {
    expect(inPage(<TextInput width={40} autofocus />).type('x'.repeat(30)).cursor).toBeDefined();
  });

  test('all of a LogView can be seen', () => {
    const page = inPage(<LogView lines={numbered(20)} width={12} height={8} autofocus />);
    expect(page.press('end').text()).toContain('item 19');
    expect(page.press('home').text()).toContain('item 0');
  });
});

describe('Table', () => {
  const processes = (count) => Array.from({ length: count }, (_, id) => ({ id, cpu: id % 97 }));
  const cpu = (cell = ({ cpu }) => cpu) => [
    { title: 'Id', cell: ({ id }) => `#${id}` },
    { title: 'CPU', cell },
  ];
  const sort = { column: 1, descending: true };

  test.each([20, 500, 5000])('of %i rows sorts again when one changes in place, far from the view', (count) => {
    const columns = cpu();
    const table = withData(processes(count), (items) => <Table {...{ items, columns, sort }} />);
    const id = count * 0.6;
    expect(table.change((items) => Object.assign(items[id], { cpu: 9999 })).lines()[1]).toContain(`#${id}`);
  });

  test('does not read every row when the app keeps its selection', () => {
    const cell = vi.fn(({ cpu }) => cpu);
    const Index = state('Index', () => 96);
    const table = withData(processes(5000), (items, ctx) => {
      const index = ctx.inject(Index);
      return (
        <Table
          {...{ items, sort }}
          columns={cpu(cell)}
          value={index.get()}
          onChange={(at) => index.set(at)}
          autofocus
        />
      );
    });
    cell.mockClear();
    table.press('down').mouse('wheel', 3, 2);
    expect(cell.mock.calls.length).toBeLessThan(500);
  });

  test('a burst of wheel events is drawn once, and a click in it lands on the row that it has come to', () => {
    const onSelect = vi.fn();
    const table = show(<Table items={processes(5000)} columns={cpu()} onSelect={onSelect} />);
    const turn = { type: 'mouse', action: 'wheel', button: 'wheeldown', x: 3, y: 1 };
    expect(table.send(...times(1000, turn)).lines()[1]).toContain('#3000');
    expect(table.app.world.inject(Profiler).counts.viewsRun).toBeLessThan(5);
    table.send(turn, { ...turn, action: 'press', button: 'left' });
    expect(onSelect.mock.calls[0][1]).toBe(3003);
  });

  test('two halves and their gap still fit', () => {
    const columns = ['a', 'b'].map((title) => ({ title, cell: () => title.repeat(4), width: '50%' }));
    expect(show(<Table items={[0]} columns={columns} width={11} />).text()).toBe('  a    b\n› aaaa bbbb');
  });

  test('one that is wider than its box scrolls sideways, and shows that it does', () => {
    const columns = ['first', 'second', 'third'].map((title) => ({ title, cell: () => `<${title}>` }));
    const table = show(<Table items={[0]} columns={columns} width={14} autofocus />);
    expect(table.text()).toBe('  first   sec▸\n› <first> <se');
    expect(table.press(...times(4, 'shift+right')).text()).toBe('◂ d   third\n› nd> <third>');
    expect(table.mouse('wheel', 4, 1, 'wheelleft').lines()[0]).toMatch(/^◂.*▸$/);
    expect(table.click('◂').text()).toContain('<first>');
    expect(table.press('left').text()).toContain('third ▲');
  });
});

test('Tabs that do not fit show that there are more, which the mouse can reach', () => {
  const tabs = show(<Tabs items={['One', 'Two', 'Three']} width={10} />);
  expect(tabs.text()).toBe(' One  Two▸');
  expect(tabs.click('▸').click('▸').text()).toBe('◂o  Three');
});

describe('Dialog', () => {
  const long = (...more) => show(<Dialog>{[numbered(10), more]}</Dialog>);

  test('one that is taller than the screen scrolls, and shows that it does', () => {
    const dialog = long();
    expect(
      dialog
        .lines()
        .slice(1, 3)
        .map((line) => line.trim()),
    ).toEqual(['│ item 0 ┃', '│ item 1 ┃']);
    expect(labels(dialog.press('down'))[0]).toBe('item 1');
    expect(labels(dialog.mouse('wheel', 8, 2))[0]).toBe('item 4');
    expect(dialog.press('end').lines()[4].trim()).toBe('│ item 9 ┃');
    expect(labels(dialog.click(14, 1))[0]).toBe('item 0');
  });

  test('Up scrolls where there is nothing above to take the focus', () => {
    const dialog = long(<Button label="A" />, <Button label="B" />);
    expect(inverse(dialog.press('down'))).toBe('[ B ]');
    expect(inverse(dialog.press('up'))).toBe('[ A ]');
    expect(labels(dialog.press(...times(9, 'up')))[0]).toBe('item 0');
  });

  test('one that is too wide scrolls sideways', () => {
    const dialog = show(<Dialog>{`${'-'.repeat(30)}end`}</Dialog>);
    expect(dialog.text()).toContain('▸');
    expect(dialog.press(...times(5, 'right')).text()).toContain('end');
  });

  const inPane = (props, content = 'A question for you') =>
    drive(
      createApp(
        <hstack bg={0x808080} fg={0xffffff}>
          <vstack width={8} height="fill">
            pane
            <Dialog {...props}>{content}</Dialog>
          </vstack>
          rest
        </hstack>,
      ),
      { width: 30, height: 9 },
    );

  test('it opens over the whole screen from a narrow pane, if asked to', () => {
    expect(inPane({}).text()).not.toContain('question');
    expect(inPane({ over: 'screen' }).locate('A question for you')).toEqual({ x: 6, y: 4 });
    expect(() => inPane({ over: 'all' })).toThrow(`The prop "over" is "all". Give 'parent' or 'screen'.`);
  });

  test('a backdrop dims what it opens over, which stays readable', () => {
    const corners = (screen) => [screen.cell(0, 0).bg, screen.cell(29, 8).bg];
    expect(corners(inPane({ over: 'screen' }))).toEqual([0x808080, 0x808080]);
    expect(corners(inPane({ backdrop: true }))).toEqual([0x333333, 0x808080]);
    expect(corners(inPane({ backdrop: '#ff000080', over: 'screen' }))).toEqual([0xc04040, 0xc04040]);
    expect(inPane({ backdrop: true, over: 'screen' }).lines()[0]).toBe('pane    rest');
  });

  test("a backdrop dims text in the terminal's own colours too", () => {
    const [plain, dimmed] = [false, true].map((backdrop) => show(['text', <Dialog backdrop={backdrop}>?</Dialog>]));
    expect(dimmed.cell(0, 0).char).toBe('t');
    expect(dimmed.cell(0, 0).fg).not.toBe(plain.cell(0, 0).fg);
  });

  test('the list of a Select opens above one that lies over the screen', () => {
    const screen = inPane({ over: 'screen', backdrop: true }, <Select items={['red', 'green']} />);
    expect(inverse(screen.press('enter').click('green'), 30)).toContain('green');
  });
});
