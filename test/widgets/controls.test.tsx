import { Bounds, Color, darkTheme, Focus, lightTheme, state, Theme, ViewStatus } from 'runeframe';
import * as widgets from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { entityCount, inverse, numbered, show } from './show.ts';

const { Button, Checkbox, Dialog, KeyHelp, ProgressBar, Select, Slider, Sparkline, Spinner, Tabs } = widgets;
const firsts = (spy) => spy.mock.calls.map(([value]) => value);

test('a Button is pressed by Enter, Space and a click that ends on it, unless it is disabled', () => {
  const onPress = vi.fn();
  const screen = show([
    <Button label="No" disabled autofocus onPress={onPress} />,
    <Button label="Go" onPress={onPress} />,
  ]);
  screen.press('enter').click('No').mouse('press', 1, 1).mouse('release', 10, 1);
  expect(onPress).not.toHaveBeenCalled();
  expect(inverse(screen.press('tab', 'enter', 'space').click('Go'))).toBe('[ Go ]');
  expect(onPress).toHaveBeenCalledTimes(3);
});

test('a Checkbox switches', () => {
  const onChange = vi.fn();
  const box = show(<Checkbox label="Sound" onChange={onChange} autofocus />);
  expect(box.press('space', 'space').click('Sound').text()).toBe('[x] Sound');
  expect(firsts(onChange)).toEqual([true, false, true]);
});

test('a Slider moves in exact steps, and a drag may leave it', () => {
  const onChange = vi.fn();
  const slider = show(<Slider max={1} step={0.1} width={11} onChange={onChange} autofocus />);
  expect(slider.press('left', 'right', 'right', 'right').text()).toBe('━━━●───────');
  slider.press('end', 'pagedown', 'home').mouse('press', 7, 0).mouse('drag', 19, 4);
  expect(firsts(onChange)).toEqual([0.1, 0.2, 0.3, 1, 0.9, 0, 0.7, 1]);
  expect(() => show(<Slider step={0} />)).toThrow('a step above 0');
});

test('Tabs change by keys and clicks, and keep the open one in view', () => {
  const onChange = vi.fn();
  const tabs = show(<Tabs items={['One', 'Two', 'Three', 'Four']} width={12} onChange={onChange} autofocus />);
  expect(inverse(tabs.click('Two').press('home', 'left'))).toBe('Four');
  expect(firsts(onChange)).toEqual([1, 0, 3]);
});

describe('Select', () => {
  const items = ['red', 'green', 'blue'];

  test('opens over what would clip it, and closes on a choice, Escape or a click outside', () => {
    const onChange = vi.fn();
    const select = show(
      <vstack height={1}>
        <Select items={items} onChange={onChange} autofocus />
      </vstack>,
    );
    expect(select.press('enter').text()).toBe(' red   ▾\n╭────────╮\n│› red   │\n│  green │\n│  blue  │\n╰────────╯');
    expect(select.press('down', 'enter').text()).toBe(' green ▾');
    expect(select.press('space', 'down', 'escape').click('green').click(19, 0).text()).toBe(' green ▾');
    expect(inverse(select.click('green').click('blue').press('right'))).toBe('red   ▾');
    expect(onChange.mock.calls).toEqual([
      [1, 'green'],
      [2, 'blue'],
      [0, 'red'],
    ]);
  });

  test('opens upwards at the foot of the screen, and from a dialog', () => {
    const select = show(
      <Dialog y="end" padding={0}>
        <Select items={items} />
      </Dialog>,
      20,
      8,
    ).press('enter');
    expect(select.locate('blue').y).toBe(4);
    expect(inverse(select.press('end', 'enter'))).toBe('blue  ▾');
  });

  test('its open list follows its items, and goes when it goes', () => {
    const Items = state('Items', () => items);
    const select = show((ctx) => ctx.inject(Items).get() && <Select items={ctx.inject(Items).get()} autofocus />);
    const { world } = select.press('enter').app;
    world.inject(Items).set(['one', 'two']);
    expect(select.step().text()).toContain('two');
    world.inject(Items).set(undefined);
    expect([select.step().text(), world.children(world.root).length]).toEqual(['', 1]);
  });
});

