// Only the views that used a changed value run, and views cost in proportion to their number.
import { createApp, hstack, Profiler, state, text, view, vstack } from 'runeframe';
import { scenes } from '../adapters/runeframe.mjs';
import { liveHeap, medians, quick, report, sinkTerminal } from '../measure.mjs';
import { createScene } from '../scenes.mjs';

const started = (root, options) => createApp(root, options).start(sinkTerminal().backend);
const digits = (count) => String(count).padStart(10, '0');

const scene = createScene('counter');
const Count = state('Count', () => 0);
const Label = (_ctx, { label }) => text(label.text, { fg: label.fg });
const Counter = (ctx, { label }) => text(digits(ctx.inject(Count).get()), { fg: label.fg });
const column = (labels, c) =>
  labels.map((label, y) => view(c === scene.col && y === scene.row ? Counter : Label, { label }));
const withViews = started(
  hstack(
    {},
    scene.columns.map((labels, c) => vstack({ grow: 1, align: 'right' }, column(labels, c))),
  ),
);
const count = withViews.world.inject(Count);
const withEntities = started();
const change = scenes.counter(withEntities.world, scene);
const [byView, byEntity] = await medians(
  [
    (frame) => {
      count.set(frame + 1);
      withViews.step();
    },
    (frame) => {
      scene.label = { text: digits(frame + 1) };
      change();
      withEntities.step();
    },
  ],
  { calls: 20_000, turns: 40 },
);
report({
  name: 'views run when one of 1,000 changes',
  value: withViews.world.inject(Profiler).counts.viewsRun,
  max: 1,
  count: true,
});
report({ name: "that frame against the counter scene's", value: byView / byEntity, unit: '×', max: 3 });

const Leaf = (ctx, { index }) => `${index}: ${ctx.inject(Count).get()}`;
const Link = (ctx, { depth }) =>
  ctx.inject(Count) && depth > 0 ? view(Link, { depth: depth - 1 }) : view(Leaf, { index: 0 });
const shapes = {
  width: (size) =>
    vstack(
      {},
      Array.from({ length: size }, (_, index) => view(Leaf, { index })),
    ),
  depth: (size) => view(Link, { depth: size }),
};
for (const [shape, make] of Object.entries(shapes)) {
  const apps = [];
  const heaps = [400, 100, 1000, 400, 4000].map((size) => {
    const before = liveHeap();
    const app = started(make(size));
    app.step();
    apps.push(app);
    return liveHeap() - before;
  });
  const rerun = (app) => (frame) => {
    app.world.inject(Count).set(frame + 1);
    app.step();
  };
  // The first app only takes the cost of compiling.
  const times = await medians(apps.slice(1).map(rerun), { calls: 200 });
  report({ name: `re-running 1,000 views against 100, in ${shape}`, value: times[1] / times[0], unit: '×', max: 12 });
  report({ name: `re-running 4,000 views against 400, in ${shape}`, value: times[3] / times[2], unit: '×', max: 12 });
  report({ name: `the heap of 4,000 views against 400, in ${shape}`, value: heaps[4] / heaps[3], unit: '×', max: 12 });
}

const Mine = state('Mine', () => ({ note: 'local' }));
const Item = (ctx, { index }) => vstack({}, [ctx.local(Mine).get().note, view(Leaf, { index })]);
const Batch = (ctx) =>
  Array.from({ length: 50 }, (_, index) => view(Item, { index, key: ctx.inject(Count).get() * 50 + index }));
const mounting = started(Batch);
async function mount(views) {
  const batch = mounting.world.inject(Count);
  for (let mounted = 0; mounted < views; mounted += 50) {
    batch.set(batch.get() + 1);
    mounting.step();
    await new Promise(setImmediate);
  }
  return { heap: liveHeap(), entities: mounting.world.size };
}
const mounts = quick ? 2000 : 100_000;
const before = await mount(mounts / 5);
const after = await mount(mounts);
report({
  name: `entities gained in ${mounts.toLocaleString('en')} mounts and unmounts`,
  value: after.entities - before.entities,
  max: 0,
  count: true,
});
report({ name: 'heap gained in them', value: (after.heap - before.heap) / 1e3, unit: 'KB', max: 200 });
