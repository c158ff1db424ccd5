// The game kit: scrolling a map, frames full of moving colliders, searches of Space, effects and zoom.
import { canvas, createApp, defineSystem, Position, query, Random, runes, Surface, text, vstack } from 'runeframe';
import { Camera, Collider, Collisions, Fade, gameKit, Space, TileMap, tilemap, Velocity } from 'runeframe/game';
import { quantile } from '../child-process.mjs';
import { garbagePerCall, medians, quick, report, sceneMedian, sinkTerminal } from '../measure.mjs';
import { createScene } from '../scenes.mjs';

const apps = [];

function start(app, columns, rows) {
  apps.push(app.start(sinkTerminal(columns, rows).backend));
  app.step();
  return app;
}

/** Both maps show the same tiles on the same diagonal way, in a window that is smaller than either. */
function scrolling(size, zoom = 1) {
  const tiles = { '#': { look: runes('#').fg(0xb0a090).bg(0x403830) }, '.': { look: runes('.').fg(0x507050) } };
  const map = new TileMap(size, tiles);
  const app = createApp(vstack({}, tilemap(map, { name: 'level', with: [Camera({ zoom })] })), { seed: 1 }).use(
    gameKit,
  );
  const random = app.world.inject(Random);
  const pattern = Array.from({ length: 100 * 100 }, () => random.pick(['#', '.', '.']));
  for (let y = 0; y < size; y++) for (let x = 0; x < size; x++) map.set(x, y, pattern[(y % 100) * 100 + (x % 100)]);
  const level = app.world.find('level');
  start(app, 120, 40);
  return (frame) => {
    const along = size / 2 - 40 + Math.abs((frame % 160) - 80);
    app.world.set(level, Camera, { x: along, y: along });
    app.step();
  };
}

/** Glyphs that drift and wrap in a world, of which 200x60 shows. Each wants to know of all others, and every new contact is read. */
function colliding(count, { hidden = false, width = 200, height = 60 }) {
  const seen = { contacts: 0 };
  const wrap = defineSystem({
    name: 'wrap',
    phase: 'fixed',
    inject: { movers: query(Velocity), pos: Position },
    run({ movers, pos: { x, y } }) {
      for (const entity of movers) {
        if (x[entity] < 0 || x[entity] >= width) x[entity] -= Math.sign(x[entity]) * width;
        if (y[entity] < 0 || y[entity] >= height) y[entity] -= Math.sign(y[entity]) * height;
      }
    },
  });
  const read = defineSystem({
    name: 'read',
    phase: 'fixed',
    after: 'collide',
    inject: { collisions: Collisions },
    run({ collisions }) {
      for (const { entity, other } of collisions.entered) if (entity < other) seen.contacts++;
    },
  });
  const app = createApp(undefined, { seed: 1 }).use(gameKit).addSystem(wrap, read);
  const random = app.world.inject(Random);
  const field = app.world.spawn(vstack({ width: 'fill', height: 'fill', hidden }));
  for (let made = 0; made < count; made++) {
    const parts = [Velocity({ x: random.range(-20, 20), y: random.range(-10, 10) }), Collider({ mask: 1 })];
    const place = { x: random.range(0, width), y: random.range(0, height) };
    app.world.spawn(text(random.pick([...'@#*o+x']), { ...place, fg: random.int(0, 0xffffff), with: parts }), field);
  }
  start(app).step();
  if (seen.contacts === 0) throw new Error('The colliders never met');
  return () => app.step();
}

/** 5,000 bullets that want the player and drift in 50 cells, far from that player. */
function bullets(playerMask) {
  const app = createApp(undefined, { seed: 1 }).use(gameKit);
  const random = app.world.inject(Random);
  for (let made = 0; made < 5000; made++) {
    const place = Position({ x: random.range(0, 10), y: random.range(0, 5) });
    app.world.spawn([place, Velocity({ x: 0.01 }), Collider({ layer: 2, mask: 1 })]);
  }
  app.world.spawn([Position({ x: 150, y: 50 }), Collider({ layer: 1, mask: playerMask })]);
  start(app);
  return () => app.step();
}

