// Compares maps with what Tiled's own renderer makes of them.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { PNG } from 'pngjs';
import { loadTiled } from 'runeframe/assets';
import { expect, test } from 'vitest';
import { colorsOf, saved, shown } from '../assets/files.ts';
import { runs } from '../support/arbitraries.ts';
import { crisp, filesOf, maps, offsetsOf } from './random-maps.ts';

/** Qt rounds its premultiplied colours at each tint and each blend. */
const ROUNDING = 3;

function rasterized(path, milliseconds) {
  const options = ['--no-smoothing', '--advance-animations', String(milliseconds), path, `${path}.png`];
  execFileSync('tmxrasterizer', options, { env: { ...process.env, QT_QPA_PLATFORM: 'offscreen' }, stdio: 'pipe' });
  return PNG.sync.read(readFileSync(`${path}.png`));
}

test.each([
  ['opaque maps show exactly', maps.map(crisp), 0],
  ['translucent and tinted maps show', maps, ROUNDING],
])('random %s as tmxrasterizer draws them', async (_, chosen, slack) => {
  const property = fc.asyncProperty(chosen, async (map) => {
    const path = saved(filesOf(map));
    const { width, data } = rasterized(path, map.milliseconds);
    // It widens the picture by the layers' offsets.
    const [left, top] = [0, 1].map((axis) => -Math.min(0, ...offsetsOf(map.layers).map((offset) => offset[axis])));
    const screen = shown(await (await loadTiled(path)).toTileMap()).advance(map.milliseconds / 1000);
    const wrong = colorsOf(screen.surface).flatMap((row, y) =>
      row.flatMap((color, x) => {
        const wanted = data.readUIntBE(4 * ((top + y) * width + left + x), 3);
        const gap = Math.max(...[0, 8, 16].map((bit) => Math.abs(((color >> bit) & 255) - ((wanted >> bit) & 255))));
        return gap > slack ? [`${x}, ${y} is ${color?.toString(16)}, not ${wanted.toString(16)}`] : [];
      }),
    );
    screen.app.stop();
    expect(wrong.slice(0, 5)).toEqual([]);
  });
  await fc.assert(property, { ...runs(40), endOnFailure: true });
});
