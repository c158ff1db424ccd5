import type { Point, Size } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { AssetFile, once } from '../asset-file.ts';
import { Fields, isRecord } from '../fields.ts';
import type { LevelObject, LevelTile } from '../level.ts';
import { budget } from '../limits.ts';
import { decodeImage } from '../png.ts';
import { stacked } from '../regions.ts';
import { crop, type Legend, type SheetLayout, sheetIndexes, sheetTile, type TilePicture } from '../sheet.ts';
import { readDocument } from './document.ts';
import { colorOf, propertiesOf, typeOf } from './properties.ts';
import { fromBase64 } from './tile-data.ts';

interface TiledTile extends Omit<LevelTile, 'id'> {
  readonly fields: Fields;
}

interface TiledSet {
  /** The file that its paths count from. */
  readonly file: AssetFile;
  readonly fields: Fields;
  readonly name: string;
  readonly layout: SheetLayout;
  /** Those that have something of their own, by their index in the set. */
  readonly tiles: ReadonlyMap<number, TiledTile>;
}

type PixelSize = Pick<Size, 'width' | 'height'>;

/** Reads a group of objects whose pixels are stretched, and count from a corner. */
type ShapeReader = (group: Fields, file: AssetFile, corner: Point, stretch: Point) => Promise<LevelObject[]>;

interface Numbered {
  readonly set: TiledSet;
  readonly firstId: number;
}

/** Room for a tile set that only a template uses, above the ids that a layer can hold. */
const SPARE_IDS = 2 ** 28;

export const hasImage = (owner: Fields): boolean => owner.text('image', '') !== '' || owner.has('imagedata');

function readSet(fields: Fields, file: AssetFile): TiledSet {
  // Before Tiled 1.2, JSON kept tiles and their properties in two objects.
  const byIndex = isRecord(fields.raw.tiles) ? fields.raw.tiles : {};
  const properties = fields.object('tileproperties', {}).raw;
  const listed = Array.isArray(fields.raw.tiles)
    ? fields.list('tiles', 'a tile')
    : Object.keys({ ...byIndex, ...properties }).map(
        (id) => new Fields({ ...(byIndex[id] as object), id, properties: properties[id] }, 'a tile'),
      );
  const layout = {
    tileWidth: fields.whole('tilewidth', hasImage(fields) ? 1 : 0),
    tileHeight: fields.whole('tileheight', hasImage(fields) ? 1 : 0),
    margin: fields.whole('margin', 0, 0),
    spacing: fields.whole('spacing', 0, 0),
    // Tiled counts them in the image, whatever the file says.
    columns: 0,
  };
  const tiles = new Map(
    listed.map((tile) => [tile.whole('id', 0), { fields: tile, type: typeOf(tile), properties: propertiesOf(tile) }]),
  );
  return { file, fields, name: `the tile set ${show(fields.text('name', ''))}`, layout, tiles };
}

function withoutColor(image: RgbaImage, color: string): RgbaImage {
  const rgb = Number.parseInt(color.slice(1, 7), 16);
  const data = Uint8Array.from(image.data);
  for (let at = 0; at < data.length; at += 4)
    if (((data[at] << 16) | (data[at + 1] << 8) | data[at + 2]) === rgb) data[at + 3] = 0;
  return { ...image, data };
}

/** The tile sets of one map, under the ids that the map gives them. */
export class TileSets implements Legend {
  /** By rising first id. */
  private readonly sets: Numbered[] = [];
  private readonly loadSet = once((file) => file.read((bytes) => readSet(readDocument(bytes, 'tileset'), file)));
  private readonly openImage = once((file) => file.read(decodeImage));

  private readonly shapes = new Map<number, LevelObject[]>();
  /** The size of the map's tiles. */
  private readonly grid: PixelSize;

  constructor(grid: PixelSize) {
    this.grid = grid;
  }

