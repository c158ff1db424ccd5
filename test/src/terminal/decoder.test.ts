import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { Decoder, MAX_SEQUENCE_BYTES } from '../../../src/backends/ansi/decoder.ts';
import { MAX_PASTE_BYTES } from '../../../src/backends/ansi/paste-buffer.ts';
import { isKey, isKeyCode } from '../../../src/core/keys.ts';
import { runs } from '../../support/arbitraries.ts';

/** All that comes of these reads, followed by silence. */
function decode(...reads) {
  const results = [];
  const add = (result) => results.push(result);
  const decoder = new Decoder({ event: add, reply: add, refuse: (message) => add({ type: 'refused', message }) });
  for (const read of reads) decoder.write(Buffer.from(read));
  decoder.flush();
  return results;
}

function name(event) {
  if (event.type !== 'key') return event.type;
  const held = ['control', 'alt', 'shift', 'super', 'hyper', 'meta'].filter((modifier) => event[modifier]);
  return [...held, event.code].join('+').replace('control', 'ctrl');
}
const names = (...reads) => decode(...reads).map(name);

const KEYS = {
  'any terminal': {
    a: 'a',
    A: 'shift+a',
    ' ': 'space',
    '?': '?',
    é: 'é',
    Ж: 'shift+ж',
    中: '中',
    '🚀': '🚀',
    '\r': 'enter',
    '\n': 'enter',
    '\t': 'tab',
    '\x7f': 'backspace',
    '\b': 'backspace',
    '\0': 'ctrl+space',
    '\x03': 'ctrl+c',
    '\x1c': 'ctrl+\\',
    '\x1f': 'ctrl+_',
    '\x1b': 'escape',
    '\x1b\x1b': 'alt+escape',
    '\x1bx': 'alt+x',
    '\x1bé': 'alt+é',
    '\x1bO': 'alt+shift+o',
    '\x1bP': 'alt+shift+p',
    '\x1b[': 'alt+[',
    '\x1b]': 'alt+]',
    '\x1b\r': 'alt+enter',
    '\x1b\x7f': 'alt+backspace',
    '\x1b\x01': 'ctrl+alt+a',
  },
  xterm: {
    '\x1b[A': 'up',
    '\x1bOB': 'down',
    '\x1b[1;5C': 'ctrl+right',
    '\x1b[1;4D': 'alt+shift+left',
    '\x1bOH': 'home',
    '\x1b[F': 'end',
    '\x1b[E': 'begin',
    '\x1b[Z': 'shift+tab',
    '\x1bOP': 'f1',
    '\x1b[1;2R': 'shift+f3',
    '\x1bO5S': 'ctrl+f4',
    '\x1b[15~': 'f5',
    '\x1b[24;6~': 'ctrl+shift+f12',
    '\x1b[3;3~': 'alt+delete',
    '\x1bOM': 'enter',
    '\x1bOk': '+',
    '\x1bOy': '9',
  },
  modifyOtherKeys: {
    '\x1b[27;2;13~': 'shift+enter',
    '\x1b[27;5;9~': 'ctrl+tab',
    '\x1b[27;5;49~': 'ctrl+1',
    '\x1b[27;6;65~': 'ctrl+shift+a',
    '\x1b[27;6;33~': 'ctrl+!',
  },
  rxvt: {
    '\x1b[a': 'shift+up',
    '\x1bOd': 'ctrl+left',
    '\x1b\x1b[A': 'alt+up',
    '\x1b[7~': 'home',
    '\x1b[8^': 'ctrl+end',
    '\x1b[3$': 'shift+delete',
    '\x1b[5@': 'ctrl+shift+pageup',
    '\x1b[11~': 'f1',
    '\x1b[34~': 'f20',
  },
  'the Linux console, screen and tmux': {
    '\x1b[[A': 'f1',
    '\x1b[[E': 'f5',
    '\x1b[1~': 'home',
    '\x1b[4~': 'end',
    '\x1b[G': 'begin',
    '\x1b[13;2u': 'shift+enter',
  },
  kitty: {
    '\x1b[27u': 'escape',
    '\x1b[32;2u': 'shift+space',
    '\x1b[105;5u': 'ctrl+i',
    '\x1b[97;64u': 'ctrl+alt+shift+super+hyper+meta+a',
    '\x1b[97;9u': 'super+a',
    '\x1b[97;17u': 'hyper+a',
    '\x1b[97;33u': 'meta+a',
    '\x1b[47:63;2;63u': '?',
    '\x1b[47:63;4u': 'alt+?',
    '\x1b[1;129A': 'up',
    '\x1b[13~': 'f3',
    '\x1b[57398u': 'f35',
    '\x1b[57399;129u': '0',
    '\x1b[57414u': 'enter',
    '\x1b[57417u': 'left',
    '\x1b[57426u': 'delete',
    '\x1b[1094::119;;1094u': 'w',
  },
};

