import { defineSprite, type TileSet } from 'runeframe/game';

const palette = {
  k: 0x1b1b2f,
  w: 0xffffff,
  W: 0xdbe9f7,
  r: 0xe0403a,
  f: 0xffcf9e,
  b: 0x27409b,
  y: 0xffd93b,
  Y: 0xe39b16,
  g: 0x62c74a,
  G: 0x35913d,
  d: 0x8a5a35,
  D: 0x70462a,
  s: 0x9aa1b0,
  S: 0x646b7d,
  p: 0xb04fd6,
  P: 0x59307d,
  h: 0x7a9fd4,
  H: 0x5ba3a0,
};

/** Each frame is a string of rows, with a space between them. A character is a pixel, and two rows make a cell. */
function pixels(fps: number, ...frames: string[]) {
  return defineSprite({ pixels: true, palette, fps, frames: frames.map((frame) => frame.split(' ')) });
}

const body = 'rrr. rrrr ffkf bbbb';
export const standing = pixels(0, `${body} bbbb k..k`);
export const running = pixels(10, `${body} bbbb k..k`, `${body} .bb. .kk.`);
export const jumping = pixels(0, `${body} bbbk k...`);
export const slime = pixels(4, '.pp. pppp pwpw pppp', '.... .pp. pwpw pppp');
export const bat = pixels(8, 'P..P PPPP .rr. ....', '.... .PP. PrrP P..P');
export const coin = pixels(5, '.yy. ywyY yyyY .YY.', '.yy. .wY. .yY. .YY.');
export const spikes = pixels(0, 'wSwS');
export const flag = pixels(3, 'wrr. wrrr wrrr w..r w... w... w... w...', 'w..r wrrr wrrr wrr. w... w... w... w...');
export const cloud = pixels(0, '.....wwww....... ..wwwwwwwwwww... wwwwwwwwwwwwwwww .WWWWWWWWWWWWWW.');

/** A range of hills in one colour, whose outline is some pixels below its top at each column. */
function range(color: string, height: number, outline: (x: number) => number) {
  const row = (y: number) => Array.from({ length: 480 }, (_, x) => (y > outline(x) ? color : '.')).join('');
  return pixels(0, Array.from({ length: height }, (_, y) => row(y)).join(' '));
}

export const mountains = range('h', 32, (x) => 9 + 6 * Math.sin(x / 13) + 3 * Math.sin(x / 5));
export const hills = range('H', 20, (x) => 5 + 3 * Math.sin(x / 11 + 2) + 2 * Math.sin(x / 23));

/** What the characters of a level's file mean. Those without a look mark where an entity starts. */
export const tiles: TileSet = {
  '#': { look: pixels(0, 'dddd dDdd dddd dddD'), solid: true },
  '=': { look: pixels(0, 'sssS sssS sssS SSSS'), solid: true },
  '"': { look: pixels(0, 'gggg GgGG') },
  '*': { look: pixels(0, '.... .y.. .G.w .G.G') },
  '@': {},
  o: {},
  s: {},
  b: {},
  '^': {},
  F: {},
};