  /** Reads the collision shapes of all tiles, placed where their pictures are drawn. */
  async readShapes(read: ShapeReader): Promise<void> {
    for (const { set, firstId } of [...this.sets]) {
      for (const [index, { fields }] of set.tiles) {
        if (!fields.has('objectgroup')) continue;
        const own = this.sizeOf(firstId + index);
        const { size, offset } = this.placed(set, own);
        const corner = { x: offset.x, y: offset.y + this.grid.height - size.height };
        const shapes = await read(fields.object('objectgroup'), set.file, corner, {
          x: size.width / own.width || 1,
          y: size.height / own.height || 1,
        });
        if (shapes.length > 0) this.shapes.set(firstId + index, shapes);
      }
    }
  }

  /** Adds the sets that a map lists. */
  async addAll(map: Fields, file: AssetFile): Promise<void> {
    for (const entry of map.list('tilesets', 'a tile set', [])) {
      this.sets.push({ firstId: entry.whole('firstgid', 1), set: await this.open(entry, file) });
    }
    this.sets.sort((a, b) => a.firstId - b.firstId);
  }

  /** What to add to the ids of a template, which numbers its tile set for itself. */
  async shiftFor(entry: Fields, template: AssetFile): Promise<number> {
    const set = await this.open(entry, template);
    let found = this.sets.find((each) => each.set === set);
    if (found === undefined) {
      found = { set, firstId: (this.sets.at(-1)?.firstId ?? 1) + SPARE_IDS };
      this.sets.push(found);
    }
    return found.firstId - entry.whole('firstgid', 1);
  }

  tile(id: number): LevelTile {
    const { type = '', properties = {} } = this.own(id) ?? {};
    const shapes = this.shapes.get(id);
    return shapes === undefined ? { id, type, properties } : { id, type, properties, shapes };
  }

  /** The size in pixels of an object that shows a tile, if it states none. */
  sizeOf(id: number): PixelSize {
    const { tileWidth = 0, tileHeight = 0 } = this.holder(id)?.set.layout ?? {};
    const own = this.own(id)?.fields;
    if (own === undefined) return { width: tileWidth, height: tileHeight };
    return {
      width: own.number('width', own.number('imagewidth', tileWidth)),
      height: own.number('height', own.number('imageheight', tileHeight)),
    };
  }

  /** The point of such an object that its place names, in parts of its size. */
  anchorOf(id: number): Point {
    const said = this.holder(id)?.set.fields.text('objectalignment', 'unspecified') ?? 'unspecified';
    const side = said === 'unspecified' ? 'bottomleft' : said;
    return {
      x: side.endsWith('left') ? 0 : side.endsWith('right') ? 1 : 0.5,
      y: side.startsWith('top') ? 0 : side.startsWith('bottom') ? 1 : 0.5,
    };
  }

  async picture(id: number): Promise<RgbaImage> {
    const { set, firstId } = this.required(id);
    if (hasImage(set.fields))
      return sheetTile(await this.imageOf(set.fields, set.file), set.layout, id - firstId, set.name);
    const tile = this.own(id)?.fields;
    if (tile === undefined || !hasImage(tile)) throw new Error(`Tile ${id - firstId} of ${set.name} has no image.`);
    const image = await this.imageOf(tile, set.file);
    const [x, y] = [tile.whole('x', 0, 0), tile.whole('y', 0, 0)];
    const region = { x, y, width: tile.whole('width', 1, image.width), height: tile.whole('height', 1, image.height) };
    return crop(image, region, `Tile ${id - firstId} of ${set.name}`);
  }

