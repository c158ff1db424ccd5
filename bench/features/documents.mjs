// Long texts, trees and palettes: a key costs what shows, and an append costs what was added.
import { createApp, headless, Profiler, state, view } from 'runeframe';
import { Markdown } from 'runeframe/markdown';
import { CommandPalette, TextView, Tree } from 'runeframe/widgets';
import { medians, quick, report } from '../measure.mjs';

const FULL = { autofocus: true, width: 'fill', height: 'fill' };
const MODIFIERS = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };
const MANY = quick ? 10_000 : 100_000;
const many = MANY.toLocaleString('en');
const times = (length, make) => Array.from({ length }, (_, index) => make(index));

function started(root) {
  const backend = headless({ width: 120, height: 40 });
  const app = createApp(root).start(backend);
  const step = (what) => {
    app.step();
    if (app.world.inject(Profiler).counts.viewsRun === 0) throw new Error(`${what} did nothing`);
  };
  const press = (code, char = '') => {
    backend.emit({ type: 'key', action: 'press', code, char, ...MODIFIERS });
    step(`The key ${code}`);
  };
  step('The start');
  return { app, step, press };
}

/** Twenty lines of Markdown, with every kind of block. */
const section = (index) => `## Section ${index}

The *quick* brown fox jumps over the **lazy** dog, with \`code\` and a [link](https://example.com/${index}),
and goes on for long enough to wrap at the edge of a wide screen.

- One item
- Another item
  - And one inside it

| Name | Health |
| --- | ---: |
| Troll | ${index} |

> A quote.

\`\`\`js
const gate = ${index};
open(gate);
\`\`\`

`;
const markdownOf = (lines) => times(lines / 20, section);

const scrolled = {
  TextView(lines) {
    const line = (index) => `${index}: ${'The quick brown fox jumps over the lazy dog. '.repeat(1 + (index % 4))}`;
    return view(TextView, { ...FULL, content: times(lines, line).join('\n') });
  },
  Tree(lines) {
    const items = times(lines / 100, (a) => ({
      name: `folder ${a}`,
      files: times(99, (b) => ({ name: `file ${a}.${b}` })),
    }));
    const name = (item) => item.name;
    return view(Tree, {
      ...FULL,
      items,
      childrenOf: ({ files }) => files,
      itemKey: name,
      label: name,
      expanded: items.map(name),
    });
  },
  Markdown: (lines) => view(Markdown, { ...FULL, content: markdownOf(lines).join('') }),
};
for (const [name, make] of Object.entries(scrolled)) {
  const both = [1000, MANY].map((lines) => started(make(lines)));
  // Each goes back and forth over 600 rows at its end.
  for (const { press } of both) press('end');
  const scroll =
    ({ press }) =>
    (call) =>
      press(Math.floor(call / 600) % 2 === 0 ? 'up' : 'down');
  const [few, lots] = await medians(both.map(scroll), { calls: 1200 });
  report({ name: `${name}: scrolling ${many} lines`, value: lots, unit: 'µs' });
  report({ name: `${name}: that against 1,000 lines`, value: lots / few, unit: '×', max: 1.5 });
  const [small, large] = both.map(({ app }) => app.world.size);
  report({ name: `${name}: entities that the longer has more`, value: large - small, max: 0, count: true });
}

const WORDS = times(100, section)
  .join('')
  .match(/\s*\S+/g);

/** The app keeps the text in state, and adds a word to it in each frame. The view follows the end. */
function appending(first, append) {
  const Source = state('Source', () => first);
  const { app, step } = started((ctx) => view(Markdown, { ...FULL, follow: true, content: ctx.inject(Source).get() }));
  return (call) => {
    append(app.world.inject(Source), WORDS[call % WORDS.length]);
    step('An append');
  };
}
const streams = {
  'as a string': (lines) => appending(markdownOf(lines).join(''), (source, word) => source.set(source.get() + word)),
  'as pieces': (lines) => appending(markdownOf(lines), (source, word) => source.getMut().push(word)),
};
for (const [how, make] of Object.entries(streams)) {
  const [short, middle, long] = await medians([100, MANY / 10, MANY].map(make), { calls: 300 });
  const name = (lines) => `Markdown: appending to ${lines.toLocaleString('en')} lines ${how}`;
  report({ name: name(100), value: short, unit: 'µs' });
  report({ name: `${name(MANY / 10)}, against 100`, value: middle / short, unit: '×', max: 2 });
  report({ name: `${name(MANY)}, against 100`, value: long / short, unit: '×', max: 2 });
}

// V8 copies the whole of a string that was added to when it is first read, whoever reads it.
let grown = markdownOf(MANY).join('');
const growAndRead = () => {
  grown += ' word';
  return grown.charCodeAt(grown.length >> 1);
};
const [copying] = await medians([growAndRead], { calls: 100 });
report({ name: `Reading one character of a string of ${many} lines after an append`, value: copying, unit: 'µs' });

const blocks = { fence: ['```\n', 'let a = 1;\n'], list: ['', '- an item\n'] };
for (const [kind, [start, line]] of Object.entries(blocks)) {
  const growing = (lines) => appending([start, line.repeat(lines)], (source) => source.getMut().push(line));
  const [short, long] = await medians([100, MANY].map(growing), { calls: 300 });
  report({
    name: `Markdown: appending to one ${kind} of ${many} lines as pieces, against 100`,
    value: long / short,
    unit: '×',
    max: 2,
  });
}

const PARTS =
  'src test docs render layout input widget table stream buffer theme player enemy tower sprite event'.split(' ');
const entries = times(MANY, (index) => {
  const part = (shift) => PARTS[(Math.imul(index + 1, 0x9e3779b1) >>> shift) & 15];
  // A joined string is flat, which is the filter's best case.
  return [part(28), '/', part(24), '/', part(20), '-', part(16), '-', index, '.ts'].join('');
});
const QUERY = 'render/tab';
const palette = started(() => view(CommandPalette, { items: entries }));
const ratios = [];
// Each key of the query is timed alone, against a filter for the text so far. Backspace takes it away again.
for (let length = 1; length <= QUERY.length; length++) {
  const [key, typed] = [QUERY[length - 1], QUERY.slice(0, length)];
  const works = [
    () => palette.press(key, key),
    () => entries.filter((entry) => entry.includes(typed)),
    () => palette.press('backspace'),
  ];
  const [fuzzy, plain] = await medians(works, { calls: quick ? 1 : 20, turns: quick ? 1 : 20 });
  ratios.push({ fuzzy, ratio: fuzzy / plain });
  palette.press(key, key);
}
const slowest = Math.max(...ratios.map(({ fuzzy }) => fuzzy));
const worst = Math.max(...ratios.map(({ ratio }) => ratio));
report({ name: `CommandPalette: the slowest key of a query in ${many} entries`, value: slowest, unit: 'µs' });
report({ name: 'CommandPalette: its worst key against filter with includes', value: worst, unit: '×', max: 2 });
