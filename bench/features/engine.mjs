// A frame costs what changed, not what exists.
import { createApp, defineComponent, definePaint, Layer, Position, Scroll, text, vstack } from 'runeframe';
import { scenes } from '../adapters/runeframe.mjs';
import { garbagePerCall, liveHeap, medians, quick, report, sinkTerminal } from '../measure.mjs';
import { createScene, H, W } from '../scenes.mjs';

/** Starts an app that `build` fills, and returns the function that runs its next frame. */
function running(build) {
  const app = createApp();
  const { backend, output } = sinkTerminal();
  const change = build(app.world, app);
  let frame = 0;
  app.start(backend).step();
  const next = () => {
    change(++frame);
    app.step();
  };
  return Object.assign(next, { app, output });
}

function onScene(name, addMore = () => {}) {
  const scene = createScene(name);
  return running((world) => {
    const change = scenes[name](world, scene);
    addMore(world, scene);
    return (frame) => {
      scene.seek(frame);
      change(frame);
    };
  });
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const extras = {
  hidden: (world) => times(10_000, () => world.spawn(text('hidden', { hidden: true }))),
  'clipped in the flow': (world) => times(10_000, (n) => world.spawn(text(n < 10 ? '' : 'below the screen'))),
  'clipped and floating': (world) => times(10_000, (n) => world.spawn(text('*', { x: W + n, y: n % H }))),
};
const counters = [onScene('counter'), ...Object.values(extras).map((add) => onScene('counter', add))];
const [counter, ...crowded] = await medians(counters, { calls: 20_000, turns: 40 });
for (const [index, kind] of Object.keys(extras).entries()) {
  report({ name: `counter with 10,000 more entities, ${kind}`, value: crowded[index] / counter, unit: '×', max: 1.2 });
}

const line = (n) => `${String(n).padStart(6, '0')} ${String.fromCharCode(97 + (n % 26)).repeat(70 + (n % 50))}`;
const scrolling = (lines) =>
  running((world) => {
    const log = world.spawn(vstack({ width: W, height: H }, times(lines, line)));
    return (frame) => world.set(log, Scroll, { y: (lines >> 2) + frame });
  });
const [short, long] = await medians([scrolling(10_000), scrolling(100_000)], { calls: 3000, turns: 30 });
report({ name: 'scrolling 100,000 lines against 10,000', value: long / short, unit: '×', max: 1.1 });

const Gauge = defineComponent('Gauge');
const gauge = definePaint(Gauge, (pen) => pen.write([0, 0], 'painted'));
const besides = (unusual) =>
  running((world, app) => {
    app.use(gauge);
    const log = world.spawn(vstack({ width: W, height: H - 2 }, times(10_000, line)));
    const status = world.spawn(text('status', { with: unusual ? [Gauge] : [] }));
    if (unusual) world.spawn(text('tip', { anchor: status }));
    return (frame) => world.set(log, Scroll, { y: frame });
  });
const [plain, beside] = await medians([besides(false), besides(true)], { calls: 3000, turns: 30 });
report({
  name: 'scrolling beside a painter and an anchor, against without',
  value: beside / plain,
  unit: '×',
  max: 1.3,
});

const growing = (lines) =>
  running((world) => {
    const log = world.spawn(vstack({ width: W, height: H, scrollY: Infinity }, times(lines, line)));
    return (frame) => world.spawn(text(line(lines + frame)), log);
  });
const [few, many] = await medians([growing(10_000), growing(100_000)], { calls: 200 });
report({ name: 'appending to 100,000 lines against 10,000', value: many / few, unit: '×', max: 2 });

// All of them lie on the screen, so ten times as many overlap each cell.
const star = (n) => text('*', { x: (n * 37) % W, y: Math.floor(n / 7) % H, fg: (n * 9973) % 0xffffff });
const EDITS = {
  spawn: (world, { stage }, frame) => world.spawn(star(frame), stage),
  despawn: (world, { stars }) => world.despawn(stars.splice(-200, 1)[0]),
  reparent: (world, { stars, stage, other }, frame) =>
    world.reparent(stars[(frame >> 1) * 5], frame % 2 ? stage : other),
  'change of z': (world, { stars }, frame) => world.set(stars[frame * 5], Layer, { z: frame }),
};
for (const [name, edit] of Object.entries(EDITS)) {
  const among = (count) =>
    running((world) => {
      const [stage, other] = times(2, () => world.spawn(vstack({ x: 0, y: 0, width: W, height: H })));
      const parts = { stage, other, stars: times(count, (n) => world.spawn(star(n), stage)) };
      return (frame) => edit(world, parts, frame);
    });
  const [some, crowd] = await medians([among(3000), among(30_000)], { calls: 280 });
  report({ name: `one ${name} among 30,000 floating siblings against 3,000`, value: crowd / some, unit: '×', max: 2 });
}

const moving = (count) =>
  running((world) => {
    const entities = times(count, (n) => world.spawn(text('*', { x: 0, y: n % H, fg: (n * 9973) % 0xffffff })));
    const { x } = world.store(Position);
    return (frame) => {
      for (let n = 0; n < count; n++) x[entities[n]] = (Math.floor(n / H) * 37 + n + frame) % W;
    };
  });
const [thousand, tenThousand] = await medians([moving(1000), moving(10_000)], { calls: 400 });
report({ name: '10,000 moving entities against 1,000', value: tenThousand / thousand, unit: '×', max: 12 });

const building = (count) => () => {
  const app = createApp(undefined, { capacity: count });
  for (let n = 0; n < count; n++) app.world.spawn(text(line(n)));
  app.start(sinkTerminal().backend).step();
};
const [small, large] = await medians([building(2000), building(20_000)], { calls: 10, turns: quick ? 1 : 10 });
report({ name: 'spawning and drawing 20,000 entities against 2,000', value: large / small, unit: '×', max: 12 });

report({
  name: 'sprites: garbage per frame',
  value: await garbagePerCall(onScene('sprites'), 8000),
  unit: 'bytes',
  max: 1024,
});

const churn = onScene('churn');
const frames = quick ? 200 : 100_000;
async function heapAfter(count) {
  for (let frame = 0; frame < count; frame++) {
    churn();
    await new Promise(setImmediate);
  }
  return liveHeap();
}
const before = await heapAfter(frames / 20);
const entities = churn.app.world.size;
const after = await heapAfter(frames);
report({
  name: `churn: heap growth over ${frames.toLocaleString('en')} frames`,
  value: (after - before) / 1e3,
  unit: 'KB',
  max: 200,
});
report({ name: 'churn: growth in entities', value: churn.app.world.size - entities, max: 0, count: true });

// The scenes' table shows these. CI holds them, since they do not depend on the machine.
const BYTE_BUDGETS = { counter: 30, sprites: 63_000, plasma: 222_000, scroll: 200, relayout: 30_000, churn: 7000 };
for (const [name, max] of quick ? Object.entries(BYTE_BUDGETS) : []) {
  const frame = onScene(name);
  frame.output.bytes = 0;
  for (let count = 0; count < 40; count++) frame();
  report({ name: `${name}: bytes per frame`, value: frame.output.bytes / 40, max, count: true });
}
