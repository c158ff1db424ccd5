import { Surface } from 'runeframe';
import { AssetFile, type AssetSource } from './asset-file.ts';
import { budget, checkLimit } from './limits.ts';
import { unpack, viewOf } from './unpack.ts';

/** A REXPaint picture. */
export interface RexPaintImage {
  /** Its size in cells. */
  readonly width: number;
  readonly height: number;
  /** From the bottom up. */
  readonly layers: Surface[];
}

/** The options of `loadRexPaint`. */
export interface RexPaintOptions {
  /** The character of each glyph of the font that it was drawn in. The default is code page 437. */
  readonly glyphs?: string | undefined;
}

const CODE_PAGE_437 =
  ' ☺☻♥♦♣♠•◘○◙♂♀♪♫☼►◄↕‼¶§▬↨↑↓→←∟↔▲▼ !"#$%&\'()*+,-./0123456789:;<=>?' +
  '@ABCDEFGHIJKLMNOPQRSTUVWXYZ[\\]^_`abcdefghijklmnopqrstuvwxyz{|}~⌂' +
  'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
  '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■ ';
const CELL_BYTES = 10;
/** The background that stands for no cell. */
const TRANSPARENT = 0xff00ff;
const MOST_LAYERS = 256;
const BAND_ROWS = 32;

/** Fills the planes of a surface from cells that are stored column by column. */
function readCells(cells: DataView, width: number, glyphs: Uint32Array, [glyph, fg, bg]: readonly Uint32Array[]): void {
  const height = glyph.length / width;
  // A band of rows at a time keeps what is read and written in the cache.
  for (let top = 0; top < height; top += BAND_ROWS) {
    const bottom = Math.min(height, top + BAND_ROWS);
    for (let x = 0; x < width; x++) {
      for (let y = top, at = CELL_BYTES * (x * height + top); y < bottom; y++, at += CELL_BYTES) {
        const back = cells.getInt32(at + 6) & 0xffffff;
        if (back === TRANSPARENT) continue;
        const code = cells.getUint32(at, true);
        if (code >= glyphs.length) {
          throw new Error(
            `The cell at ${x}, ${y} has glyph ${code}, of a larger font. Give its characters as { glyphs }.`,
          );
        }
        const cell = y * width + x;
        glyph[cell] = glyphs[code];
        fg[cell] = cells.getInt32(at + 3) & 0xffffff;
        bg[cell] = back;
      }
    }
  }
}

function decode(packed: Uint8Array, glyphs: Uint32Array): RexPaintImage {
  if (packed[0] !== 0x1f || packed[1] !== 0x8b || packed.length < 18)
    throw new Error('It is cut, damaged or not a REXPaint file.');
  // A gzip file ends with its unpacked size. In one that is cut, that is any number.
  const size = viewOf(packed).getUint32(packed.length - 4, true);
  if (size > 1040 * packed.length) throw new Error('It is cut or damaged.');
  checkLimit(size, 'unpacked bytes');
  const view = viewOf(unpack(packed, 'gzip', size));
  let at = 0;
  const skip = (length: number): number => {
    at += length;
    if (at > view.byteLength) throw new Error('It is cut short.');
    return at - length;
  };
  const next = (): number => view.getInt32(skip(4), true);
  // Versions are negative. The oldest files have none.
  const first = next();
  const count = first < 0 ? next() : first;
  if (count < 1 || count > MOST_LAYERS)
    throw new Error(`It claims ${count} layers, so it is damaged or not a REXPaint file.`);
  const spend = budget('cells');
  const layers: Surface[] = [];
  while (layers.length < count) {
    const [width, height] = [next(), next()];
    const { width: wide, height: high } = layers[0] ?? { width, height };
    if (width < 1 || height < 1 || width !== wide || height !== high) {
      throw new Error(`It is damaged: layer ${layers.length + 1} is ${width} by ${height}.`);
    }
    spend(width * height);
    const cells = new DataView(view.buffer, view.byteOffset + skip(CELL_BYTES * width * height));
    const layer = new Surface(width, height);
    readCells(cells, width, glyphs, [layer.glyph, layer.fg, layer.bg]);
    layers.push(layer);
  }
  return { width: layers[0].width, height: layers[0].height, layers };
}

/** Reads a REXPaint `.xp` file. Show a layer with `canvas(layer)`. */
export async function loadRexPaint(
  file: AssetSource,
  { glyphs = CODE_PAGE_437 }: RexPaintOptions = {},
): Promise<RexPaintImage> {
  return new AssetFile(file).read((bytes) =>
    decode(
      bytes,
      Uint32Array.from([...glyphs], (char) => char.codePointAt(0) as number),
    ),
  );
}
