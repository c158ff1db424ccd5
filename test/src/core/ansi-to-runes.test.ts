import fc from 'fast-check';
import { ansiToRunes, createApp, TextContent, text, textWidth } from 'runeframe';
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

test('rewritten lines give the cells that a terminal shows for them', async () => {
  const csi = (...finals) => finals.map((final) => `\x1b[${final}`);
  const piece = fc.oneof(
    fc.constantFrom('a', 'word ', '中', '文字', '🚀', 'e\u0301', '1/3'),
    fc.constantFrom(
      '\r',
      '\r',
      '\b',
      '\t',
      '\n',
      '\r\n',
      ...csi('K', '0K', '1K', '2K', 'G', '4G', 'C', '3C', 'D', '2D'),
    ),
    fc.constantFrom(
      ...csi('X', '3X', 'P', '2P', '@', '2@', 'A', '2F', 'J', 'm', '1m', '4m', '7m', '31m', '44m', '49m'),
    ),
  );
  const [width, height] = [130, 16];
  const tty = emulator(width, height);
  // As the terminal's driver does.
  tty.term.options.convertEol = true;
  const ours = drive(createApp(text('', { name: 'output' })), { width, height });
  const { world } = ours.app;
  const property = fc.asyncProperty(fc.array(piece, { maxLength: 15, size: 'max' }), async (pieces) => {
    const output = pieces.join('');
    tty.term.write(`\x1bc${output}`);
    await tty.settled();
    const converted = ansiToRunes(output);
    world.set(world.find('output'), TextContent, { content: converted });
    expect(ours.step().lines()).toEqual(tty.lines());
    // An erasure's background runs to the terminal's edge, which text does not have.
    for (const [y, line] of String(converted).split('\n').entries()) {
      // An insertion inside a wide glyph leaves xterm.js with a stray half of it, which draws nothing.
      const stray = (x) => tty.cell(x, y).char === '' && (x === 0 || textWidth(tty.cell(x - 1, y).char) < 2);
      const row = (screen) =>
        picture({ cell: (x) => (stray(x) ? { char: '' } : screen.cell(x, y)) }, textWidth(line), 1);
      expect(row(ours)).toEqual(row(tty));
    }
  });
  await fc.assert(property, runs(300));
});

test.each([
  ['1/3\r2/3\r3/3\r\nok', '3/3\nok'],
  ['fetching 99%\r\x1b[Kdone', 'done'],
  ['a: 1%\nb: 1%\n\x1b[2Aa: 9%\nb: 7%\n', 'a: 9%\nb: 7%\n'],
  ['a\nb\x1b[1A\x1b[5Bc', 'a\nbc'],
  ['at \x1b710%\x1b899%', 'at 99%'],
  ['N\bNA\bA', 'NA'],
  ['a\tb\r\n', 'a\tb\n'],
  ['\x1b[31mcafe\x1b[m\u0301!\rC', 'Cafe\u0301!'],
])('%j shows as %j', (output, shown) => {
  expect(String(ansiToRunes(output))).toBe(shown);
});

test('a link is kept, also past a reset of the style', () => {
  const output = 'a\x1b]8;id=1;https://example.com/?a;b\x1b\\\x1b[1mb\x1b[mc\x1b]8;;\x07d';
  const screen = drive(createApp(text(ansiToRunes(output))));
  const url = 'https://example.com/?a;b';
  expect([0, 1, 2, 3].map((x) => screen.cell(x, 0).link || '')).toEqual(['', url, url, '']);
});

test('a move far to the right makes a short line', () => {
  expect(String(ansiToRunes('\x1b[999999999999Cx\x1b[999999999@\x1b[999999999X')).length).toBe(1025);
});

test.each([
  ['moves and clears', 'a\x1b[2J\x1b[1;1H\x1b[?25lb'],
  ['a title', 'a\x1b]0;title\x07b'],
  ['a link', '\x1b]8;;https://example.com\x1b\\a\x1b]8;;\x1b\\b'],
  ['a device string', 'a\x1bPq#0\x1b\\b'],
  ['short escapes and controls', 'a\x1b(B\x1bc\x07\0\x9b2Jb'],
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

test.each(['\x1b]', '\x1b[', '\x1b[1;', '\x1b[1mx', '\x1b]x\n', 'x\b', 'x\x1b[1K', '\rx\x1b[9@'])(
  '200,000 times %j does not hang it',
  (piece) => {
    expect(String(ansiToRunes(`${piece.repeat(200_000)}\x1b[m\nend`))).toMatch(/\nend$/);
  },
);
