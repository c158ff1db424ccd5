// A key costs what shows, however much data lies behind it.
import { createApp, headless, Profiler, state, TextContent, text, view, vstack } from 'runeframe';
import { List, Table, TextArea } from 'runeframe/widgets';
import { medians, quick, report } from '../measure.mjs';

const FULL = { autofocus: true, width: 'fill', height: 'fill' };
const MODIFIERS = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };

/** Starts an app, and returns the function that sends it a key and runs the frame. */
function pressing(root) {
  const backend = headless({ width: 120, height: 40 });
  const app = createApp(root).start(backend);
  app.step();
  const press = (code, char = '', modifiers = {}) => {
    backend.emit({ type: 'key', action: 'press', code, char, ...MODIFIERS, ...modifiers });
    app.step();
    if (app.world.inject(Profiler).counts.viewsRun === 0) throw new Error(`The key ${code} did nothing`);
  };
  return Object.assign(press, { app });
}

const columns = [
  { title: 'Name', cell: (name) => name, width: 'fill' },
  { title: 'Length', cell: (name) => name.length },
];
const lists = {
  List: (items) => view(List, { ...FULL, items }),
  Table: (items) => view(Table, { ...FULL, items, columns }),
};
for (const [name, make] of Object.entries(lists)) {
  const both = [100, 1_000_000].map((length) => pressing(make(Array.from({ length }, (_, index) => `item ${index}`))));
  const move = (press) => (call) => press(Math.floor(call / 90) % 2 === 0 ? 'down' : 'up');
  const [few, many] = await medians(both.map(move), { calls: 1800 });
  report({ name: `${name}: moving the selection in 1,000,000 items`, value: many, unit: 'µs' });
  report({ name: `${name}: that against 100 items`, value: many / few, unit: '×', max: 1.5 });
  const [small, large] = both.map(({ app }) => app.world.size);
  report({ name: `${name}: entities that the larger has more`, value: large - small, max: 0, count: true });
}

const Draft = state('Draft', () => '');

/** The app keeps the text in state and hands it back, as a real one does. The caret starts in the middle. */
function editing(bytes) {
  const line = 'The quick brown fox jumps over the lazy dog, and then goes home.\n';
  const half = line.repeat(Math.ceil(bytes / line.length / 2));
  const Editor = (ctx) => {
    const draft = ctx.inject(Draft);
    return view(TextArea, { ...FULL, value: draft.get() || half + half, onChange: (text) => draft.set(text) });
  };
  const press = pressing(Editor);
  press('home', '', { control: true });
  for (let row = 0; row < (quick ? 1 : half.length / line.length / 40); row++) press('pagedown');
  return (call) => (call % 2 === 0 ? press('x', 'x') : press('backspace'));
}
const [short, long] = await medians([editing(10_000), editing(1_000_000)], { calls: 1000 });
report({ name: 'TextArea: a keystroke in 1 MB', value: long, unit: 'µs' });
report({ name: 'TextArea: that against 10 KB', value: long / short, unit: '×', max: 3 });

/** The µs for each event of a burst that arrives in one read, in a new app. */
function burst(root, event, count) {
  const backend = headless({ width: 120, height: 40 });
  const app = createApp(root).start(backend);
  app.step();
  for (let sent = 0; sent < count; sent++) backend.emit(event);
  const start = performance.now();
  app.step();
  return ((performance.now() - start) * 1000) / count;
}

const rows = Array.from({ length: 10_000 }, (_, index) => `item ${index}`);
const bursts = [
  [
    'TextArea',
    'non-ASCII keys',
    view(TextArea, FULL),
    { type: 'key', action: 'press', code: '文', char: '文' },
    10_000,
  ],
  [
    'Table',
    'wheel events',
    lists.Table(rows),
    { type: 'mouse', action: 'wheel', button: 'wheeldown', x: 5, y: 5 },
    1000,
  ],
];
for (const [name, events, root, event, full] of bursts) {
  const count = quick ? 200 : full;
  const [, tenth, whole] = [count / 5, count / 10, count].map((each) => burst(root, { ...MODIFIERS, ...event }, each));
  report({ name: `${name}: each of ${full.toLocaleString('en')} ${events} in one read`, value: whole, unit: 'µs' });
  report({ name: `${name}: that against a tenth as many`, value: whole / tenth, unit: '×', max: 2 });
}

/** A wrapped text node that shows its end, and grows by a word in each frame. */
function appending(lines, prefixOf = () => '') {
  const first = `${'The quick brown fox jumps over the lazy dog, and then goes home. '.repeat(2)}\n`.repeat(lines);
  const node = text(first, { name: 'log', wrap: 'word' });
  const { app } = pressing(vstack({ width: 'fill', height: 'fill', scrollY: Infinity }, node));
  const log = app.world.find('log');
  return (call) => {
    app.world.set(log, TextContent, { content: prefixOf(call) + first + 'word '.repeat(call % 50) });
    app.step();
  };
}
const [fewLines, manyLines, anew] = await medians([appending(200), appending(2000), appending(2000, String)], {
  calls: 100,
});
report({ name: 'Text: appending a word to 2,000 wrapped lines', value: manyLines, unit: 'µs' });
// A new string has to be compared with the old one, which costs a little for each line.
report({ name: 'Text: that against 200 lines', value: manyLines / fewLines, unit: '×' });
report({ name: 'Text: that against a change at its start', value: manyLines / anew, unit: '×', max: 0.1 });