test('a Dialog is centred, moves the focus by arrows and closes on Escape', () => {
  const onClose = vi.fn();
  const dialog = show(
    <Dialog title="Sure?" padding={0} onClose={onClose}>
      <hstack>
        <Button label="Y" />
        <Button label="N" />
      </hstack>
    </Dialog>,
    20,
    5,
  );
  expect(dialog.text()).toBe('\n    ╭ Sure? ───╮\n    │[ Y ][ N ]│\n    ╰──────────╯');
  expect(inverse(dialog.press('right', 'escape'))).toBe('[ N ]');
  expect(onClose).toHaveBeenCalledOnce();
});

test('gauges draw any number', () => {
  const bar = (value, max = 1) => show(<ProgressBar value={value} max={max} width={6} label="%" />).text();
  expect([bar(5, 8), bar(9), bar(-1), bar(0, 0)]).toEqual(['██▌░ %', '████ %', '░░░░ %', '░░░░ %']);
  const graph = (values, props) => show(<Sparkline values={values} {...props} />).text();
  expect(graph([99, 0, 1, Number.NaN, 7], { width: 4 })).toBe('▁▂ █');
  expect(graph(new Float32Array([-5, 0, 10]), { width: 4, height: 2 })).toBe('   █\n ▁▆█');
  expect(graph([0, 0])).toBe('▁▁');
});

test('KeyHelp leaves out keys that do nothing now', () => {
  expect(show(<KeyHelp keys={{ a: 'add', d: false, q: 'quit' }} />).text()).toBe('a add  q quit');
});

test('a Spinner turns by the clock, however often its parent runs', () => {
  const spinner = show((ctx) => {
    ctx.invalidate();
    return <Spinner label={`Wait${' '.repeat(Math.random() * 9)}`} />;
  });
  expect([spinner.step(2).text(), spinner.advance(0.09).text()]).toEqual(['⠋ Wait', '⠙ Wait']);
});

const items = ['日本語', ...numbered(30)];
const columns = [{ title: 'All', cell: String }];
/** For each widget: props with data, and props with none. */
const SAMPLES = {
  Button: [{ label: '日本語' }, { label: '' }],
  Checkbox: [{ label: '日本語' }, {}],
  Dialog: [{ children: '日本語', border: false, padding: 0 }, {}],
  KeyHelp: [{ keys: { 日: '本' } }, { keys: {} }],
  List: [{ items }, { items: [] }],
  LogView: [{ lines: items }, { lines: [] }],
  ProgressBar: [{ value: 0.5, label: '日本語' }, { value: Number.NaN }],
  ScrollView: [{ children: items }, {}],
  Select: [{ items }, { items: [] }],
  Slider: [{ value: 5 }, { min: 0, max: 0 }],
  Sparkline: [{ values: [1, 2, 3] }, { values: [] }],
  Spinner: [{ label: '日本語' }, {}],
  Table: [
    { items, columns },
    { items: [], columns: [] },
  ],
  Tabs: [{ items }, { items: [] }],
  TextArea: [{ value: items.join('\n') }, {}],
  TextInput: [{ value: items.join() }, {}],
};
const PASSIVE = ['Dialog', 'KeyHelp', 'ProgressBar', 'Sparkline', 'Spinner'];
const cells = (screen) => screen.lines().flatMap((_, y) => Array.from({ length: 20 }, (_, x) => screen.cell(x, y)));