describe.each(Object.entries(KEYS))('the keys of %s', (_, keys) => {
  test.each(Object.entries(keys).map(([bytes, chord]) => [chord, bytes]))(
    '%s is %j, split at any byte',
    (chord, text) => {
      const bytes = Buffer.from(text);
      for (let at = 0; at < bytes.length; at++)
        expect(names(bytes.subarray(0, at), bytes.subarray(at))).toEqual([chord]);
      expect(isKey(decode(text)[0], chord)).toBe(true);
    },
  );
});

test('several keys in one read come in order', () => {
  expect(names('\x1b[B\x1b[B\x1b[B\r')).toEqual(['down', 'down', 'down', 'enter']);
});

test('Escape just before a report stays Escape', () => {
  expect(names('\x1b\x1b[<0;1;1M\x1b\x1b[?62c\x1b\x1b[1;5A')).toEqual([
    'escape',
    'mouse',
    'escape',
    'attributes',
    'escape',
    'ctrl+up',
  ]);
});

test.each([
  ['Caps Lock', '\x1b[99;69u'],
  ['Caps Lock and Num Lock', '\x1b[99;197u'],
  ['Caps Lock under modifyOtherKeys', '\x1b[27;5;67~'],
  ['a Russian layout', '\x1b[1089::99;5u'],
  ['a Russian layout without the base key', '\x1b[1089;5u'],
  ['a Greek layout under modifyOtherKeys', '\x1b[27;5;968~'],
  ['a Dvorak layout', '\x1b[99::105;5u'],
])('ctrl+c is recognised with %s', (_, bytes) => {
  expect(isKey(decode(bytes)[0], 'ctrl+c')).toBe(true);
});

test.each([
  ['\x1b[97;1:2u', { code: 'a', char: 'a', action: 'repeat' }],
  ['\x1b[97;1:3u', { code: 'a', char: '', action: 'release' }],
  ['\x1b[97:65;2;65u', { code: 'a', char: 'A', shift: true }],
  ['\x1b[97;65u', { code: 'a', char: 'A', shift: false }],
  ['\x1b[97;3u', { code: 'a', char: '' }],
  ['\x1b[101;;233u', { code: 'e', char: 'é' }],
  ['\x1b[0;;20013:25991u', { char: '中文' }],
  ['\x1b[1094::119;;1094u', { code: 'w', char: 'ц' }],
])('%j is %o', (bytes, key) => {
  expect(decode(bytes)).toMatchObject([key]);
});

test('a character matches by what it typed', () => {
  expect(isKey(decode('\x1b[1094::119;;1094u')[0], 'ц')).toBe(true);
  expect(isKey(decode('\x1b[97;65;65u')[0], 'A')).toBe(true);
  expect(isKey(decode('A')[0], 'a')).toBe(false);
  expect(isKey(decode(' ')[0], 'shift+space')).toBe(false);
});

test('a release has the code of its press, though Shift came up first', () => {
  expect(decode('\x1b[47:63;2;63u\x1b[57441;1:3u\x1b[47;1:3u')).toMatchObject([
    { code: '?', action: 'press' },
    { code: '?', action: 'release' },
  ]);
});

test('modifier and lock keys alone are no keys', () => {
  expect(decode('\x1b[57441;2u\x1b[57442;5u\x1b[57358;65u\x1b[57453u\x1b[57441;1:3u')).toEqual([]);
});

test.each([
  ['\x1b[<0;1;1M', { action: 'press', button: 'left', x: 0, y: 0 }],
  ['\x1b[<2;509;143m', { action: 'release', button: 'right', x: 508, y: 142 }],
  ['\x1b[<33;3;4M', { action: 'drag', button: 'middle' }],
  ['\x1b[<35;20;5M', { action: 'move', button: 'none', x: 19, y: 4 }],
  ['\x1b[<64;1;1M', { action: 'wheel', button: 'wheelup' }],
  ['\x1b[<67;1;1M', { action: 'wheel', button: 'wheelright' }],
  ['\x1b[<28;1;1M', { shift: true, alt: true, control: true }],
  [[27, 91, 77, 32, 200, 34], { action: 'press', button: 'left', x: 167, y: 1 }],
  ['\x1b[M#!!', { action: 'release', button: 'left' }],
])('the mouse report %j, split at any byte', (report, event) => {
  const bytes = Buffer.from(report);
  for (let at = 0; at < bytes.length; at++)
    expect(decode(bytes.subarray(0, at), bytes.subarray(at))).toMatchObject([{ type: 'mouse', ...event }]);
});

