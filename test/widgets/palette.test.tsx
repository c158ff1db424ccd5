import fc from 'fast-check';
import { Focus, state } from 'runeframe';
import { Button, CommandPalette } from 'runeframe/widgets';
import { expect, test, vi } from 'vitest';
import { inverse, numbered, show } from './show.ts';

const Open = state('Open', () => true);

function palette(items, props = {}) {
  const onSelect = vi.fn();
  function App(ctx) {
    const open = ctx.inject(Open);
    return (
      <vstack width={8} height={1}>
        <Button name="go" label="Go" onPress={() => open.set(true)} autofocus />
        {open.get() && <CommandPalette items={items} onSelect={onSelect} onClose={() => open.set(false)} {...props} />}
      </vstack>
    );
  }
  return Object.assign(show(App, 44, 14), { onSelect });
}
const listed = (screen) =>
  screen
    .lines()
    .slice(2)
    .flatMap((line) => /^│[› ] (.*?) *[│┃]*$/.exec(line)?.[1] ?? []);
const underlined = (screen, y) =>
  Array.from({ length: 44 }, (_, x) => screen.cell(x, y))
    .map(({ underline, char }) => (underline ? char : ''))
    .join('');

test('the best matches come first: the start, a word, words, inside a word, and scattered', () => {
  const best = ['Open', 'Open folder', 'Toggle option: open', 'Optional entry', 'Reopen', 'Drop a token'];
  const screen = palette([...best, 'Close'].reverse()).type('open');
  expect(listed(screen)).toEqual(best);
  expect([2, 4, 5, 7].map((y) => underlined(screen, y))).toEqual(['Open', 'open', 'Open', 'open']);
  expect(screen.cell(screen.locate('option').x, 4).underline).toBe(false);
  expect(screen.text()).toContain('6/7');
});

test('case, accents and spaces do not count, in any script', () => {
  const items = ['Éditer', 'Straße', 'ΟΔΟΣ', '設定を開く', '한글 입력', 'src/openFile.ts', '😀 smile'];
  const found = ['edit', 'strasse', 'οδος', '設開', '한ㄱ', 'open file', '😀'].map((query) =>
    listed(palette(items).type(query)),
  );
  expect(found).toEqual(items.map((item) => [item]));
  expect(listed(palette(items).type('😁'))).toEqual(['No match']);
});

test('keys choose, and the focus comes back', () => {
  const screen = palette(['Save', 'Quit', 'Quick save'], { hint: (item) => (item === 'Quit' ? 'Ctrl+Q' : undefined) });
  expect(screen.text()).toMatch(/Quit +Ctrl\+Q/);
  screen.press('down', 'down').type('q').press('up', 'enter');
  expect(screen.onSelect).toHaveBeenCalledExactlyOnceWith('Quick save', 2);
  expect(inverse(screen)).toBe('[ Go ]');
  expect(screen.press('enter').type('zz').press('enter').text()).toContain('No match');
  expect(screen.press('escape').text()).toBe('[ Go ]');
});

test('the mouse scrolls and chooses, and a click elsewhere closes it', () => {
  const screen = palette(numbered(50)).mouse('wheel', 9, 5).click('item 12');
  expect(screen.onSelect).toHaveBeenCalledExactlyOnceWith('item 12', 12);
  expect(screen.click('Go').click(3, 13).text()).toBe('[ Go ]');
});

test('the app may own the query, and hears keys first', () => {
  const onChange = vi.fn();
  const screen = palette(['ab', 'cd'], { value: 'c', onChange, onKey: (key) => key.is('escape', 'y') });
  expect(listed(screen.type('xy').press('escape'))).toEqual(['cd']);
  expect(onChange).toHaveBeenCalledExactlyOnceWith('cx');
});

test('with a transition it fades out, and gives the focus back at once', () => {
  const screen = palette(['Save'], { transition: { opacity: 0, seconds: 1, ease: 'linear' } }).advance(1);
  expect(screen.press('escape').advance(0.2).text()).toContain('Save');
  expect(screen.app.world.inject(Focus).current).toBe(screen.app.world.find('go'));
  expect(screen.advance(1).text()).toBe('[ Go ]');
});

test('a long list is read once, whatever is typed', () => {
  const label = vi.fn(String);
  const screen = palette(numbered(5000), { label });
  label.mockClear();
  expect(listed(screen.type('4999'))).toEqual(['item 4999']);
  expect(label.mock.calls.length).toBeLessThan(200);
});

test('after any typing and deleting it lists just the items that have the letters in order', () => {
  const words = fc.string({ unit: fc.constantFrom(...'abcAB-'), minLength: 1, maxLength: 7 });
  const keys = fc.array(fc.constantFrom('a', 'b', 'c', '-', 'backspace'), { maxLength: 7 });
  const holds = (items, pressed) => {
    const query = pressed.reduce((typed, key) => (key === 'backspace' ? typed.slice(0, -1) : typed + key), '');
    const wanted = items.filter((item) => new RegExp([...query].join('.*'), 'i').test(item));
    const screen = palette(items).press(...pressed);
    expect(listed(screen).sort()).toEqual(wanted.length > 0 ? wanted.sort() : ['No match']);
    for (const row of wanted.keys()) expect(underlined(screen, 2 + row).toLowerCase()).toBe(query);
  };
  fc.assert(fc.property(fc.array(words, { minLength: 1, maxLength: 9 }), keys, holds), { seed: 1, numRuns: 40 });
});

test('a label that is changed in place is found among thousands', () => {
  const Items = state('Items', () => Array.from({ length: 1500 }, (_, index) => `item ${index}`));
  const screen = show(
    (ctx) => <CommandPalette items={ctx.inject(Items).get()} onSelect={() => {}} onClose={() => {}} />,
    40,
    9,
  );
  screen.app.world.inject(Items).getMut()[700] = 'zebra crossing';
  expect(screen.step().type('zeb').text()).toContain('zebra crossing');
});
