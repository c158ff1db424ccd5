import fc from 'fast-check';
import { createApp, runes, state } from 'runeframe';
import { drive } from 'runeframe/testing';
import { ScrollView, TextView } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { entityCount, inverse, numbered, show } from './show.ts';

const viewer = (content, props = {}, width = 20, height = 4) =>
  show(<TextView content={content} height={height} autofocus {...props} />, width, height);
const rows = (screen) => screen.lines().map((line) => line.replace(/ *[█┃│]?$/, ''));
const copies = (screen) => screen.effects.filter(({ type }) => type === 'copy').map(({ text }) => text);

/** A viewer whose props the test changes. */
function changing(first, width = 20, height = 3) {
  const Props = state('Props', () => first);
  const screen = show((ctx) => <TextView height={height} autofocus {...ctx.inject(Props).get()} />, width, height);
  const set = (props) => {
    screen.app.world.inject(Props).set({ ...first, ...props });
    return rows(screen.step());
  };
  return { screen, set };
}

describe('showing', () => {
  test('it wraps at words, keeps styles across rows, and numbers lines', () => {
    const content = runes('one two ').add(runes('three four five').fg(9), '\r\n\tsix\n');
    const screen = viewer(content, { lineNumbers: true }, 17, 5);
    expect(rows(screen)).toEqual(['1 one two three', '  four five', '2         six', '', '']);
    expect([screen.cell(10, 0).fg, screen.cell(2, 1).fg]).toEqual([9, 9]);
  });

  test('a line may have a prefix, an indent and a wrap of its own', () => {
    const lines = [
      { content: 'one two three', prefix: '* ', indent: '| ' },
      { content: 'one two three', wrap: 'none' },
    ];
    expect(rows(viewer(lines, {}, 11, 3))).toEqual(['* one two', '| three', 'one two t…']);
  });

  test('a million lines make as many entities as ten, and only those that show are read', () => {
    const at = vi.fn((index) => `line ${index}`);
    const long = viewer({ length: 1e6, at }).press('end', 'pageup');
    expect(rows(long)[0]).toBe('line 999992');
    expect(new Set(at.mock.calls.map(([index]) => index)).size).toBeLessThan(20);
    expect(entityCount(long.app.world)).toBe(entityCount(viewer(numbered(10)).app.world));
  });

  test('without a height it hugs its rows, and without text it shows its placeholder', () => {
    expect(rows(show([<TextView content={'a\nb'} />, 'next'])).slice(0, 3)).toEqual(['a', 'b', 'next']);
    expect(rows(viewer('', { placeholder: 'Nothing' }))[0]).toBe('Nothing');
  });

  test('bad props are named', () => {
    expect(() => viewer(undefined)).toThrow('The prop "content" is undefined');
    expect(() => viewer([{}])).toThrow('Line 0 is {}');
    expect(() => viewer('a', { wrap: true })).toThrow('The prop "wrap" is true');
    expect(() => viewer('a', { search: /a/ })).toThrow('The prop "search"');
  });
});

describe('scrolling', () => {
  test('keys, the wheel and the bar move by rows, also inside one long line', () => {
    const screen = viewer(numbered(50).join(' '), {}, 9);
    const tops = ['down', 'pagedown', 'up', 'end', 'down', 'home'].map((key) => rows(screen.press(key))[0]);
    expect(tops).toEqual(['item 1', 'item 5', 'item 4', 'item 46', 'item 46', 'item 0']);
    expect(rows(screen.mouse('wheel', 1, 1))[0]).toBe('item 3');
    expect(rows(screen.mouse('press', 8, 0).mouse('drag', 8, 3))[3]).toBe('item 49');
  });

  test('sideways, a wide glyph that the edge cuts is blank, and the end can be reached', () => {
    const screen = viewer('abcdefg漢字と仮名の長い行です\nshort', { wrap: 'none' }, 11, 2);
    expect(rows(screen)).toEqual(['abcdefg漢…', 'short']);
    expect(rows(screen.press('right'))).toEqual([' 字と仮名…', '']);
    expect(rows(screen.press('right', 'right', 'right'))[0]).toBe('長い行です');
    expect(rows(screen.mouse('wheel', 1, 1, 'wheelleft').press('home'))[1]).toBe('short');
  });

  test('a resize keeps the text at the top', () => {
    const screen = viewer(numbered(50).join(' '), {}, 9).press('pagedown', 'pagedown');
    expect(rows(screen.resize(15, 4))[0]).toBe('item 8 item 9');
  });

  test('the app may own the first line, and refuse a scroll', () => {
    const onChange = vi.fn();
    const { screen, set } = changing({ content: numbered(20), value: 5, onChange });
    expect(rows(screen.press('down'))[0]).toBe('item 5');
    expect(onChange).toHaveBeenCalledExactlyOnceWith(6);
    expect([set({ value: 9 })[0], set({ value: 99 })[0], set({ value: Number.NaN })[0]]).toEqual([
      'item 9',
      'item 17',
      'item 0',
    ]);
  });

  test('it follows the end until the user scrolls up, and again from the end', () => {
    const { screen, set } = changing({ content: numbered(2), follow: true });
    expect(set({ content: numbered(9) })[2]).toBe('item 8');
    screen.press('up');
    expect(set({ content: numbered(20) })[2]).toBe('item 7');
    screen.press('end');
    expect(set({ content: numbered(30) })[2]).toBe('item 29');
    expect(set({ content: ['short'] })[0]).toBe('short');
  });

  test('lines that change in place show', () => {
    const Lines = state('Lines', () => ['a', 'b']);
    const screen = show((ctx) => <TextView content={ctx.inject(Lines).get()} />);
    screen.app.world.inject(Lines).getMut().splice(0, 1, 'x', 'y');
    expect(rows(screen.step()).slice(0, 3)).toEqual(['x', 'y', 'b']);
  });
});