test('a paste is one event, whatever it holds', () => {
  expect(decode('\x1b[200~a\r', 'q\x1b[201~')).toEqual([{ type: 'paste', text: 'a\nq' }]);
  expect(decode('\x1b[200~\x03\r\n\x1b[20中\x1b\x1b[2', '01~x')).toMatchObject([
    { text: '\x03\n\x1b[20中\x1b' },
    { code: 'x' },
  ]);
});

test.each([
  '\x1b[?62;4c',
  '\x1b[?31u',
  '\x1b[0n',
  '\x1b[>1;4000;29c',
  '\x1b[?2026;2$y',
  '\x1b[4;2$y',
  '\x1b[12;40R',
  '\x1b[8;24;80t',
  '\x1b[999~',
  '\x1b[201~',
  '\x1b]11;rgb:0000/0000/0000\x07',
  '\x1b]52;c;cXE=\x1b\\',
  '\x1bP>|XTerm(390)\x1b\\',
  '\x1b_Gi=1;OK\x1b\\',
])('%j is never typed', (sequence) => {
  expect(decode(`${sequence}k`).filter(({ type }) => type === 'key')).toMatchObject([{ code: 'k', alt: false }]);
});

test('broken UTF-8 and a sequence that breaks off lose no later key', () => {
  expect(names([0xe4, 0xb8], 'a', [0xff, 0x80, 0xed, 0xa0, 0x80, 0xe0, 0x80, 0x83], 'b')).toEqual(['a', 'b']);
  expect(names('\x1b[1;\x1b[A\x1b[12\r\x1b]0;never closed\x03')).toEqual(['up', 'enter', 'ctrl+c']);
});

test('a paste at the limit arrives whole; one byte more is refused, and the next key works', () => {
  const paste = (length) => decode('\x1b[200~', Buffer.alloc(length, 'q'), '\x1b[2', '01~k');
  expect(paste(MAX_PASTE_BYTES).map((event) => event.text?.length ?? event.code)).toEqual([MAX_PASTE_BYTES, 'k']);
  expect(paste(MAX_PASTE_BYTES + 1)).toMatchObject([{ message: 'A paste of over 32 MiB was ignored.' }, { code: 'k' }]);
});

test.each([
  ['\x1b[', 'A'],
  ['\x1b]', '\x07'],
])('a sequence from %j past the limit is refused, and the next key works', (start, end) => {
  expect(names(start, '1'.repeat(MAX_SEQUENCE_BYTES), end, 'k')).toEqual(['k']);
  expect(names(start, '1'.repeat(100 * MAX_SEQUENCE_BYTES), end, 'k')).toEqual(['refused', 'k']);
});

test('any bytes give valid events, and the same ones however they are split', () => {
  const piece = fc.oneof(
    fc.constantFrom(...Object.values(KEYS).flatMap(Object.keys)),
    fc.constantFrom('\x1b[', '\x1b[<', '\x1b[200~', '\x1b[201~', '\x1b\\', '\x07', ...';:uM~$?R'),
    fc.oneof(fc.nat(300), fc.nat(0x120000), fc.constant('9'.repeat(400))).map(String),
    fc.uint8Array({ maxLength: 4 }),
  );
  fc.assert(
    fc.property(fc.array(piece, { maxLength: 30, size: 'max' }), fc.array(fc.nat(200)), (pieces, cuts) => {
      const bytes = Buffer.concat(pieces.map((each) => Buffer.from(each)));
      const whole = decode(bytes);
      const edges = [0, ...cuts.sort((a, b) => a - b)];
      expect(decode(...edges.map((edge, index) => bytes.subarray(edge, edges[index + 1])))).toEqual(whole);
      expect(decode(...Array.from(bytes, (byte) => [byte]))).toEqual(whole);
      for (const event of whole) {
        if (event.type === 'key') expect([isKeyCode(event.code), /\p{Cc}/u.test(event.char)]).toEqual([true, false]);
        if (event.type === 'mouse') expect(Number.isInteger(event.x) && Number.isInteger(event.y)).toBe(true);
      }
    }),
    runs(300),
  );
});
