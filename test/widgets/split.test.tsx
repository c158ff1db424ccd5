import { Button, List, Split } from 'runeframe/widgets';
import { expect, test, vi } from 'vitest';
import { show } from './show.ts';

const split = (props = {}, width = 21, height = 3) =>
  show(
    <Split height={height} {...props}>
      <List items={['left']} border />
      <List items={['right']} border />
    </Split>,
    width,
    height,
  );
const divider = (screen) => screen.lines()[0].indexOf('│');

test('each child fills its pane, at any size of the screen', () => {
  const screen = split();
  expect(screen.lines()).toEqual(['┌────────┐│┌────────┐', '│› left  │││› right │', '└────────┘│└────────┘']);
  expect(divider(screen.resize(41, 3))).toBe(20);
});

test('keys move the divider within its limits', () => {
  const screen = split({ min: [2, 5] }).press('tab', 'tab');
  const places = ['left', 'pagedown', 'home', 'left', 'end'].map((key) => divider(screen.press(key)));
  expect(places).toEqual([9, 11, 2, 2, 15]);
});

test('from inside a pane only Alt with an arrow moves it', () => {
  const screen = split().press('tab');
  expect(divider(screen.press('right', 'home'))).toBe(10);
  expect(divider(screen.press('alt+right', 'alt+right'))).toBe(12);
});

test('the mouse drags it, also when it cannot take the focus', () => {
  const screen = split({ focusable: false }).mouse('press', 10, 1);
  expect([14, 6, 0].map((x) => divider(screen.mouse('drag', x, 2)))).toEqual([14, 6, 3]);
  expect(divider(screen.mouse('release', 0, 2).mouse('move', 9, 1))).toBe(3);
});

test('an app that owns the value can refuse a move', () => {
  const onChange = vi.fn();
  const screen = split({ value: 0.25, onChange, autofocus: true }).press('right');
  expect(onChange).toHaveBeenCalledExactlyOnceWith(0.3);
  expect(divider(screen)).toBe(5);
});

test('splits nest, and each divider moves alone', () => {
  const screen = show(
    <Split height={9}>
      {'a'}
      <Split direction="vertical" autofocus min={1}>
        <text>b</text>
        <text>c</text>
      </Split>
    </Split>,
    21,
    9,
  );
  expect(screen.press('up', 'right').locate('c')).toEqual({ x: 11, y: 4 });
  expect(screen.mouse('press', 15, 3).mouse('drag', 2, 6).locate('c')).toEqual({ x: 11, y: 7 });
});

test('one pane alone has all the room, and other counts are refused', () => {
  const screen = show(
    <Split height={1}>
      {false}
      <Button label="b" />
    </Split>,
    9,
    1,
  );
  expect(screen.text()).toBe('  [ b ]');
  expect(() => show(<Split>{'a'}</Split>)).toThrow('A Split needs two children');
  expect(() => split({ direction: 'row' })).toThrow('The prop "direction" is "row"');
});
