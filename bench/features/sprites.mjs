// Thousands of moving sprites of several kinds against the last release, and what sprites out of sight cost.
import * as main from 'runeframe';
import * as kit from 'runeframe/game';
import { medians, quick, report, sinkTerminal } from '../measure.mjs';
import { importRelease, RELEASE } from '../release.mjs';

const own = { ...main, ...kit };
// A quick run has no use for times, and may have no history to build the release from.
const release = quick ? own : await importRelease();
const STEP = 1 / 60;

const prng = (seed) => () => {
  seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
  return seed / 2 ** 32;
};

function stage(engine, size) {
  const { Camera, createApp, gameKit, runes, TileMap, terminal, tilemap, vstack } = engine;
  const map = new TileMap(size, { ' ': { look: runes('.').fg(0x406040).bg(0x102010) } });
  const app = createApp(vstack({}, tilemap(map, { name: 'level', with: [Camera] }))).use(gameKit);
  return { app: app.start(sinkTerminal(200, 60, terminal).backend), world: app.world, level: app.world.find('level') };
}

const palette = { a: 0xe04040, b: 0xf0d060, c: 0x4080f0 };
const pixels = (width, height, shift) =>
  Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => '.abc'[(x * x + y + shift) % 4]).join(''),
  );

const CROWDS = [
  ['5,000 sprites of one character', 5000, { frames: [['*']], palette: { '*': 0xffd040 } }, false],
  ['3,000 animated sprites of 4x4 pixels', 3000, { frames: [pixels(4, 4, 0), pixels(4, 4, 1)], fps: 8 }, false],
  ['2,000 sprites of 8x8 pixels, sorted by a fractional y', 2000, { frames: [pixels(8, 8, 0)] }, true],
  ['1,000 sprites of 40x6 pixels', 1000, { frames: [pixels(40, 6, 0)] }, false],
];

/** They bounce about the screen, each by about a cell a frame. */
function crowd(engine, count, look, sorted) {
  const { defineSprite, defineSystem, Layer, Position, query, sprite, Velocity } = engine;
  const { app, world, level } = stage(engine, [200, 60]);
  const art = defineSprite({ palette, pixels: look.palette === undefined, ...look });
  const random = prng(1);
  for (let made = 0; made < count; made++) {
    const speed = Velocity({ x: 120 * random() - 60, y: 60 * random() - 30 });
    world.spawn(sprite(art, { x: 200 * random(), y: 60 * random(), z: 0, with: [speed] }), level);
  }
  const bounce = ({ movers, pos, vel, layer }) => {
    for (const each of movers) {
      if (pos.x[each] < 0 ? vel.x[each] < 0 : pos.x[each] > 199 && vel.x[each] > 0) vel.x[each] *= -1;
      if (pos.y[each] < 0 ? vel.y[each] < 0 : pos.y[each] > 59 && vel.y[each] > 0) vel.y[each] *= -1;
      if (sorted) layer.z[each] = pos.y[each];
    }
  };
  const inject = { movers: query(Velocity), pos: Position, vel: Velocity, layer: Layer };
  return app.addSystem(defineSystem({ name: 'bounce', inject, run: bounce }));
}

for (const [name, ...scene] of CROWDS) {
  const apps = [own, release].map((engine) => crowd(engine, ...scene));
  const [now, then] = await medians(
    apps.map((app) => () => app.step(STEP)),
    { calls: 300 },
  );
  report({ name: `${name}, a frame`, value: now, unit: 'µs' });
  report({ name: `Its speed against ${RELEASE}`, value: then / now, unit: '×', min: 1.7 });
  for (const app of apps) await app.stop();
}

/** The camera pans over 200 sprites, and the others lie still beyond what it ever shows. */
function outOfSight(count) {
  const { app, world, level } = stage(own, [4000, 1000]);
  const art = own.defineSprite({ palette, pixels: true, frames: [pixels(4, 4, 0)] });
  const random = prng(2);
  for (let made = 0; made < 200; made++) world.spawn(own.sprite(art, { x: 400 * random(), y: 60 * random() }), level);
  for (let made = 0; made < count; made++)
    world.spawn(own.sprite(art, { x: 4000 * random(), y: 70 + 930 * random() }), level);
  return (frame) => {
    world.set(level, own.Camera, { x: 100 + Math.abs((frame % 400) - 200), y: 30 });
    app.step(STEP);
  };
}

const [many, few] = await medians([outOfSight(100_000), outOfSight(10_000)], { calls: 500 });
report({
  name: '100,000 sprites out of sight against 10,000, with the camera moving',
  value: many / few,
  unit: '×',
  max: 2,
});
process.exit();
