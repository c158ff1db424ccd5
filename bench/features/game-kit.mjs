// The game kit: scrolling a map, and frames full of moving colliders.
import { createApp, defineSystem, Position, query, Random, runes, text, vstack } from 'runeframe';
import { Camera, Collider, Collisions, gameKit, TileMap, tilemap, Velocity } from 'runeframe/game';
import { quantile } from '../child-process.mjs';
import { garbagePerCall, medians, quick, report, sceneMedian, sinkTerminal } from '../measure.mjs';

const apps = [];

function start(app, columns, rows) {
  apps.push(app.start(sinkTerminal(columns, rows).backend));
  app.step();
  return app;
}

/** Both maps show the same tiles on the same diagonal way, in a window that is smaller than either. */
function scrolling(size) {
  const tiles = { '#': { look: runes('#').fg(0xb0a090).bg(0x403830) }, '.': { look: runes('.').fg(0x507050) } };
  const map = new TileMap(size, tiles);
  const app = createApp(vstack({}, tilemap(map, { name: 'level', with: [Camera] })), { seed: 1 }).use(gameKit);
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

const garbage = { 'scrolling a map': scrollLarge, '10,000 colliders': shownMany };
for (const [what, frame] of Object.entries(garbage)) {
  report({ name: `Garbage of a frame of ${what}`, value: await garbagePerCall(frame, 200), unit: 'bytes', max: 4096 });
}
for (const app of apps) await app.stop();
