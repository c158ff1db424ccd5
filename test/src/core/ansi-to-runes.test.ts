import fc from 'fast-check';
import { ansiToRunes, createApp, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.ts';
import { emulator, picture } from '../../support/emulator.ts';

test('styled output gives the cells that a terminal shows for it', async () => {
  const code = fc.constantFrom(
    ...['', '0', '1', '2', '3', '4', '7', '9', '22', '23', '24', '27', '29', '31', '39', '44', '49', '92', '105'],
    ...['38;5;196', '48;5;17', '38;2;1;2;3', '48:2::4:5:6', '38:5:99', '58;2;1;1;1'],
  );
  const piece = fc.tuple(fc.array(code, { maxLength: 3 }), fc.constantFrom('a', '中', 'b c'));
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 8 }), async (pieces) => {
    const output = pieces.map(([codes, word]) => `\x1b[${codes.join(';')}m${word}`).join('');
    const tty = emulator(30, 1);
    tty.term.write(output);
    await tty.settled();
    const ours = drive(createApp(text(ansiToRunes(output))), { width: 30, height: 1 });
    expect(picture(ours, 30, 1)).toEqual(picture(tty, 30, 1));
  });
  await fc.assert(property, runs(100));
});

test.each([
  ['moves and clears', 'a\x1b[2J\x1b[1;1H\x1b[?25lb'],
  ['a title', 'a\x1b]0;title\x07b'],
  ['a link', '\x1b]8;;https://example.com\x1b\\a\x1b]8;;\x1b\\b'],
  ['a device string', 'a\x1bPq#0\x1b\\b'],
  ['short escapes and controls', 'a\x1b(B\x1bc\x07\r\0\x9b2Jb'],
  ['a sequence that breaks off', 'ab\x1b[38;5'],
])('it drops %s', (_, output) => {
  expect(String(ansiToRunes(output))).toBe('ab');
});

test('any input gives text without controls', () => {
  const piece = fc.oneof(
    fc.constantFrom('\x1b', '\x1b[', '\x1b]', '\x1bP', '\x9b', '\x07', '\x1b\\', ...';:m?\n\t'),
    fc.nat(300).map(String),
    fc.string({ unit: 'binary', maxLength: 3 }),
  );
  const property = fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
    expect(String(ansiToRunes(pieces.join('')))).not.toMatch(/[^\P{Cc}\n\t]/u);
  });
  fc.assert(property, runs(1000));
});

test.each(['\x1b]', '\x1b[', '\x1b[1;', '\x1b[1mx', '\x1b]x\n'])('200,000 times %j does not hang it', (piece) => {
  expect(String(ansiToRunes(`${piece.repeat(200_000)}\x1b[m\nend`))).toMatch(/\nend$/);
});
