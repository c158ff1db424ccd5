// Writes the formats that the loaders read.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32, deflateSync, gzipSync } from 'node:zlib';
import { PNG } from 'pngjs';
import { createApp, vstack } from 'runeframe';
import { gameKit, tilemap } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { scratchFile } from '../support/scratch.ts';

export const INK = { r: 0xff0000, g: 0x00ff00, b: 0x0000ff, w: 0xffffff, k: 0x000000, m: 0xff00ff };

/** A PNG from rows of the letters of `INK`. Any other letter is transparent. */
export function png(...rows) {
  const rgba = (letter) =>
    letter in INK ? [INK[letter] >> 16, (INK[letter] >> 8) & 255, INK[letter] & 255, 255] : [0, 0, 0, 0];
  return rgbaPng(rows[0].length, [...rows.join('')].map(rgba));
}

/** A PNG from pixels, row by row, each `[red, green, blue, alpha]`. */
export const rgbaPng = (width, pixels) =>
  PNG.sync.write(
    Object.assign(new PNG({ width, height: pixels.length / width }), { data: Buffer.from(pixels.flat()) }),
  );

/** A PNG whose header and rows are as given, true or not, under checksums that are right. */
export function rawPng({ width, height, depth = 8, colorType = 0, interlace = 0, rows, chunks = {} }) {
  const word = (value) => Buffer.from(Uint32Array.of(value).buffer).reverse();
  const header = Buffer.concat([word(width), word(height), Buffer.of(depth, colorType, 0, 0, interlace)]);
  const parts = Object.entries({ IHDR: header, ...chunks, IDAT: deflateSync(Buffer.from(rows)), IEND: [] });
  const packed = parts.flatMap(([type, data]) => {
    const body = Buffer.concat([Buffer.from(type), Buffer.from(data)]);
    return [word(data.length), body, word(crc32(body))];
  });
  return Buffer.concat([Buffer.from('\x89PNG\r\n\x1a\n', 'latin1'), ...packed]);
}

/** The colours of the pixels that half blocks show, row by row. */
export const colorsOf = (surface) =>
  Array.from({ length: 2 * surface.height }, (_, y) =>
    Array.from({ length: surface.width }, (_, x) => {
      const { char, fg, bg } = surface.cell(x, y >> 1);
      return char === '█' || char === '▀▄'[y & 1] ? fg : bg;
    }),
  );

/** Those pixels as rows of the letters of `INK`, with a dot for none. */
export function letters(surface) {
  const letter = (color) => (color === undefined ? '.' : (Object.keys(INK).find((key) => INK[key] === color) ?? '?'));
  return colorsOf(surface).map((row) => row.map(letter).join(''));
}

/** The screen of an app that shows a map. */
export const shown = (map) =>
  drive(createApp(vstack({}, tilemap(map))).use(gameKit), {
    width: map.width * map.tileWidth,
    height: map.height * map.tileHeight,
  });

/** Saves files in a new folder, objects as JSON, and returns the path of the first. */
export function saved(files) {
  const folder = dirname(scratchFile());
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), toBytes(content));
  }
  return join(folder, Object.keys(files)[0]);
}

export const toBytes = (content) =>
  content instanceof Uint8Array
    ? content
    : Buffer.from(typeof content === 'string' ? content : JSON.stringify(content));

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** One frame of zstd that holds its data as it is, since Node 20 cannot write the format. */
export const zstd = (bytes) =>
  Buffer.concat([
    words(0xfd2fb528),
    Buffer.of(0xa0),
    words(bytes.length),
    words((bytes.length << 3) | 1).subarray(0, 3),
    bytes,
  ]);

const PACKERS = { '': (bytes) => bytes, zlib: deflateSync, gzip: gzipSync, zstd };
export const base64 = (gids, compression = '') => PACKERS[compression](words(...gids)).toString('base64');

export const tmx = (content, attributes = 'width="3" height="2"') =>
  `<?xml version="1.0" encoding="UTF-8"?>\n<map tilewidth="2" tileheight="2" ${attributes}>\n${content}\n</map>\n`;
export const csvLayer = (gids, attributes = 'name="ground"') =>
  `<layer ${attributes}><data encoding="csv">\n${gids.join(',\n')}\n</data></layer>`;
export const tmj = (rest) => ({ type: 'map', width: 3, height: 2, tilewidth: 2, tileheight: 2, layers: [], ...rest });

/** What a REXPaint file holds before it is packed. A layer is rows of cells, each `[glyph, fg, bg]`. */
export function rexCells(...layers) {
  const rgb = (color) => Buffer.of(color >> 16, color >> 8, color);
  const layer = (rows) => [
    words(rows[0].length, rows.length),
    ...rows[0].flatMap((_, x) => rows.flatMap((row) => [words(row[x][0]), rgb(row[x][1]), rgb(row[x][2])])),
  ];
  return Buffer.concat([words(-1, layers.length), ...layers.flatMap(layer)]);
}

const frame = (x, duration) => ({ frame: { x, y: 0, w: 1, h: 2 }, sourceSize: { w: 1, h: 2 }, duration });
export const sheet = (frameTags = [], rest = {}) => ({
  frames: [frame(0, 100), frame(1, 200), frame(2, 300)],
  meta: { image: 'hero.png', frameTags },
  ...rest,
});

export const ldtkLayer = (type, name, rest) => ({
  __type: type,
  __identifier: name,
  __cWid: 3,
  __cHei: 1,
  __gridSize: 2,
  ...rest,
});
export const ldtkLevel = (layerInstances, rest) => ({
  identifier: 'Cave',
  pxWid: 6,
  pxHei: 2,
  layerInstances,
  ...rest,
});
export const ldtk = (levels, rest) => ({
  jsonVersion: '1.5.3',
  defaultGridSize: 2,
  defs: {
    layers: [
      {
        uid: 1,
        intGridValues: [
          { value: 1, identifier: 'wall', color: '#FF0000' },
          { value: 2, identifier: null, color: '#0000FF' },
        ],
      },
    ],
    tilesets: [
      {
        uid: 7,
        identifier: 'Rock',
        relPath: 'art/rock.png',
        tileGridSize: 2,
        __cWid: 2,
        enumTags: [{ enumValueId: 'Ice', tileIds: [1] }],
        customData: [{ tileId: 1, data: 'slippery' }],
      },
    ],
  },
  levels,
  ...rest,
});
