// What scripts/check-windows.mjs runs on Windows's Node, as it is and as a build. It prints what it found, as JSON.
import { readFileSync, writeFileSync } from 'node:fs';
import { createApp, headless, Keyboard, Random, state } from 'runeframe';
import { loadAseprite, loadImage, loadLdtk, loadRexPaint, loadTiled } from 'runeframe/assets';
import { record } from 'runeframe/devtools';
import { loadTileMap } from 'runeframe/game';
import { defineSave, persist, Saves, saves } from 'runeframe/save';
import { drive, replay } from 'runeframe/testing';

const sizeOf = ({ width, height }) => [width, height];
const island = await loadTiled(new URL('art/island.tmx', import.meta.url));
const [cave] = await loadLdtk(new URL('art/cave.ldtk', import.meta.url));
const assets = {
  png: sizeOf(await loadImage(new URL('art/dusk.png', import.meta.url))),
  aseprite: Object.keys(await loadAseprite(new URL('art/frog.json', import.meta.url))),
  rexPaint: sizeOf(await loadRexPaint(new URL('art/sign.xp', import.meta.url))),
  tiled: sizeOf(await island.toTileMap()),
  ldtk: sizeOf(await cave.toTileMap()),
  text: sizeOf(loadTileMap(new URL('art/map.txt', import.meta.url), { '#': {} })),
};

// Windows reserves some of these names, and takes others for the same.
const SLOTS = ['CON', 'con', 'a:b', 'nul.txt', 'dot.', 'Zoë *?'];
const Gold = state('Gold', () => 0);
const Runs = state('Runs', () => 0);
const Game = defineSave({ name: 'check', state: [Gold] });
async function withSaves(work) {
  const app = createApp().use(saves('check'), persist(Runs));
  let result;
  app.task(async ({ world }) => {
    await world.inject(Saves).list();
    result = await work(world, world.inject(Saves));
    void app.stop();
  });
  await app.run(headless());
  return result;
}
for (const round of [100, 0]) {
  await withSaves((world, slots) => {
    world.inject(Runs).set(world.inject(Runs).get() + 1);
    return Promise.all(
      SLOTS.map((slot, index) => {
        world.inject(Gold).set(round + index);
        return slots.write(slot, Game.capture(world, world.root));
      }),
    );
  });
}
const saved = await withSaves(async (world, slots) => {
  const gold = (await Promise.all(SLOTS.map((slot) => slots.read(slot)))).map((data) => {
    const other = createApp().world;
    Game.restore(other, data);
    return other.inject(Gold).get();
  });
  return { gold, runs: world.inject(Runs).get() };
});

const createDice = (options) =>
  createApp((ctx) => ctx.inject(Keyboard).is('r') && `é ${ctx.inject(Random).int(1, 1e6)}`, options);
await drive(createDice({ seed: 7 }).use(record('run.jsonl')))
  .press('r')
  .stop();
writeFileSync('run.jsonl', readFileSync('run.jsonl', 'utf8').replaceAll('\n', '\r\n'));
const replayed = (await replay(createDice, 'run.jsonl')).surface.lines()[0];

console.log(JSON.stringify({ assets, saved, replayed }));
