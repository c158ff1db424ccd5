import fc from 'fast-check';
import { createApp, graphemes, Input, state } from 'runeframe';
import { TextArea, TextInput } from 'runeframe/widgets';
import { describe, expect, test, vi } from 'vitest';
import { TextBuffer } from '../../kits/widgets/text/text-buffer.ts';
import { runs } from '../support/arbitraries.ts';
import { emulator } from '../support/emulator.ts';
import { inverse, show } from './show.ts';

/** A field whose value the app keeps. */
function field(Widget, first = '', props = {}) {
  const Value = state('Value', () => first);
  const screen = show((ctx) => {
    const value = ctx.inject(Value);
    return <Widget autofocus value={value.get()} onChange={(next) => value.set(next)} {...props} />;
  });
  return Object.assign(screen, { value: screen.app.world.inject(Value) });
}

describe('TextInput', () => {
  test('typing neither quits nor reaches the game', () => {
    const input = field(TextInput).type('qw Q!');
    expect([input.text(), input.app.running, input.app.world.inject(Input).held('w')]).toEqual(['qw Q!', true, false]);
  });

  test('loses no key of one read from a real terminal, and shows the real cursor', async () => {
    const tty = emulator(20, 2);
    const onSubmit = vi.fn();
    const app = createApp(<TextInput autofocus onSubmit={onSubmit} />).start(tty.backend());
    tty.input.write(`${'q'.repeat(500)}\x15日本x\x1b[D\x1b[200~a\x1b[31m\x1b[201~\r`);
    await vi.waitFor(() => {
      app.step();
      expect([tty.lines()[0], tty.term.buffer.active.cursorX]).toEqual(['日本a[31mx', 9]);
    }, 30_000);
    expect(onSubmit.mock.calls).toEqual([['日本a[31mx']]);
    await app.stop();
  });

  test.each([
    ['backspace', 'one two thre|'],
    ['ctrl+w', 'one two |'],
    ['alt+b alt+b ctrl+k', 'one |'],
    ['ctrl+left ctrl+u', '|three'],
    ['ctrl+a alt+d', '| two three'],
    ['home alt+f ctrl+d ctrl+f', 'onet|wo three'],
    ['ctrl+w home ctrl+y', 'three|one two '],
    ['shift+left shift+left delete', 'one two thr|'],
    ['ctrl+shift+left left', 'one two |three'],
    ['shift+home right ctrl+b', 'one two thre|e'],
    ['alt+a', '|'],
  ])('%s', (keys, expected) => {
    expect(
      field(TextInput, 'one two three')
        .press(...keys.split(' '), '|')
        .value.get(),
    ).toBe(expected);
  });

  test('edits by grapheme', () => {
    const input = field(TextInput, 'e\u0301👨‍👩‍👧🇫🇷🇩🇪日');
    expect(input.press('left', 'backspace', 'left').cursor.x).toBe(3);
    expect(input.press('backspace', 'home', 'delete').value.get()).toBe('🇫🇷日');
  });

  test('undoes a word at a time, and redoes', () => {
    const input = field(TextInput).type('one two').press('ctrl+u');
    const keys = ['ctrl+z', 'ctrl+z', 'ctrl+z', 'ctrl+z', 'alt+z', 'ctrl+shift+z'];
    expect(keys.map((key) => input.press(key).value.get())).toEqual(['one two', 'one', '', '', 'one', 'one two']);
  });

  test('selects by dragging, and Ctrl+C copies before it quits', () => {
    const input = field(TextInput, 'a日本語b').mouse('press', 1, 0).mouse('drag', 5, 3).mouse('release', 5, 3);
    expect(inverse(input)).toBe('日本');
    expect(input.press('ctrl+c').effects).toEqual([{ type: 'copy', text: '日本' }]);
    expect(input.press('ctrl+c').app.running).toBe(false);
  });

  test('scrolls to keep the caret in view', () => {
    const input = field(TextInput, '', { width: 6 }).type('abcdefghij');
    expect([input.text(), input.cursor.x]).toEqual(['fghij', 5]);
    expect(input.press('backspace', 'left').text()).toBe('efghi');
    expect([input.press('home').text(), input.cursor.x]).toEqual(['abcdef', 0]);
  });

  test('has a placeholder, and a mask that gives nothing away', () => {
    const input = field(TextInput, '', { placeholder: 'Password', mask: true });
    expect(input.text()).toBe('Password');
    expect(input.type('a 👨‍👩‍👧').press('alt+a', 'ctrl+x').text()).toBe('•••');
    expect(input.effects).toEqual([]);
  });

  test('a paste becomes one line, and accept refuses text', () => {
    expect(field(TextInput).paste('a\r\nb\tc\x07\n').value.get()).toBe('a b c');
    const digits = field(TextInput, '', { accept: (text) => /^\d*$/.test(text) });
    expect(digits.type('1a2').paste('x').text()).toBe('12');
  });

  test('the app can clear it or rewrite it as it is typed', () => {
    const Value = state('Value', () => '');
    const input = show((ctx) => {
      const value = ctx.inject(Value);
      return (
        <TextInput
          autofocus
          value={value.get()}
          onChange={(text) => value.set(text.toUpperCase())}
          onSubmit={() => value.reset()}
        />
      );
    });
    expect(input.type('old\nad').press('left').type('bc').text()).toBe('ABCD');
  });

  test('without a value, it keeps what was typed however late the app acts on it', () => {
    const late = [];
    expect(
      show(<TextInput onChange={(text) => late.push(text)} autofocus />)
        .type('abc')
        .text(),
    ).toBe('abc');
    expect(late).toEqual(['a', 'ab', 'abc']);
  });
});

