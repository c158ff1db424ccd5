import { createApp, state, Timers } from 'runeframe';
import { drive } from 'runeframe/testing';
import { Button, Checkbox, Dialog, List, TextArea, TextInput } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { LineBreaker } from '../../src/core/line-breaker.ts';
import { show } from './show.ts';

/** A field whose value the app keeps, after passing it through `alter`. */
function field(Widget, first, alter = (text, _old) => text, props = {}) {
  const Value = state('Value', () => first);
  const screen = show((ctx) => {
    const value = ctx.inject(Value);
    const onChange = (next) => value.set(alter(next, value.get()));
    return <Widget autofocus width={20} value={value.get()} onChange={onChange} {...props} />;
  });
  return Object.assign(screen, { value: screen.app.world.inject(Value) });
}

describe.each([
  ['TextInput', TextInput],
  ['TextArea', TextArea],
])('%s', (_, Widget) => {
  test('a value that the app cuts short is still the same edit', () => {
    const screen = field(Widget, 'abcd', (text) => text.slice(0, 4));
    expect(screen.press('home').type('XY').text()).toBe('XYab');
    expect([screen.press('ctrl+z').text(), screen.press('alt+z').text()]).toEqual(['abcd', 'XYab']);
  });

  test('so is one that it cuts far from the caret', () => {
    const long = Array.from({ length: 400 }, (_, index) => index).join();
    const screen = field(Widget, long, (text) => text.slice(0, long.length));
    expect(screen.press('ctrl+home', 'right', 'right').type('XY').value.get()).toBe(`0,XY${long.slice(2, -2)}`);
  });

  test('and one that it formats on both sides of the caret', () => {
    const group = (text) => text.replaceAll(',', '').replace(/\B(?=(\d{3})+$)/g, ',');
    const screen = field(Widget, '123,456', group).press('home', 'right', 'right');
    expect(screen.type('789').text()).toBe('127,893,456');
  });

  test('a refused key leaves the caret, the selection and the history as they were', () => {
    const screen = field(Widget, '', (text, old) => (/\d/.test(text) ? old : text)).type('one two');
    expect(screen.press('home', 'shift+right').type('1O').text()).toBe('One two');
    expect(screen.press('ctrl+z', 'ctrl+z').text()).toBe('one');
  });

  test('a value that comes back a moment later keeps the caret and the history', () => {
    const Value = state('Value', () => 'ad');
    const screen = show((ctx) => {
      const value = ctx.inject(Value);
      const onChange = (text) => ctx.world.inject(Timers).after(0.05, () => value.set(text));
      return <Widget value={value.get()} onChange={onChange} autofocus />;
    });
    screen.press('end', 'left').type('b').advance(0.1).type('c').advance(0.1);
    expect([screen.text(), screen.press('ctrl+z').advance(0.1).text()]).toEqual(['abcd', 'ad']);
  });

  test('the caret stays with its text when the app adds to either end', () => {
    const screen = field(Widget, 'ad').press('end', 'left');
    screen.value.set('ad end');
    screen.step().type('b').value.set('start abd end');
    expect(screen.step().type('c').text()).toBe('start abcd end');
  });

  test.each([
    ['end ctrl+w ctrl+w ctrl+y', 'red green blue'],
    ['home alt+d alt+d end ctrl+y', ' bluered green'],
    ['end alt+b ctrl+k ctrl+u ctrl+y', 'red green blue'],
    ['end ctrl+w left ctrl+w ctrl+y', 'red green '],
  ])('cuts in a row are put back as one: %s', (keys, expected) => {
    const screen = field(Widget, 'red green blue').press(...keys.split(' '));
    expect(screen.value.get()).toBe(expected);
  });

  test.each([
    ['勇者sword', 'end ctrl+w', '勇者'],
    ['sword勇者', 'home alt+d', '勇者'],
    ['今天下雨', 'end ctrl+w', '今天'],
    ["it isn't", 'end ctrl+w', 'it '],
    [`a ${'x'.repeat(700)}${' '.repeat(300)}`, 'end ctrl+w', 'a '],
    [`${'😀'.repeat(200)} ${'x'.repeat(255)} b`, 'home alt+d', ' b'],
  ])('words are those of Unicode: case %#', (text, keys, expected) => {
    const screen = field(Widget, text).press(...keys.split(' '));
    expect(screen.value.get()).toBe(expected);
  });
});

test.each(['今天下雨，明天晴。', 'a well-known one', 'use --force', 'ภาษาไทยง่าย'])(
  'a TextArea breaks %j as a text node does, with a cell to spare for the caret',
  (value) => {
    const node = show(<text width={8} wrap="word" children={value} />);
    expect(show(<TextArea value={value} width={9} />).text()).toBe(node.text());
  },
);

test('a TextArea that is typed in has the rows of one that is given the text', () => {
  const value = '今天下雨，明天晴。 a well-known\tword（好）'.repeat(8);
  const size = { width: 17, height: 30 };
  const [typed, given] = ['', value].map((first) => show(<TextArea value={first} {...size} autofocus />, 20, 30));
  for (const char of value) typed.paste(char);
  expect(typed.text()).toBe(given.text());
});

test('a key in a long paragraph wraps only the text near the caret', () => {
  const area = field(TextArea, '文'.repeat(3500)).press('ctrl+end');
  const broken = vi.spyOn(LineBreaker.prototype, 'run');
  area.type('字'.repeat(100));
  const cells = broken.mock.contexts.reduce((sum, { end, start }) => sum + end - start, 0);
  broken.mockRestore();
  expect(cells).toBeGreaterThan(0);
  expect(cells / 100).toBeLessThan(300);
});

const fail = async () => {
  throw new Error('no disk');
};

test.each([
  ['onPress', <Button label="Save" onPress={fail} autofocus />, 'enter'],
  ['onChange', <Checkbox onChange={fail} autofocus />, 'enter'],
  ['onSelect', <List items={['a']} onSelect={fail} autofocus />, 'enter'],
  ['onKey', <List items={['a', 'b']} onKey={fail} autofocus />, 'down'],
  ['onSubmit', <TextInput onSubmit={fail} autofocus />, 'enter'],
  ['onClose', <Dialog onClose={fail} />, 'escape'],
])('an async %s that rejects ends the app, as a task does', async (prop, widget, key) => {
  const { app } = drive(createApp(<vstack>{widget}</vstack>)).press(key);
  await vi.waitFor(() => expect(app.running).toBe(false));
  await expect(app.stop()).rejects.toThrow(new RegExp(`${prop} failed.*no disk`));
});
