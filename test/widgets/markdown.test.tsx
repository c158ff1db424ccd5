import fc from 'fast-check';
import { Lexer } from 'marked';
import { Color, darkTheme, lightTheme, runes, state, Theme } from 'runeframe';
import { Markdown } from 'runeframe/markdown';
import { expect, onTestFinished, test, vi } from 'vitest';
import { show } from './show.ts';

const page = (content, props = {}, width = 30, height = 30) =>
  show(<Markdown content={content} {...props} />, width, height);
const cellOf = (screen, text) => screen.cell(screen.locate(text).x, screen.locate(text).y);

function streaming(props = {}, width = 30, height = 60) {
  const Source = state('Source', () => '');
  const screen = show((ctx) => <Markdown content={ctx.inject(Source).get()} {...props} />, width, height);
  return (content) => {
    screen.app.world.inject(Source).set(content);
    return screen.step();
  };
}

test('blocks are laid out, and wrapped rows hang under their bullets and bars', () => {
  const source = `# Title
Some *words* that go on
for more than a row.\\
Next &amp; &#x41;.

9. nine
10. ten, which is also rather long
    - inner
- [x] done

- [ ] to do

> A quote that is longer than a row
> - in it

---
    code\tline`;
  expect(page(source).text()).toMatchInlineSnapshot(`
    "Title

    Some words that go on for
    more than a row.
    Next & A.

     9. nine
    10. ten, which is also rather
        long
        ◦ inner

    [x] done

    [ ] to do

    │ A quote that is longer than
    │ a row
    │
    │ • in it

    ─────────────────────────────

      code    line"
  `);
});

test('emphasis, code and headings are styled, in the colours of the theme', () => {
  const screen = page('## Head\n\n**bold *both*** ~~gone~~ `a<b`');
  expect(cellOf(screen, 'both')).toMatchObject({ bold: true, italic: true });
  expect([cellOf(screen, 'gone').strike, cellOf(screen, 'a<b').bg]).toEqual([true, Color.from(darkTheme.surface)]);
  screen.app.world.inject(Theme).set(lightTheme);
  expect(cellOf(screen.step(), 'Head')).toMatchObject({ bold: true, fg: Color.from(lightTheme.accent) });
});

test('a table is aligned, and its widest column wraps', () => {
  const source = '| Name | HP | Notes |\n|-|-:|-|\n| 河童 | 5 | Lives in *rivers* and ponds |\n| Troll | 120 |';
  const screen = page(source);
  expect(screen.text()).toMatchInlineSnapshot(`
    "Name  │  HP │ Notes
    ──────┼─────┼────────────────
    河童  │   5 │ Lives in rivers
          │     │ and ponds
    Troll │ 120 │"
  `);
  expect(screen.resize(50, 9).text()).toContain('河童  │   5 │ Lives in rivers and ponds');
});

test('only links to the web are links, and relative ones too if the app follows them', () => {
  const source =
    '[web][1] <https://b.example> [near](a.md) [bad](javascript:x) [file](FILE:///a)\n\n[1]: https://a.example';
  const links = (screen) => ['web', 'https://b', 'near', 'bad', 'file'].map((text) => cellOf(screen, text).link || '');
  expect(links(page(source))).toEqual(['https://a.example', 'https://b.example', '', '', '']);
  const onLink = vi.fn();
  page(source, { onLink }).click('bad').click('near').type('/web\n\n');
  expect(onLink.mock.calls).toEqual([['a.md'], ['https://a.example']]);
});

test('scripts and control characters stay text', () => {
  const screen = page('<script>\nalert(1)\n</script>\n\na <b>b</b> \x1b[31mc&#27;\x07\u202e\n\n```\n\x1b]0;x\n```');
  expect(screen.text()).toBe('<script> alert(1) </script>\n\na b ␛[31mc␛␇\ufffd\n\n  ␛]0;x');
});

test('the highlighter colours only the blocks that show, once each', () => {
  const highlight = vi.fn((code, language) => (language === 'js' ? runes(code).fg(9) : undefined));
  const source = `\`\`\`js title\nlet a\nlet b\n\`\`\`\n\n${'```\nplain\n```\n\n'.repeat(500)}`;
  const screen = page(source, { highlight, autofocus: true }, 30, 6).press('down', 'up');
  expect([cellOf(screen, 'let b').fg, cellOf(screen, 'plain').fg === 9]).toEqual([9, false]);
  expect(highlight.mock.calls.filter(([, language]) => language === 'js')).toEqual([['let a\nlet b', 'js']]);
  expect(highlight.mock.calls.length).toBeLessThan(10);
});