describe.each(Object.entries(widgets).filter(([name]) => name in SAMPLES))('%s', (name, Widget) => {
  const [full, empty] = SAMPLES[name];

  test('hands layout props and autofocus to its root', () => {
    const { world } = show(<Widget {...full} name="it" x={2} y={1} width={9} height={4} border autofocus />).app;
    expect(world.get(world.find('it'), Bounds)).toEqual({ x: 2, y: 1, width: 9, height: 4 });
    if (name !== 'Dialog') expect(world.inject(Focus).current).toBe(world.find('it'));
  });

  test("the app's onKey and onMouse hear first, and can keep an event from it", () => {
    const heard = [];
    const hear = (event) => heard.push(event.code ?? `${event.action} ${event.localX},${event.localY}`) > 0;
    const screen = show(<Widget {...full} x={2} y={1} width={9} height={3} onKey={hear} onMouse={hear} autofocus />);
    const before = cells(screen);
    screen.press('down', 'right', 'space', 'x').click(6, 2);
    expect(heard.filter((event) => !event.startsWith('enter'))).toEqual([
      ...['down', 'right', 'space', 'x'],
      ...['press 4,1', 'release 4,1'],
    ]);
    expect(cells(screen).map(({ char }) => char)).toEqual(before.map(({ char }) => char));
  });

  test('works as before under handlers that consume nothing', () => {
    const [plain, watched] = [{}, { onKey() {}, onMouse() {} }].map((handlers) =>
      cells(
        show(<Widget {...full} {...handlers} width={9} height={3} autofocus />)
          .press('down', 'right', 'x')
          .click(4, 0),
      ),
    );
    expect(watched).toEqual(plain);
  });

  test('its inner views carry its name', () => {
    const { world } = show(<Widget {...full} />).app;
    const below = (entity) => world.children(entity).flatMap((child) => [child, ...below(child)]);
    const views = below(world.root).filter((entity) => world.has(entity, ViewStatus));
    expect(new Set(views.slice(1).map((entity) => world.get(entity, ViewStatus).name))).toEqual(new Set([name]));
  });

  test('an endless size is clipped', () => {
    for (const size of [{ width: Infinity }, { height: Infinity }, { width: Infinity, height: Infinity }]) {
      const screen = show(<Widget {...full} {...size} autofocus />).press('end', 'right', 'enter', 'x');
      expect(entityCount(screen.app.world)).toBeLessThan(100);
    }
  });

  test('stays inside any size, with and without data, whatever the user does', () => {
    for (const props of [full, empty]) {
      for (const [width, height] of [
        [0, 0],
        [1, 1],
        [0, 3],
        [7, 0],
        [2, 2],
        [9, 3],
      ]) {
        const screen = show(
          <Widget {...props} {...{ width, height }} x={0} y={0} border={false} padding={0} autofocus />,
        );
        screen
          .press('down', 'end', 'pageup', 'right', 'left', 'space', 'enter', 'a', 'home')
          .click(0, 0)
          .mouse('wheel', 0, 0);
        screen.press('escape').resize(0, 0).press('down').resize(20, 6);
        const outside = cells(screen).filter((_, at) => at % 20 >= width || at >= 20 * height);
        expect(
          outside
            .map(({ char }) => char)
            .join('')
            .trim(),
        ).toBe('');
      }
    }
  });

  test('takes its colours from the theme, as that changes', () => {
    const screen = show(<Widget {...full} autofocus />);
    const uses = (theme) =>
      cells(screen).some(({ fg, bg }) => Object.values(theme).some((color) => [fg, bg].includes(Color.from(color))));
    expect([uses(darkTheme), uses(lightTheme)]).toEqual([true, false]);
    screen.app.world.inject(Theme).set(lightTheme);
    screen.step();
    expect([uses(darkTheme), uses(lightTheme)]).toEqual([false, true]);
  });

  if (PASSIVE.includes(name)) return;
  test('shows the focus without colour, and then comes to rest', () => {
    for (const props of [full, empty]) {
      const screen = show(<Widget {...props} />);
      const look = () => [screen.text(), cells(screen).map((cell) => cell.inverse), screen.cursor];
      const before = look();
      screen.press('tab');
      expect(look()).not.toEqual(before);
      expect([screen.step().app.runner.busy, screen.app.runner.wait]).toEqual([false, Infinity]);
    }
  });
});
