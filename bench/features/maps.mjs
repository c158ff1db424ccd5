// A map that lies on its grid, drawn by this checkout and by the last release. Then the same with a layer off the grid.
import { PNG } from 'pngjs';
import * as runeframe from 'runeframe';
import * as assets from 'runeframe/assets';
import * as game from 'runeframe/game';
import { medians, quick, report, sinkTerminal } from '../measure.mjs';
import { importRelease, RELEASE } from '../release.mjs';

const SIDE = 120;
const noise = (at) => Math.imul(at + 1, 2654435761) >>> 16;
const data = Buffer.from(
  Array.from({ length: 4 * 32 * 32 }, (_, at) => (at % 4 < 3 ? noise(at) : noise(at) % 5 ? 255 : 0)),
);
const sheet = PNG.sync.write(Object.assign(new PNG({ width: 32, height: 32 }), { data })).toString('base64');
const layer = (kinds, more = '') =>
  `<layer ${more}><data encoding="csv">${Array.from({ length: SIDE ** 2 }, (_, at) => Math.max(0, 16 - (noise(at) % kinds)))}</data></layer>`;
const tmx = (more) =>
  Buffer.from(`<map width="${SIDE}" height="${SIDE}" tilewidth="8" tileheight="8">
    <tileset firstgid="1" tilewidth="8" tileheight="8"><image format="png"><data encoding="base64">${sheet}</data></image></tileset>
    ${layer(16)}${layer(64, more)}</map>`);

/** Each frame pans by a cell, or edits a tile, which has all that shows painted again. */
async function framesOf({ Camera, createApp, gameKit, loadTiled, terminal, tilemap, vstack }, more) {
  const map = await (await loadTiled(tmx(more))).toTileMap();
  const app = createApp(vstack({}, tilemap(map, { name: 'level', with: [Camera] }))).use(gameKit);
  app.start(sinkTerminal(200, 60, terminal).backend);
  const pan = (frame) => {
    app.world.set(app.world.find('level'), Camera, { x: 200 + Math.abs((frame % 400) - 200), y: 100 });
    app.step();
  };
  const edit = (frame) => {
    map.set(40, 25, 1 + (frame % 16));
    app.step();
  };
  return { app, pan, edit };
}

const own = { ...runeframe, ...game, ...assets };
// A quick run has no use for times, and may have no history to build the release from.
const released = quick ? own : { ...(await importRelease()), ...(await import(`../../out/${RELEASE}/dist/assets.js`)) };
const maps = [await framesOf(own), await framesOf(released), await framesOf(own, 'offsetx="3" opacity="0.5"')];
for (const [way, what] of Object.entries({ pan: 'panning', edit: 'edited in each frame' })) {
  const [now, then, loose] = await medians(
    maps.map((each) => each[way]),
    { calls: 400 },
  );
  report({ name: `A map of two layers at 200x60, ${what}, a frame`, value: now, unit: 'µs' });
  report({ name: `Its time against ${RELEASE}`, value: now / then, unit: '×', max: 1.05 });
  report({ name: 'With a shifted, translucent layer, against without', value: loose / now, unit: '×' });
}
for (const { app } of maps) await app.stop();