describe('searching', () => {
  const text = [...numbered(20), 'a Cat (and a cat)', ...numbered(20), 'CAT'];

  test('it finds as the user types, and n and N go round', () => {
    const screen = viewer(text).type('/cat');
    expect([inverse(screen), rows(screen)[3]]).toEqual(['Cat', '/cat']);
    screen.press('enter');
    expect(['n', 'n', 'n', 'N'].map((key) => inverse(screen.press(key)))).toEqual(['cat', 'CAT', 'Cat', 'CAT']);
    expect(inverse(screen.press('escape'))).toBe('');
    expect(screen.press('q').app.running).toBe(false);
  });

  test('a capital makes case count, and signs are only signs', () => {
    expect(inverse(viewer(text).type('/CA'))).toBe('CA');
    expect(inverse(viewer(text).type('/(and'))).toBe('(and');
    expect(viewer(text).type('/.*q').text()).toContain('No match');
  });

  test('Escape while typing goes back to where it began', () => {
    const screen = viewer(text).press('down').type('/cat').press('escape');
    expect(rows(screen)).toEqual(['item 1', 'item 2', 'item 3', 'item 4']);
    expect(rows(screen.press('down'))[0]).toBe('item 2');
  });

  test('a match that streams in is found', () => {
    const { screen, set } = changing({ content: 'a', search: 'cat' });
    expect(screen.text()).toContain('No match');
    expect(set({ content: 'a cat' })[2]).toBe('/cat');
    expect(inverse(screen)).toBe('cat');
  });

  test('the app can search, and a match far to the right comes into view', () => {
    const { screen, set } = changing({ content: [...text, `${'-'.repeat(99)}end`], wrap: 'none' });
    set({ search: 'end' });
    expect(inverse(screen)).toBe('end');
  });
});

describe('selecting', () => {
  test('Shift with arrows selects by graphemes, and Ctrl+C copies once and then quits', () => {
    const onCopy = vi.fn();
    const screen = viewer('e\u0301👨‍👩‍👧\tb\x1b\nsecond line', { onCopy });
    screen.press('shift+right', 'shift+right', 'shift+right');
    expect(screen.cursor).toMatchObject({ x: 8, y: 0 });
    screen.press('shift+end', 'shift+right', 'ctrl+shift+right', 'ctrl+c');
    expect(copies(screen)).toEqual(['e\u0301👨‍👩‍👧\tb\nsecond']);
    expect(onCopy).toHaveBeenCalledOnce();
    expect(screen.press('ctrl+c').app.running).toBe(false);
  });

  test('plain arrows move the caret once it shows, and scroll again after Escape', () => {
    const screen = viewer(numbered(20)).press('shift+down', 'down', 'down', 'down', 'ctrl+right', 'right', 'shift+end');
    expect([inverse(screen), rows(screen)[3]]).toEqual(['4', 'item 4']);
    expect(rows(screen.press('escape', 'down'))[0]).toBe('item 2');
  });

  test('a ScrollView around it follows the caret, and lets its end be read', () => {
    const screen = show(
      <ScrollView height={3} focusable={false}>
        <TextView content={numbered(20)} height={8} autofocus />
      </ScrollView>,
    );
    expect(screen.press(...Array(6).fill('shift+down')).text()).toContain('item 6');
    expect(screen.press('escape', 'end').text()).toContain('item 19');
  });

  test('a selection starts at the match', () => {
    const screen = viewer(numbered(20)).type('/m 12\n').press('shift+end', 'ctrl+c');
    expect(copies(screen)).toEqual(['m 12']);
  });

  test('a drag copies without the breaks of wrapping or the line numbers, and scrolls past the edge', () => {
    const screen = viewer(['one two three four', ...numbered(9)], { lineNumbers: true }, 14, 3);
    screen.mouse('press', 7, 0).mouse('drag', 5, 1);
    expect(inverse(screen, 14)).toBe('twoth');
    screen.mouse('drag', 5, 3).mouse('release', 5, 3);
    expect(copies(screen)).toEqual(['two three four\nitem 0\nit']);
    expect(rows(screen)[2]).toBe(' 3 item 1');
  });

  test('a click copies nothing, and opens a link, as Enter on a match does', () => {
    const onLink = vi.fn();
    const screen = viewer(runes('see ').add(runes('this').link('https://example.com')), { onLink });
    screen.click('see').click('his').type('/this\n\n');
    expect(onLink.mock.calls).toEqual([['https://example.com'], ['https://example.com']]);
    expect(copies(screen)).toEqual([]);
  });

  test('any text at any width can be scrolled through whole, and copied as it was given', () => {
    const piece = fc.constantFrom('a', 'word', ' ', '\t', '\n', '漢', '😀', 'e\u0301');
    const texts = fc.array(piece, { maxLength: 30 }).map((pieces) => `<${pieces.join('')}>`);
    const holds = (content, width, wrap) => {
      const app = createApp(<TextView content={content} wrap={wrap} autofocus />);
      const screen = drive(app, { width, height: 1 });
      let seen = '';
      for (let row = 0; row < 400 && !seen.includes('>'); row++) {
        seen += rows(screen)[0];
        screen.press('down');
      }
      expect(seen.replace(/\s/g, '')).toBe(content.replace(/\s/g, ''));
      expect(copies(screen.press('ctrl+a', 'ctrl+c'))).toEqual([content]);
    };
    const property = fc.property(texts, fc.integer({ min: 3, max: 12 }), fc.constantFrom('word', 'char'), holds);
    fc.assert(property, { seed: 1, numRuns: 40 });
  });
});
