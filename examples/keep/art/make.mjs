// Draws the PNG files and writes the Tiled level: node examples/keep/art/make.mjs
import { writeFileSync } from 'node:fs';
import { PNG } from 'pngjs';
import { CASTLE, CAVE, FOES, INK, MASONRY, PROPS, SHOTS, TOWERS } from './drawings.mjs';
import { TITLE, title } from './title.mjs';

const TILE = 6;
const write = (name, data) => writeFileSync(new URL(name, import.meta.url), data);

/** The same scatter on every run, from 0 to 1. */
function noise(x, y, salt = 0) {
  const mixed = Math.imul(x * 7349 + y * 9151 + salt * 3571 + 17, 0x9e3779b1);
  return (Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 8) / 2 ** 24;
}

/** Writes frames in rows. A frame is a function that gives a pixel's colour, or nothing. */
function sheet(name, width, height, rows, packing = {}) {
  const png = new PNG({ width: width * Math.max(...rows.map((row) => row.length)), height: height * rows.length });
  for (let y = 0; y < png.height; y++) {
    for (let x = 0; x < png.width; x++) {
      const color = rows[Math.floor(y / height)][Math.floor(x / width)]?.(x % width, y % height);
      if (color !== undefined) png.data.writeUInt32BE(color * 256 + 255, 4 * (y * png.width + x));
    }
  }
  write(name, PNG.sync.write(png, packing));
}

const drawn = (drawing, inks = {}) => {
  const rows = drawing.trim().split(/\s+/);
  return (x, y) => ({ ...INK, ...inks })[rows[y]?.[x]];
};
const ICE = [0x101c40, 0x1c3878, 0x2858a8, 0x3f88d8, 0x78c4f4, 0xc8f0ff, 0xffffff];
const lightness = (color) => (3 * (color >> 16) + 6 * ((color >> 8) & 255) + (color & 255)) / 2560;
const iced = (frame) => (x, y) => frame(x, y) && ICE[Math.floor(lightness(frame(x, y)) * ICE.length)];
const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));
const speckled = (salt, base, light, dark) => (x, y) => {
  const chance = noise(x, y, salt);
  return chance < 0.08 ? light : chance > 0.9 ? dark : base;
};

/** A tile that joins its like on the sides whose bits are set: up, right, down, left. */
const joined = (sides, inside, shadow, rim) => (x, y) => {
  const [up, right, down, left] = [y === 0, x === 5, y === 5, x === 0].map((on, bit) => on && !(sides & (1 << bit)));
  if ((up || down) && (left || right)) return undefined;
  return up ? shadow : right || down || left ? (rim ?? inside)(x, y) : inside(x, y);
};

const grass = (index) =>
  index < 4 ? speckled(index, 0x4f9444, 0x5da24c, 0x47893f) : speckled(index, 0x4a8d41, 0x579b49, 0x42823c);
const wood = (index) => speckled(index, 0x193a26, 0x1d422a, 0x163422);
const road = (sides) => joined(sides, speckled(sides, 0xd2b076, 0xdec08a, 0xc29e68), 0xa07f52, () => 0xc29e68);
const ripples = (salt) => (x, y) => (noise(x >> 1, y, salt) < 0.07 ? 0x4f94d0 : 0x2f74b5);
const water = (sides, salt = sides) => joined(sides, ripples(salt), 0x22507f, () => 0x7fbde6);
const props = Object.values(PROPS).map((drawing) => drawn(drawing));
const grounds = [...times(8, grass), ...times(4, wood), ...times(4, (index) => water(15, 20 + index))];
sheet('tiles.png', TILE, TILE, [grounds, times(16, road), times(16, water), props]);

const towers = Object.values(TOWERS).map((tower) => MASONRY.map((inks) => drawn(tower, inks)));
sheet('towers.png', TILE, 8, towers);
sheet('shots.png', 2, 2, [SHOTS.map((shot) => drawn(shot))]);
sheet('title.png', TITLE.width, TITLE.height, [[title(noise)]], { filterType: 0, deflateStrategy: 0 });
sheet('cave.png', 12, 12, [[drawn(CAVE)]]);
sheet('castle.png', 18, 18, [CASTLE.map((frame) => drawn(frame))]);
for (const [name, drawings] of Object.entries(FOES)) {
  const frames = drawings.map((frame) => drawn(frame));
  const rows = drawings[0].split(' ');
  sheet(`${name}.png`, rows[0].length, rows.length, [frames, frames.map(iced)]);
}