  async pictures(ids: ReadonlySet<number>): Promise<Map<number, TilePicture>> {
    const pictures = new Map<number, RgbaImage>();
    const spend = budget('pixels');
    const keep = (id: number, picture: RgbaImage): void => {
      spend(picture.width * picture.height);
      pictures.set(id, picture);
    };
    for (const holder of new Set([...ids].map((id) => this.required(id)))) {
      const { set, firstId } = holder;
      if (!hasImage(set.fields)) continue;
      const image = await this.imageOf(set.fields, set.file);
      for (const index of sheetIndexes(image, set.layout)) {
        if (this.holder(firstId + index) === holder)
          keep(firstId + index, sheetTile(image, set.layout, index, set.name));
      }
    }
    const needed = [...ids].flatMap((id) => [id, ...this.framesOf(id).map((frame) => frame.id)]);
    for (const id of needed) if (!pictures.has(id)) keep(id, await this.picture(id));
    const shown = new Map<number, TilePicture>();
    for (const [id, image] of pictures) {
      const still = { image, ...this.placed(this.required(id).set, image) };
      const frames = this.framesOf(id);
      const images = frames.flatMap((frame) => pictures.get(frame.id) ?? []);
      shown.set(id, still);
      if (frames.length === 0 || images.length < frames.length) continue;
      spend(image.width * image.height * frames.length);
      shown.set(id, this.animated(id, still, images));
    }
    return shown;
  }

  /** The picture of one tile as an object shows it, with its frames and its set's offset. */
  async loosePicture(id: number): Promise<TilePicture> {
    const image = await this.picture(id);
    const shift = this.required(id).set.fields.object('tileoffset', {});
    const still = { image, size: image, offset: { x: shift.number('x', 0), y: shift.number('y', 0) } };
    const images = await Promise.all(this.framesOf(id).map((frame) => this.picture(frame.id)));
    return images.length === 0 ? still : this.animated(id, still, images);
  }

  /** The image of a tile set, a tile or an image layer. */
  async imageOf(owner: Fields, file: AssetFile): Promise<RgbaImage> {
    const image = await (owner.has('imagedata')
      ? new AssetFile(fromBase64(owner.text('imagedata')), { base: file.place }).read(decodeImage)
      : this.openImage(file.beside(owner.text('image'))));
    const clear = colorOf(owner, 'transparentcolor');
    return clear === undefined ? image : withoutColor(image, clear);
  }

  private animated(id: number, still: TilePicture, images: readonly RgbaImage[]): TilePicture {
    const frames = this.framesOf(id);
    const durations = frames.map(({ seconds }) => seconds || 1);
    const repeat = frames.at(-1)?.seconds === 0 ? 1 : undefined;
    return { ...still, image: stacked(images, still.image.width, still.image.height), durations, repeat };
  }

  /** A tile's animation, up to the first frame that lasts no time, on which it rests. */
  private framesOf(id: number): { id: number; seconds: number }[] {
    const { firstId } = this.required(id);
    const frames = (this.own(id)?.fields.list('animation', 'a frame', []) ?? []).map((frame) => ({
      id: firstId + frame.whole('tileid', 0),
      seconds: frame.whole('duration', 0) / 1000,
    }));
    return frames.slice(0, frames.findIndex(({ seconds }) => seconds === 0) + 1 || undefined);
  }

  /** The size and the offset that a picture of a set is drawn with. */
  private placed({ fields }: TiledSet, { width, height }: PixelSize): { size: PixelSize; offset: Point } {
    const room = fields.text('tilerendersize', 'tile') === 'grid' ? this.grid : { width, height };
    let [across, down] = [room.width / width || 1, room.height / height || 1];
    if (fields.text('fillmode', 'stretch') === 'preserve-aspect-fit') across = down = Math.min(across, down);
    const size = { width: width * across, height: height * down };
    const shift = fields.object('tileoffset', {});
    const x = shift.number('x', 0) * across + (room.width - size.width) / 2;
    return { size, offset: { x, y: shift.number('y', 0) * down - (room.height - size.height) / 2 } };
  }

  private async open(entry: Fields, file: AssetFile): Promise<TiledSet> {
    return entry.has('source') ? this.loadSet(file.beside(entry.text('source'))) : readSet(entry, file);
  }

  private holder(id: number): Numbered | undefined {
    return this.sets.findLast(({ firstId }) => firstId <= id);
  }

  private required(id: number): Numbered {
    const holder = this.holder(id);
    if (holder === undefined) throw new Error(`The tile ${id} is in no tile set. Add one to the map, or give looks.`);
    return holder;
  }

  private own(id: number): TiledTile | undefined {
    const holder = this.holder(id);
    return holder?.set.tiles.get(id - holder.firstId);
  }
}
