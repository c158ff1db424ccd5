// A picture with more detail than blocks can show, and the places that keys move it through.
export const PAPER = 0x2030c0;
export const MARK = 0xff00ff;
export const DIALOG = { x: 12, y: 4, width: 9, height: 3, bg: 0x00ffff };
/** It is clipped to this. */
export const FRAME = { x: 2, y: 1, width: 50, height: 16 };

const [WIDTH, HEIGHT] = [60, 40];
/** It has a clear hole, and a translucent stripe. */
const alphaAt = (x, y) => (Math.hypot(x - 45, y - 25) < 8 ? 0 : y < 4 ? 128 : 255);
const pixelAt = (x, y) => [4 * x, 6 * y, (x + y) % 2 ? 220 : 40, alphaAt(x, y)];
export const IMAGE = {
  width: WIDTH,
  height: HEIGHT,
  data: Uint8Array.from(
    Array.from({ length: WIDTH * HEIGHT }, (_, at) => pixelAt(at % WIDTH, Math.floor(at / WIDTH))).flat(),
  ),
};

const FIRST = { x: 4, y: 1, width: 30, height: 10 };
export const STEPS = {
  a: { place: FIRST },
  b: { place: { ...FIRST, x: 9, y: 4 } },
  c: { place: { ...FIRST, x: 30, y: -3 } },
  d: { place: FIRST, dialog: true },
  e: { place: { ...FIRST, width: 20, height: 7 } },
  f: {},
};
