import fc from 'fast-check';
import { ansiToRunes, Color, createApp, runes, TextContent, text, textWidth, vstack } from 'runeframe';
import { wrapText } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';
import { LineBreaker } from '../../../src/core/line-breaker.ts';
import { runs, small } from '../../support/arbitraries.ts';
import { picture } from '../../support/emulator.ts';

const node = (content, width, wrap = 'word') =>
  drive(createApp(vstack({}, text(content, { width, wrap, name: 'text' }))), { width: 20, height: 40 });

const CASES = [
  ['今天下雨，明天晴。', 8, '今天下|雨，明天|晴。'],
  ['彼は「はい」と言った', 6, '彼は|「は|い」と|言った'],
  ['あいうちょっと', 8, 'あいう|ちょっと'],
  ['他说“你好”了', 5, '他说|“你|好”了'],
  ['a well-known one', 8, 'a well-|known|one'],
  ['at -5 or 1,000.50', 8, 'at -5 or|1,000.50'],
  ['ah quoi ? non', 7, 'ah|quoi ?|non'],
  ['is 10\u00a0km', 6, 'is|10\u00a0km'],
  ['a long\u200bword', 8, 'a long|word'],
  ['ab 中\u2060文', 5, 'ab|中文'],
  ['use --force', 8, 'use|--force'],
  ['run ./go now', 6, 'run|./go|now'],
  ['x.org/a/page', 9, 'x.org/a/|page'],
  ['ภาษาไทยง่าย', 6, 'ภาษา|ไทยง่าย'],
  ['abcdefgh', 3, 'abc|def|gh'],
];

test.each(CASES)('%j wraps at %i as %j', (content, width, rows) => {
  expect(node(content, width).text().replaceAll('\n', '|')).toBe(rows);
});

test('a grapheme is whole though a style ends inside it', () => {
  const accent = node(ansiToRunes('\x1b[31mcafe\x1b[m\u0301!'), 9);
  expect([accent.cell(3, 0).char, accent.cell(3, 0).fg]).toEqual(['e\u0301', Color.palette(1)]);
  expect(accent.cell(4, 0).fg).toBe(undefined);
  expect(textWidth(runes('👨\u200d').bold().add('👩\u200d', runes('👧').dim()))).toBe(2);
});

const piece = fc.constantFrom(...'a|word| |  |\n|中文|。|（|e|\u0301|🚀|-|/|?|\u200b|\u2060'.split('|'));
const string = fc.array(piece, { maxLength: 16, size: 'max' }).map((pieces) => pieces.join(''));

test('wrapText gives the rows of a text node', () => {
  const property = fc.property(string, small(12, 2), fc.constantFrom('word', 'char'), (content, width, wrap) => {
    const rows = wrapText(content, width, { wrap }).map(({ start, end }) => content.slice(start, end));
    expect(node(rows.join('\n'), width, 'none').text()).toBe(node(content, width, wrap).text());
    expect(rows.join('').replace(/[ \u200b\u2060]/g, '')).toBe(content.replace(/[ \n\u200b\u2060]/g, ''));
  });
  fc.assert(property, runs(100));
});

test('with keepSpaces it leaves nothing out, and one space at most hangs over', () => {
  const property = fc.property(string, small(12, 2), (content, width) => {
    const rows = wrapText(content, width, { keepSpaces: true }).map(({ start, end }) => content.slice(start, end));
    expect(rows.join('')).toBe(content.replaceAll('\n', ''));
    for (const row of rows) expect(textWidth(row.replace(/ (?=[^ ]*$)/, ''))).toBeLessThanOrEqual(width);
  });
  fc.assert(property, runs(300));
});

test('wrapText names bad input', () => {
  expect(() => wrapText(5, 5)).toThrow('wrapText() got 5. Give it a string.');
  expect(() => wrapText('a', Number.NaN)).toThrow('got the width NaN');
  expect(() => wrapText('\t', 5, { tabWidth: Infinity })).toThrow('tabWidth is Infinity');
});

test('a text that is changed shows what a new one does', () => {
  const step = fc.record({ cut: fc.oneof(fc.constant(0), small(9)), more: string, bold: fc.boolean() });
  const property = fc.property(fc.array(step, { maxLength: 6 }), small(9, 1), fc.boolean(), (steps, width, styled) => {
    const screen = node('', width);
    const { world } = screen.app;
    const parts = [{ text: '', bold: false }];
    for (const { cut, more, bold } of steps) {
      const last = parts.at(-1);
      last.text = [...last.text].slice(0, -cut || undefined).join('');
      if (bold === last.bold) last.text += more;
      else parts.push({ text: more, bold });
      const all = runes().add(...parts.map((part) => runes(part.text, { bold: part.bold })));
      const content = styled ? all : String(all);
      world.set(world.find('text'), TextContent, { content });
      expect(picture(screen.step(), width, 40)).toEqual(picture(node(content, width), width, 40));
    }
  });
  fc.assert(property, runs(60));
});

test.each([String, runes])('appending to 2,000 wrapped lines breaks only the last again: %o', (make) => {
  const long = 'a line that is too long for its box\n'.repeat(2000).trimEnd();
  const screen = node(make(long), 20);
  const { world } = screen.app;
  const broken = vi.spyOn(LineBreaker.prototype, 'run');
  world.set(world.find('text'), TextContent, { content: make(`${long} word`) });
  screen.step();
  expect(broken).toHaveBeenCalledTimes(1);
  broken.mockRestore();
});