// The field is what 80 by 24 cells show. The forest around it fills a larger screen.
const FIELD = [
  'K.,...t...,~~',
  'C==.,=====..~',
  '..=..=.,.=KKK',
  'o.=..=.o.=KKK',
  ',.=,.=.===K=K',
  '~.====.=.,.=.',
  '~~..,..=====t',
];
const [WIDTH, HEIGHT, LEFT, TOP] = [43, 23, 15, 8];
/** The middle and the radius of each, in tiles from the field's top left. */
const LAKES = [
  [-1.5, 7, 2.7],
  [13.5, -0.8, 2.6],
  [-9, -3, 3.4],
  [21, 10, 3.6],
];

function plan(x, y) {
  const inField = FIELD[y - TOP]?.[x - LEFT];
  if (inField) return inField;
  if (x === LEFT - 1 && (y === TOP || y === TOP + 1)) return 'K';
  return LAKES.some(([across, down, radius]) => Math.hypot(x - LEFT - across, (y - TOP - down) * 1.3) < radius)
    ? '~'
    : 'F';
}

const sidesOf = (x, y, like) =>
  [plan(x, y - 1), plan(x + 1, y), plan(x, y + 1), plan(x - 1, y)].reduce(
    (bits, other, bit) => bits | (like.includes(other) << bit),
    0,
  );
const prop = (name) => 49 + Object.keys(PROPS).indexOf(name);
const pick = (x, y, items) => items[Math.floor(noise(x, y, 99) * items.length)];

const LAYERS = {
  ground: (x, y) => (FIELD[y - TOP]?.[x - LEFT] ? 1 + 4 * ((x + y) % 2) : 9) + pick(x, y, [0, 1, 2, 3]),
  road: (x, y) => ('=C'.includes(plan(x, y)) ? 17 + sidesOf(x, y, '=C') : 0),
  decor: (x, y) => (plan(x, y) === ',' ? prop(pick(x, y, ['daisies', 'clover'])) : 0),
  obstacles: (x, y) =>
    ({
      '~': sidesOf(x, y, '~') === 15 ? pick(x, y, [13, 14, 15, 16]) : 33 + sidesOf(x, y, '~'),
      t: prop('oak'),
      o: prop('rock'),
      K: prop('nothing'),
      F: prop(pick(x, y, ['pine', 'fir', 'elm', 'pine', 'fir', 'pine', 'fir', 'elm', 'fir', 'maple'])),
    })[plan(x, y)] ?? 0,
};

const layers = Object.entries(LAYERS).map(([name, idAt], index) => {
  const solid =
    name === 'obstacles' ? '\n  <properties><property name="solid" type="bool" value="true"/></properties>' : '';
  return ` <layer id="${index + 1}" name="${name}" width="${WIDTH}" height="${HEIGHT}">${solid}
  <data encoding="csv">
${times(HEIGHT, (y) => times(WIDTH, (x) => idAt(x, y)).join()).join(',\n')}
</data>
 </layer>`;
});
const objects = Object.entries({
  field: [0, 0, 13, 7],
  cave: [0, 1, 1, 1],
  castle: [10, 2, 3, 3],
  door: [11, 4, 1, 1],
}).map(
  ([name, [x, y, width, height]], index) =>
    `  <object id="${index + 1}" name="${name}" x="${(LEFT + x) * TILE}" y="${(TOP + y) * TILE}" width="${width * TILE}" height="${height * TILE}"/>`,
);

write(
  'valley.tmx',
  `<?xml version="1.0" encoding="UTF-8"?>
<map version="1.10" orientation="orthogonal" renderorder="right-down" width="${WIDTH}" height="${HEIGHT}" tilewidth="${TILE}" tileheight="${TILE}" infinite="0" nextlayerid="6" nextobjectid="5">
 <tileset firstgid="1" name="valley" tilewidth="${TILE}" tileheight="${TILE}" tilecount="64" columns="16">
  <image source="tiles.png" width="${16 * TILE}" height="${4 * TILE}"/>
 </tileset>
${layers.join('\n')}
 <objectgroup id="5" name="places">
${objects.join('\n')}
 </objectgroup>
</map>
`,
);
