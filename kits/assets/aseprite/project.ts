// Aseprite's own files. The parsers on npm need Node's zlib and Buffer, which a page lacks.
import type { RgbaImage } from 'runeframe/game';
import { Fields } from '../fields.ts';
import { budget, checkLimit } from '../limits.ts';
import { blankImage, layOver } from '../regions.ts';
import { viewOf } from '../unpack.ts';
import { type Animation, DIRECTIONS } from './animation.ts';
import { type Cel, readCel, readTileStrip, type TileStrip } from './cels.ts';
import { Cursor, chunkedFrames } from './chunks.ts';

const PROJECT_MARK = 0xa5e0;
const Chunk = {
  oldPalette: 4,
  layer: 0x2004,
  cel: 0x2005,
  tags: 0x2018,
  palette: 0x2019,
  note: 0x2020,
  slice: 0x2022,
  tiles: 0x2023,
};
const HeaderFlag = { layerOpacity: 1, groupOpacity: 2 };
const LayerFlag = { visible: 1, background: 8, reference: 64 };
const LayerType = { group: 1, tiles: 2 };

interface Layer {
  /** With that of its groups. It is 0 if it does not show. */
  readonly opacity: number;
  readonly isBackground: boolean;
  readonly strip: number;
}

export const isProject = (bytes: Uint8Array): boolean =>
  bytes.length > 6 && viewOf(bytes).getUint16(4, true) === PROJECT_MARK;

/** `groups` holds the opacity of the last layer at each depth. */
function readLayer(data: Cursor, headerFlags: number, groups: number[]): Layer {
  const [flags, type, depth, alpha] = [data.word(), data.word(), data.word(), data.skip(6).byte()];
  data.skip(3).text();
  const shows = (flags & (LayerFlag.visible | LayerFlag.reference)) === LayerFlag.visible;
  const hasOpacity = headerFlags & (type === LayerType.group ? HeaderFlag.groupOpacity : HeaderFlag.layerOpacity);
  groups[depth] = shows ? (groups[depth - 1] ?? 1) * (hasOpacity ? alpha / 255 : 1) : 0;
  const strip = type === LayerType.tiles ? data.dword() : -1;
  return { opacity: groups[depth], isBackground: (flags & LayerFlag.background) !== 0, strip };
}

function readPalette(data: Cursor, palette: Uint8Array): void {
  const [first, last] = [data.skip(4).dword(), data.dword()];
  data.skip(8);
  for (let index = first; index <= Math.min(255, last); index++) {
    const isNamed = data.word() & 1;
    palette.set(data.take(4), 4 * index);
    if (isNamed) data.text();
  }
}

function readOldPalette(data: Cursor, palette: Uint8Array): void {
  for (let packets = data.word(), index = 0; packets > 0; packets--) {
    index += data.byte();
    for (let left = data.byte() || 256; left > 0; left--) palette.set([...data.take(3), 255], 4 * (index++ & 255));
  }
}

function readTags(data: Cursor): Fields[] {
  const length = data.word();
  data.skip(8);
  return Array.from({ length }, () => {
    const [from, to, way, repeat, name] = [data.word(), data.word(), data.byte(), data.word(), data.skip(10).text()];
    return new Fields({ name, from, to, direction: DIRECTIONS[way], repeat }, 'a tag');
  });
}

function readSlice(data: Cursor): Record<string, unknown> {
  const [count, flags, name] = [data.dword(), data.dword(), data.skip(4).text()];
  const point = () => ({ x: data.long(), y: data.long() });
  const rect = () => ({ ...point(), w: data.dword(), h: data.dword() });
  const keys = [];
  while (keys.length < count)
    keys.push({
      frame: data.dword(),
      bounds: rect(),
      center: flags & 1 ? rect() : undefined,
      pivot: flags & 2 ? point() : undefined,
    });
  return { name, keys };
}

export function readProject(bytes: Uint8Array): Animation {
  const header = new Cursor(bytes).skip(6);
  const [count, width, height, bits] = [header.word(), header.word(), header.word(), header.word()];
  const [flags, usualMilliseconds, clear] = [header.dword(), header.word(), header.skip(8).byte()];
  if (count * width * height === 0 || ![8, 16, 32].includes(bits))
    throw new Error('It is damaged: its header describes no picture.');
  checkLimit(width * height, 'pixels');
  const bytesPerPixel = bits / 8;
  const layers: Layer[] = [];
  const groups: number[] = [];
  const strips = new Map<number, TileStrip>();
  const slices: Record<string, unknown>[] = [];
  let tags: Fields[] = [];
  let palette = new Uint8Array(4 * 256);
  const frames = chunkedFrames(bytes, count).map(({ milliseconds, chunks }, number) => {
    const cels = new Map<number, Cel>();
    const paletteType = chunks.some(({ type }) => type === Chunk.palette) ? Chunk.palette : Chunk.oldPalette;
    if (chunks.some(({ type }) => type === paletteType)) palette = palette.slice();
    for (const [at, { type, data }] of chunks.entries()) {
      if (type === Chunk.layer) layers.push(readLayer(data, flags, groups));
      else if (type === paletteType) (type === Chunk.palette ? readPalette : readOldPalette)(data, palette);
      else if (type === Chunk.tags) tags = readTags(data);
      else if (type === Chunk.tiles) strips.set(data.dword(), readTileStrip(data, bytesPerPixel));
      else if (type === Chunk.slice) slices.push(readSlice(data));
      else if (type === Chunk.note && chunks[at - 1]?.type === Chunk.slice && data.dword() & 1)
        slices[slices.length - 1].data = data.text();
      else if (type === Chunk.cel) {
        const cel = readCel(data);
        cels.set(cel.layer, cel);
      }
    }
    return { number, seconds: (milliseconds || usualMilliseconds || 100) / 1000, cels, palette };
  });
  const spend = budget('pixels');
  const picture = (index: number): RgbaImage => {
    const image = blankImage(width, height);
    const cels = [...frames[index].cels.values()].sort(
      (a, b) => a.layer + a.lift - b.layer - b.lift || a.lift - b.lift,
    );
    for (const own of cels) {
      const layer = layers[own.layer];
      const cel = typeof own.content === 'number' ? frames[own.content]?.cels.get(own.layer) : own;
      if (layer === undefined || typeof cel?.content !== 'function')
        throw new Error('It is damaged: a cel has no picture.');
      if (layer.opacity === 0) continue;
      const inks = { bytesPerPixel, palette: frames[index].palette, clear: layer.isBackground ? -1 : clear };
      layOver(cel.content(inks, strips.get(layer.strip), spend), image, own.x, own.y, layer.opacity * own.opacity);
    }
    return image;
  };
  return { width, height, frames, tags, slices: slices.map((slice) => new Fields(slice, 'a slice')), picture };
}
