import { BRAILLE, QUADRANTS, sextant } from '../../src/core/mosaic.ts';
import { SPACE } from '../../src/core/shaped-text.ts';

/** Glyphs that split a cell into parts. A glyph's index has a bit for each part that it inks, row by row. */
interface Mosaic {
  readonly columns: number;
  readonly rows: number;
  readonly glyphs: readonly number[];
}

const codes = (glyphs: string): number[] => Array.from(glyphs, (glyph) => glyph.charCodeAt(0));

function braille(parts: number): number {
  const dots = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
  return dots.reduce((glyph, dot, part) => (parts & (1 << part) ? glyph + dot : glyph), BRAILLE);
}

/** Bars that ink some eighths of a cell, from its bottom or its left. */
function bars(glyphs: string, vertical: boolean): Mosaic {
  const byParts: number[] = [];
  for (const [eighths, glyph] of codes(glyphs).entries())
    byParts[((1 << eighths) - 1) << (vertical ? 8 - eighths : 0)] = glyph;
  return { columns: vertical ? 1 : 8, rows: vertical ? 8 : 1, glyphs: byParts };
}

let mosaics: readonly Mosaic[] | undefined;

function mosaicOf(glyph: number): Mosaic | undefined {
  mosaics ??= [
    { columns: 2, rows: 2, glyphs: QUADRANTS },
    { columns: 2, rows: 3, glyphs: Array.from({ length: 64 }, (_, parts) => sextant(parts)) },
    { columns: 2, rows: 4, glyphs: Array.from({ length: 256 }, (_, parts) => braille(parts)) },
    bars(' ▁▂▃▄▅▆▇█', true),
    bars(' ▏▎▍▌▋▊▉█', false),
  ];
  return mosaics.find(({ glyphs }) => glyphs.includes(glyph));
}

function mosaicPart({ columns, rows, glyphs }: Mosaic, glyph: number, zoom: number, x: number, y: number): number {
  const inked = glyphs.indexOf(glyph);
  let parts = 0;
  for (let part = 0; part < columns * rows; part++) {
    const column = Math.floor((x * columns + (part % columns)) / zoom);
    const row = Math.floor((y * rows + Math.floor(part / columns)) / zoom);
    parts |= ((inked >> (row * columns + column)) & 1) << part;
  }
  return parts === 0 ? SPACE : glyphs[parts];
}

const LINE_STYLES = ['─│┌┐└┘├┤┬┴┼╭╮╰╯', '━┃┏┓┗┛┣┫┳┻╋', '═║╔╗╚╝╠╣╦╩╬'].map(codes);
/** The sides that each glyph of a style reaches: left, right, up and down. */
const ARMS = 'lr ud rd ld ru lu rud lud lrd lru lrud rd ld ru lu'.split(' ');
const SHADES = codes('░▒▓');

/** The cell of a square of `zoom` cells that shows a glyph which cannot grow, along either axis. */
export function middleOf(zoom: number): number {
  return (zoom - 1) >> 1;
}

/** The glyphs, row by row, that show a block, a shade or a line `zoom` times as large. Any other glyph gives `undefined`. */
export function magnifyGlyph(glyph: number, zoom: number): Uint32Array | undefined {
  const square = (part: (x: number, y: number) => number): Uint32Array =>
    Uint32Array.from({ length: zoom * zoom }, (_, at) => part(at % zoom, Math.floor(at / zoom)));
  if (SHADES.includes(glyph)) return square(() => glyph);
  const mosaic = mosaicOf(glyph);
  if (mosaic) return square((x, y) => mosaicPart(mosaic, glyph, zoom, x, y));
  const style = LINE_STYLES.find((lines) => lines.includes(glyph));
  if (style === undefined) return undefined;
  const arms = ARMS[style.indexOf(glyph)];
  const middle = middleOf(zoom);
  return square((x, y) => {
    if (y !== middle) return x === middle && arms.includes(y < middle ? 'u' : 'd') ? style[1] : SPACE;
    return x === middle ? glyph : arms.includes(x < middle ? 'l' : 'r') ? style[0] : SPACE;
  });
}