describe('TextArea', () => {
  const size = { width: 10, height: 3 };

  test('wraps at words, and Up and Down keep their column', () => {
    const area = field(TextArea, '', size).type('one two three\nx\nlonger');
    expect(area.text()).toBe('three\nx\nlonger');
    expect(area.press('up', 'up', 'up').text()).toBe('one two\nthree\nx');
    expect(area.type('|').value.get()).toBe('one tw|o three\nx\nlonger');
  });

  test('selects across lines by keys and by mouse', () => {
    const area = field(TextArea, 'ab\r\ncd\nef', size);
    expect(inverse(area.press('right', 'shift+down'))).toBe('bc');
    expect(area.click(9, 0).press('delete').value.get()).toBe('abcd\nef');
    expect(area.mouse('press', 1, 0).mouse('drag', 1, 1).paste('1\n2').value.get()).toBe('a1\n2f');
  });

  test('the wheel leaves the caret, and typing comes back to it', () => {
    const area = field(TextArea, [...'abcdefgh'].join('\n'), size)
      .mouse('wheel', 0, 0)
      .mouse('wheel', 0, 0);
    expect([area.text(), area.cursor]).toEqual(['f\ng\nh', undefined]);
    expect(area.type('x').text()).toBe('xa\nb\nc');
    expect(area.press('pagedown').text()).toBe('b\nc\nd');
  });

  test('Alt+Enter submits', () => {
    const onSubmit = vi.fn();
    field(TextArea, '', { onSubmit }).type('a\nb').press('alt+enter');
    expect(onSubmit.mock.calls).toEqual([['a\nb']]);
  });

  test.each(['a line\n', 'word ', '😀'])('edits both ends of a megabyte of %j', (unit) => {
    const text = unit.repeat(1e6 / unit.length);
    const area = field(TextArea, text, size).type('<').press('ctrl+end').type('>');
    expect(area.value.get() === `<${text}>`).toBe(true);
    expect(area.lines()[area.cursor.y]).toMatch(/>$/);
  });

  test('the paragraphs of any text cover it, from whichever offset they are found', () => {
    const piece = fc.tuple(
      fc.constantFrom('x', 'ab ', '😀', 'e\u0301', '\n', 'a\r\n'),
      fc.oneof(fc.nat(3), fc.nat(6000)),
    );
    fc.assert(
      fc.property(fc.array(piece, { maxLength: 6 }), (pieces) => {
        const text = pieces.map(([unit, count]) => unit.repeat(unit.endsWith('\n') ? count % 4 : count)).join('');
        const buffer = new TextBuffer(text);
        for (let at = 0; at <= text.length; ) {
          const paragraph = buffer.paragraphAt(at);
          expect(paragraph.start).toBe(at);
          expect(buffer.paragraphAt(paragraph.next - 1)).toEqual(paragraph);
          expect(text.slice(at, paragraph.end)).not.toMatch(/^[\udc00-\udfff]|^\u0301|[\r\n]/);
          at = paragraph.next;
        }
      }),
      runs(100),
    );
  });

  test('edits across chunks equal those of a string', () => {
    const edit = fc.tuple(fc.nat(), fc.nat(20_000), fc.nat(20_000));
    fc.assert(
      fc.property(fc.array(edit), (edits) => {
        let text = '';
        const buffer = new TextBuffer(text);
        for (const [place, removed, added] of edits) {
          const from = place % (text.length + 1);
          const to = Math.min(text.length, from + removed);
          const inserted = `${place},`.repeat(added / 4);
          expect(buffer.slice(from, to) === text.slice(from, to)).toBe(true);
          buffer.replace(from, to, inserted);
          text = text.slice(0, from) + inserted + text.slice(to);
        }
        expect(buffer.text === text).toBe(true);
      }),
      runs(50),
    );
  });
});

test.each([
  ['TextInput', TextInput],
  ['TextArea', TextArea],
])('any keys keep the cursor of a %s in view, and can be undone', (_, Widget) => {
  const chords =
    'left right up down home end shift+left shift+up backspace delete ctrl+w ctrl+k ctrl+y enter space pagedown ctrl+z alt+z';
  const key = fc.constantFrom(...chords.split(' '), ...graphemes('ab日😀'));
  const first = 'some 日本語 text\twith more';
  fc.assert(
    fc.property(fc.array(key, { maxLength: 40, size: 'max' }), fc.integer({ min: 1, max: 12 }), (keys, width) => {
      const screen = field(Widget, first, { width, height: 2 });
      for (const chord of keys) {
        const { x, y } = screen.press(chord).cursor;
        expect(x < width && y < 2 && screen.value.get().isWellFormed()).toBe(true);
      }
      expect(screen.press(...keys.map(() => 'ctrl+z')).value.get()).toBe(first);
    }),
    runs(60),
  );
});
