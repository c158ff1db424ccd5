// The picture behind the main menu: the castle at dusk.
export const TITLE = { width: 640, height: 360 };

const SKY = [0x0c1030, 0x161a48, 0x2a2460, 0x4c2c70, 0x80386c, 0xbc5060, 0xe88050, 0xf8b860];
/** From the back: the row of its ridge, how far that rises and falls, and its colour. */
const RIDGES = [
  [232, 20, 0x6a3c6c],
  [262, 14, 0x43305c],
  [292, 9, 0x282848],
];
/** The left edge, the width and the top of each wall and tower. */
const WALLS = [
  [470, 124, 196],
  [458, 26, 156],
  [580, 26, 164],
  [510, 44, 118],
];
const BAYER = [0, 8, 2, 10, 12, 4, 14, 6, 3, 11, 1, 9, 15, 7, 13, 5];

const wave = (x, salt) => Math.sin(x / 67 + salt) + 0.5 * Math.sin(x / 29 + 2 * salt) + 0.15 * Math.sin(x / 9 + salt);
const hill = (x) => 322 - 78 * Math.exp(-(((x - 535) / 125) ** 2)) + 2 * wave(x, 9);

function pines(x, y, noise) {
  return [-1, 0, 1].some((step) => {
    const tree = Math.floor(x / 17) + step;
    const middle = tree * 17 + 14 * noise(tree, 0, 5);
    const below = y - hill(middle) + 22 + 40 * noise(tree, 1, 5);
    return middle < 380 && below > 0 && Math.abs(x - middle) < below / 5 + (below % 7) / 2;
  });
}

function castle(x, y, noise) {
  if (x === 532 && y > 84 && y <= 118) return 0x14142c;
  if (x > 532 && x < 556 && Math.abs(y - 91 - 2 * Math.sin(x / 4)) < (556 - x) / 4) return 0xe04848;
  const wall = WALLS.findLast(
    ([left, width, top]) => x >= left && x < left + width && y >= top + ((x - left) % 9 > 4) * 6,
  );
  if (wall === undefined) return undefined;
  const [left, width, top] = wall;
  const middle = left + width / 2;
  if (Math.hypot(x - 532, Math.min(0, y - 232)) < 9) return (x + 1) % 4 && y % 5 ? 0xf8b860 : 0x14142c;
  if (width < 100 && Math.abs(x - middle) < 3 && y - top > 16 && (y - top - 16) % 30 < 10 && y < 215) return 0xffd878;
  if (x < left + 2) return 0xa85c68;
  const brick = Math.floor((x + (Math.floor(y / 5) % 2) * 5) / 10);
  return y % 5 === 0 ? 0x242040 : noise(brick, Math.floor(y / 5), 3) < 0.3 ? 0x3c3458 : 0x302a4c;
}

function sky(x, y, noise) {
  const fromMoon = Math.hypot(x - 96, y - 78);
  if (fromMoon < 26 && Math.hypot(x - 108, y - 71) > 23) return 0xfff0c8;
  if (fromMoon > 30 && noise(x, y, 7) < 0.004 * (1 - y / 150)) return 0xe8e8ff;
  const shade = (y / 245) ** 1.5 * (SKY.length - 1) + BAYER[4 * (y % 4) + (x % 4)] / 16;
  return SKY[Math.min(SKY.length - 1, Math.floor(shade))];
}

export const title = (noise) => (x, y) => {
  if (y > hill(x) || pines(x, y, noise)) return 0x10142a;
  const ridge = RIDGES.findLast(([row, height], index) => y > row + height * wave(x, 2 * index + 1));
  return castle(x, y, noise) ?? ridge?.[2] ?? sky(x, y, noise);
};
