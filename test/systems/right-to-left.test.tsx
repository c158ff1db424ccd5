import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { createApp, runes, terminal, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { List, TextArea, TextInput, TextView } from 'runeframe/widgets';
import { expect, test } from 'vitest';
import { runs } from '../support/arbitraries.ts';

// Rows are compared by code point: an editor would turn them round again.
const [A, B, G, D, H, V] = [...'אבגדהו'];
const points = (...codes) => String.fromCodePoint(...codes);
const shown = (root, width = 20) => drive(createApp(root), { width, height: 6 });

test.each([
  ['a word', `${A}${B}${G}`, `${G}${B}${A}`],
  ['a sentence, with its mark at the left', `${A}${B} ${G}${D}!`, `!${D}${G} ${B}${A}`],
  ['a phrase in English', `say ${A}${B} ${G}${D}!`, `say ${D}${G} ${B}${A}!`],
  ['numbers and English within', `${A} 12.5% ok ${B}`, `${B} ok 12.5% ${A}`],
  ['brackets', `${A} (${B}${G})`, `(${G}${B}) ${A}`],
  ['vowel points', `${A}\u05b8${B}`, `${B}${A}\u05b8`],
  ['wide glyphs and emoji', `${A} 🚀😀 ${B}漢字`, `漢字${B} 😀🚀 ${A}`],
  ['an astral script', points(0x1e900, 0x1e901, 33), points(33, 0x1e901, 0x1e900)],
  ['a mark that sets the direction', `\u200e${A}${B}!`, `${B}${A}!`],
  ['an isolate', `\u2068${A}${B}\u2069: 3 new`, `${B}${A}: 3 new`],
  ['an override, which does nothing', `\u202eabc ${A}`, `abc ${A}`],
  ['Arabic', points(0x628, 0x64a, 0x62a), points(0xfe96, 0xfef4, 0xfe91)],
  ['letters that join on one side', points(0x62f, 0x627, 0x631, 32, 0x628), points(0xfe8f, 32, 0xfead, 0xfe8d, 0xfea9)],
  ['Arabic with a vowel', points(0x628, 0x64e, 0x628), points(0xfe90, 0xfe91, 0x64e)],
  ['Persian with a non-joiner', points(0x645, 0x6cc, 0x200c, 0x6af, 0x648), points(0xfeee, 0xfb94, 0xfbfd, 0xfee3)],
])('%s reads rightly', (_, given, row) => {
  expect(shown(text(given)).text()).toBe(row);
});

test('a paragraph is wrapped first, and its rows start at the right', () => {
  const sentence = `${A}${B} ${G}${D} ok ${H}${V}. ${A}`;
  expect(shown(text(sentence, { wrap: 'word', width: 6 })).text()).toBe(` ${D}${G} ${B}${A}\n.${V}${H} ok\n     ${A}`);
  expect(shown(text(sentence, { wrap: 'ellipsis', width: 5 })).text()).toBe(`…${G} ${B}${A}`);
});

test('styles go with their letters', () => {
  const screen = shown(text(runes(A).fg('red').add(B, runes(G).bold())));
  expect([screen.cell(0, 0).bold, screen.cell(2, 0).fg]).toEqual([true, shown(text('x', { fg: 'red' })).cell(0, 0).fg]);
});

test('a list keeps its marker at the left', () => {
  expect(shown(<List items={[`${A}${B}!`, `${G}${D}`]} autofocus />).text()).toMatch(
    new RegExp(`^\\S? *!${B}${A}\\n +${D}${G}$`),
  );
});

test('a field is typed into from the right, and keeps the logical order', () => {
  let value = '';
  const screen = shown(<TextInput width={10} onChange={(text) => (value = text)} autofocus />).type(`${A}${B}${G}`);
  expect([screen.text(), screen.cursor.x]).toEqual([`      ${G}${B}${A}`, 6]);
  screen.press('right').type(D);
  expect([value, screen.cursor.x]).toEqual([`${A}${B}${D}${G}`, 6]);
  screen.press('home', 'shift+left', 'shift+left', 'ctrl+x');
  expect([screen.effects.at(-1), screen.cursor.x]).toEqual([{ type: 'copy', text: `${A}${B}` }, 9]);
  screen.click(0, 0).type('12');
  expect([value, screen.text(), screen.cursor.x]).toEqual([`${D}${G}12`, `     12${G}${D}`, 7]);
});

test('a click on the caret, in text of one direction, leaves it where it is', () => {
  const words = fc.array(fc.constantFrom(A, B, `${G}\u05b8`, 'ب', ' ', '🚀'), { maxLength: 30 });
  const property = fc.property(words, fc.nat(30), fc.boolean(), (letters, back, isArea) => {
    const Field = isArea ? TextArea : TextInput;
    const typed = (clicks) => {
      let value = '';
      const screen = shown(<Field width={12} onChange={(text) => (value = text)} autofocus />);
      screen.paste(`${A}${letters.join('')}${B}`).press(...Array(back).fill('ctrl+b'));
      if (clicks) screen.click(screen.cursor.x, screen.cursor.y);
      screen.type('#');
      return value;
    };
    expect(typed(true)).toBe(typed(false));
  });
  fc.assert(property, runs(60));
});

test('each row of an area goes by its paragraph, though it starts with English', () => {
  const screen = shown(<TextArea width={8} value={`${A}${B} ${G}${D} ok ${H}!\nno ${A}${B}`} />);
  expect(screen.text()).toBe(`  ${D}${G} ${B}${A}\n  !${H} ok\nno ${B}${A}`);
});

test('a text view is searched and copied in the logical order, with its numbers at the left', () => {
  const screen = shown(<TextView content={`${A}${B} ${G}${D}${H}`} lineNumbers width={12} height={2} autofocus />);
  const [row] = screen.lines();
  expect(row).toMatch(new RegExp(`^ *1 +${H}${D}${G} ${B}${A}`));
  screen.mouse('press', row.indexOf(B), 0).mouse('drag', row.indexOf(D), 0).mouse('release', row.indexOf(D), 0);
  expect(screen.effects.at(-1).text).toContain(`${G}${D}`);
  screen.press('/').type(`${G}${D}`).press('enter');
  expect([H, D, G].map((letter) => screen.cell(row.indexOf(letter), 0).underline)).toEqual([false, true, true]);
});

async function sent(env, isTTY = true) {
  const output = Object.assign(new PassThrough(), { isTTY, columns: 20, rows: 2 });
  const app = createApp(text(`${A}${B} ${G}${D}!`)).start(terminal({ input: new PassThrough(), output, env }));
  app.step();
  await app.stop();
  return String(output.read());
}

test('a terminal that reorders is told not to, or is sent what it will turn back; a pipe gets the logical order', async () => {
  expect(await sent({ TERM: 'xterm-256color' })).toMatch(new RegExp(`\\[8l.*!${D}.*${G}.*${B}.*${A}.*\\[8h`));
  const letters = async (env) => (await sent(env)).match(/\p{Script=Hebrew}/gu).join('');
  expect(await letters({ TERM: 'xterm-kitty' })).toBe(`${G}${D}${A}${B}`);
  expect(await letters({ TERM: 'xterm', KONSOLE_VERSION: '1' })).toBe(`${A}${B}${G}${D}`);
  expect(await sent({}, false)).toBe(`${A}${B} ${G}${D}!\n`);
});
