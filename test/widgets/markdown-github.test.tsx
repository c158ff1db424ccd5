import { Color, darkTheme } from 'runeframe';
import { Markdown } from 'runeframe/markdown';
import { expect, test } from 'vitest';
import { show } from './show.ts';

const page = (content, props = {}) => show(<Markdown content={content} {...props} />, 31, 30);
const cellOf = (screen, text) => screen.cell(screen.locate(text).x, screen.locate(text).y);
const RULE = '─'.repeat(30);

test.each([
  ['claim[^1]\n\n[^1]: source', `claim[1]\n\n${RULE}\n1. source`],
  ['claim[^1]\n[^1]: a\nlazy line', `claim[1]\n\n${RULE}\n1. a lazy line`],
  [
    '[^a]: first[^c]\n[^B]: second\n\n    more\n[^c]: third\n[^d]: unused\n\n- x[^b][^a] `[^d]` [^e] y[^b]',
    `• x[1][2] [^d] [^e] y[1]\n\n${RULE}\n1. second\n\n   more\n2. first[3]\n3. third`,
  ],
  ['| a | b |\n|-|-|\n| one<br>two | c |', 'a   │ b\n────┼──\none │ c\ntwo │'],
  ['Press <kbd>Esc</kbd> <!-- x --> now', 'Press Esc now'],
  ['a\n\n<!-- x\n\ny -->\n\nb', 'a\n\nb'],
  ['<p align="center">\n  <a href="x"><img alt="logo" src="y"></a>\n</p>', '[logo]'],
  ['H<sub>2</sub>O, 10<sup>-3</sup>, 1<sup>st</sup>', 'H₂O, 10⁻³, 1st'],
  ['<div>*a* &lt;b&gt; &amp;amp; 1. `c`<br/>\n d</div>', '*a* <b> &amp; 1. `c`\nd'],
  ['<details>\n<summary>More</summary>\n\n*inside*\n\n</details>\n\nafter', '▼ More\n\ninside\n\nafter'],
  [
    '<h1>T</h1><ol start="3"><li>a<ul><li>b</ul><li>c</ol><pre>\nx\n  y\n</pre>',
    'T\n\n3. a\n   ◦ b\n4. c\n\n  x\n    y',
  ],
  ['<table><tr><th>a<th>b<tr><td><p>1<p>2</p><td>3</table>', 'a │ b\n──┼──\n1 │ 3\n2 │'],
  ['a <iframe src="x"></iframe>', 'a <iframe src="x"></iframe>'],
  ['> [!NOTE]\n> Read this.', '│ Note\n│ Read this.'],
  ['> [!NOTE] inline\n\n> [!OTHER]\n> a', '│ [!NOTE] inline\n\n│ [!OTHER] a'],
  ['\ufeff---\r\ntitle: A\r\ntags:\r\n- b\r\n\r\nc: d\r\n---\r\n# Head', 'Head'],
  ['---\nJust a heading\n---', `${RULE}\n\nJust a heading`],
  ['Pok&eacute;mon &hearts; &nope; &copy `&amp;`', 'Pokémon ♥ &nope; &copy &amp;'],
])('%j reads as on GitHub', (source, shown) => {
  expect(page(source).text()).toBe(shown);
});

test('tags give styles, and an alert has its colour', () => {
  const screen = page('<b>bold <i>*both*</i></b> plain <kbd>key</kbd>\n\n> [!CAUTION]\n> - hot');
  expect(['bold', 'both', 'plain'].map((text) => [cellOf(screen, text).bold, cellOf(screen, text).italic])).toEqual([
    [true, false],
    [true, true],
    [false, false],
  ]);
  expect(cellOf(screen, 'key').bg).toBe(Color.from(darkTheme.surface));
  for (const text of ['Caution', '│ •']) expect(cellOf(screen, text).fg).toBe(Color.from(darkTheme.danger));
});

test.each(['', '<div>'])('HTML after %j makes no link but to the web, and no escape sequence', (start) => {
  const screen = page(
    `${start}<a href="https://a.example/?x=1&amp;y">web</a> <a href="java&#115;cript:x">bad</a> <img alt="&#27;[2J" src="file:///x">`,
  );
  expect(screen.text()).toBe('web bad [␛[2J]');
  expect(['web', 'bad', '[␛'].map((text) => cellOf(screen, text).link || '')).toEqual([
    'https://a.example/?x=1&y',
    '',
    '',
  ]);
});

test.each([
  ['a table of holes', `${'|a'.repeat(3000)}\n${'|-'.repeat(3000)}\n${'|\n'.repeat(3000)}`, '|a|a|a'],
  ['asterisks', `${'*'.repeat(10_000)}a${'*'.repeat(10_000)}`, '*****'],
  ['a quote of unmarked lines', '> a\nb\n'.repeat(3000), '> a\nb'],
  ['nested HTML', '<div>'.repeat(50_000), '<div><div>'],
])('%s past the limit is plain text, and what is around it is not', (_, source, shown) => {
  const screen = page(`*before*\n\n${source}\n\n*after*`, { autofocus: true });
  expect(screen.text().replace(/ *[│┃█▐]$/gm, '')).toContain(`before\n\n${shown}`);
  expect(cellOf(screen.press('end'), 'after').italic).toBe(true);
});