test('search and copy see the text as it shows', () => {
  const screen = page(`${'filler\n\n'.repeat(40)}- a **bold** move`, { autofocus: true }, 30, 4);
  screen.type('/a bold m\n').press('shift+end', 'ctrl+c');
  expect(screen.effects.at(-1)).toEqual({ type: 'copy', text: 'a bold move' });
});

test('streamed text is followed, an open fence is code, and other text replaces it', () => {
  const send = streaming({ follow: true, height: 2 }, 30, 2);
  expect(send('a\n\nb\n\n```\n# not a heading').lines()[1]).toContain('  # not a heading');
  expect(send('other').text()).toBe('other');
  expect(send(['oth', 'er *pie']).text()).toBe('other *pie');
  expect(send(['oth', 'er *pie', 'ces*']).text()).toBe('other pieces');
  expect(send(['an', 'other']).text()).toBe('another');
});

test('text that streams in, cut anywhere, ends up as it shows whole', () => {
  const line = fc.constantFrom(
    ...['', '', '', 'text', '# h', '- a', '  - b', '1. c', '22. d', '> q', '```', '    e', '===', '---', '<div>'],
    ...['| a | b |', '|-|-|', '[r]', '[r]: http://a.example', '> [r]: http://b.example', '"t"', '  '],
    ...['n[^1]', '[^1]: one', '[^2]: two[^1]', 'm[^2]', '> [!TIP]', '<!--', '-->', 'k: v', '---'],
  );
  const holds = (lines, ending, size, asPieces) => {
    const source = lines.join(ending);
    const send = streaming();
    const pieces = source.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [];
    let screen = send('');
    for (let count = 1; count <= pieces.length; count++)
      screen = send(asPieces ? pieces.slice(0, count) : pieces.slice(0, count).join(''));
    const look = (each) => each.lines().map((text, y) => [text, each.cell(0, y).link, each.cell(0, y).bold]);
    expect(look(screen)).toEqual(look(page(source, {}, 30, 60)));
  };
  const lines = fc.array(line, { minLength: 4, maxLength: 12 });
  const property = fc.property(
    lines,
    fc.constantFrom('\n', '\r\n'),
    fc.integer({ min: 1, max: 6 }),
    fc.boolean(),
    holds,
  );
  fc.assert(property, {
    seed: Number(process.env.PROPERTY_SEED ?? 1),
    numRuns: Number(process.env.PROPERTY_RUNS ?? 30),
  });
});

const longBlocks = {
  fence: ['```js\n', (index) => `line ${index}\n`, (index) => `  line ${index}`],
  list: ['', (index) => `1. item ${index}\n`, (index) => `${index + 1}. item ${index}`],
  'loose list': ['', (index) => `- item ${index}\n  more\n\n`, (index) => `• item ${index} more`],
  table: ['a | b\n-|-\n', (index) => `row | ${index}\n`, (index) => `row │ ${index}`],
};
test.each(Object.keys(longBlocks))('one long %s streams in without being read whole for each piece', (kind) => {
  const [start, sourceOf, shownOf] = longBlocks[kind];
  const indices = Array.from({ length: 500 }, (_, index) => index);
  const source = `Before\n\n${start}${indices.map(sourceOf).join('')}${kind === 'fence' ? '```' : ''}\n\nAfter`;
  const send = streaming({ autofocus: true }, 30, 3);
  const read = vi.spyOn(Lexer.prototype, 'blockTokens');
  onTestFinished(() => read.mockRestore());
  for (let length = 0; length < source.length; length += 331) send(source.slice(0, length));
  const copied = send(source).press('ctrl+a', 'ctrl+c').effects.at(-1).text;
  expect(Math.max(...read.mock.calls.map(([text]) => text.length))).toBeLessThan(source.length * 0.6);
  const gap = kind === 'loose list' ? '\n\n' : '\n';
  const wanted = indices.map((index) => shownOf(index).replace(/^( +|\S*[.•] )/, '')).join(gap);
  expect(copied.replace(/ +/g, ' ').replace(/^a │ b\n[─┼]+\n/m, '')).toBe(`Before\n\n${wanted}\n\nAfter`);
  expect(send(source).press('escape', 'end').lines()[0].replace(/ +│ /, ' │ ')).toContain(shownOf(499));
});

test('nesting of any depth shows its text', () => {
  expect(page(`${'> '.repeat(40)}deep`).text()).toContain('deep');
  expect(
    page(`${'>'.repeat(20_000)}deep`, { autofocus: true })
      .press('end')
      .text(),
  ).toContain('deep');
});

test('bad props are named', () => {
  expect(() => page(5)).toThrow('The prop "content" is 5');
  expect(() => page([5])).toThrow('A piece of "content" is 5');
  expect(() => page('', { highlight: 'js' })).toThrow('The prop "highlight" is "js"');
});