/** 100 searches of each kind, all over a square field with one collider in 16 cells. */
function searches(count) {
  const app = createApp(undefined, { seed: 1, capacity: 2 ** 17 }).use(gameKit);
  const random = app.world.inject(Random);
  const side = 4 * Math.sqrt(count);
  const anywhere = () => ({ x: random.range(0, side), y: random.range(0, side) });
  for (let made = 0; made < count; made++) app.world.spawn([Position(anywhere()), Collider({ layer: 1 + (made % 2) })]);
  const space = start(app).world.inject(Space);
  const repeated = (search) => () => {
    let found = 0;
    for (let made = 0; made < 100; made++) if (search(anywhere()) !== undefined) found++;
    if (found === 0) throw new Error('The searches found nothing');
  };
  return {
    nearest: repeated((point) => space.nearest(point, { mask: 2 })),
    within: repeated((point) => space.within(point, 8, { mask: 2 })[0]),
    raycast: repeated((point) => space.raycast(point, { x: point.x + 30, y: point.y + 20 }, { mask: 2 })),
  };
}

/** The picture of the plasma scene at 200x60: playing, or still under a fade that changes every cell in every frame. */
function plasma(fading) {
  const { frames } = createScene('plasma');
  const surface = new Surface(200, 60);
  surface.bg.set(frames[0]);
  const app = start(createApp(canvas(surface)).use(gameKit));
  return (frame) => {
    if (fading) {
      app.world.set(app.world.root, Fade, { amount: (1 + (frame % 15)) / 16 });
    } else {
      surface.bg.set(frames[frame % frames.length]);
      surface.touch();
    }
    app.step();
  };
}

const scrollLarge = scrolling(2000);
const [small, large] = await medians([scrolling(200), scrollLarge], { calls: 800 });
report({ name: 'Scrolling a 2,000x2,000 map at 120x40, a frame', value: large, unit: 'µs' });
report({ name: 'Scrolling a 2,000x2,000 map against a 200x200 one', value: large / small, unit: '×', max: 1.5 });

const hiddenMany = colliding(10_000, { hidden: true });
const hiddenFew = colliding(1000, { hidden: true, width: 60, height: 20 });
const shownMany = colliding(10_000, {});
const spread = colliding(10_000, { width: 600, height: 200 });
const [few, many] = await medians([hiddenFew, hiddenMany], { calls: 200 });
// The floor has a process of its own, so the two sides take turns by rounds.
const rounds = [];
for (let round = 0; round < (quick ? 1 : 5); round++) {
  rounds.push([...(await medians([spread, shownMany], { calls: 100 })), await sceneMedian('floor', 'sprites')]);
}
const overRounds = (pick) => quantile(rounds.map(pick), 0.5);
report({ name: '10,000 moving colliders, not drawn, a frame', value: many, unit: 'µs' });
report({ name: '10,000 moving colliders against 1,000 at the same density', value: many / few, unit: '×', max: 12 });
for (const [index, where] of ['in a 600x200 world', 'all on the screen'].entries()) {
  report({
    name: `10,000 colliding text entities ${where}, a frame`,
    value: overRounds((times) => times[index]),
    unit: 'µs',
  });
  report({
    name: "That frame against the floor's sprites frame",
    value: overRounds((times) => times[index] / times[2]),
    unit: '×',
    max: 15,
  });
}

const [unwatched, watched] = await medians([bullets(0), bullets(2)], { calls: 200 });
report({ name: '5,000 crowded bullets that a far player watches, a frame', value: watched, unit: 'µs' });
report({ name: 'That frame against one in which it does not watch', value: watched / unwatched, unit: '×', max: 1.5 });

const [among10k, among100k] = [searches(10_000), searches(100_000)];
for (const kind of ['nearest', 'within', 'raycast']) {
  const [fewer, more] = await medians([among10k[kind], among100k[kind]], { calls: 300 });
  report({ name: `Space.${kind} among 100,000 colliders`, value: more / 100, unit: 'µs' });
  report({
    name: `Space.${kind} among 100,000 against 10,000`,
    value: more / fewer,
    unit: '×',
    max: kind === 'nearest' ? 2 : undefined,
  });
}

const [playing, fading] = await medians([plasma(false), plasma(true)], { calls: 400 });
report({ name: 'A full-screen fade at 200x60, a frame', value: fading, unit: 'µs' });
report({ name: 'That frame against the plasma frame', value: fading / playing, unit: '×', max: 2 });

const [plain, zoomed] = await medians([scrolling(200), scrolling(200, 2)], { calls: 400 });
report({ name: 'Scrolling a map at zoom 2 against zoom 1', value: zoomed / plain, unit: '×' });

const garbage = { 'scrolling a map': scrollLarge, '10,000 colliders': shownMany };
for (const [what, frame] of Object.entries(garbage)) {
  report({ name: `Garbage of a frame of ${what}`, value: await garbagePerCall(frame, 200), unit: 'bytes', max: 4096 });
}
for (const app of apps) await app.stop();
