import type { Point, Size } from 'runeframe';
import type { RgbaImage } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { AssetFile, once } from '../asset-file.ts';
import { Fields, isRecord } from '../fields.ts';
import type { LevelTile } from '../level.ts';
import { budget } from '../limits.ts';
import { decodeImage } from '../png.ts';
import { crop, type Legend, type SheetLayout, sheetIndexes, sheetTile } from '../sheet.ts';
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
    columns: fields.whole('columns', 0, 0),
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
    return { id, type, properties };
  }

  /** The size in pixels of an object that shows a tile, if it states none. */
  sizeOf(id: number): Pick<Size, 'width' | 'height'> {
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

  async pictures(ids: ReadonlySet<number>): Promise<Map<number, RgbaImage>> {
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
    for (const id of ids) if (!pictures.has(id)) keep(id, await this.picture(id));
    return pictures;
  }

  /** The image of a tile set, a tile or an image layer. */
  async imageOf(owner: Fields, file: AssetFile): Promise<RgbaImage> {
    const image = await (owner.has('imagedata')
      ? new AssetFile(fromBase64(owner.text('imagedata')), { base: file.place }).read(decodeImage)
      : this.openImage(file.beside(owner.text('image'))));
    const clear = colorOf(owner, 'transparentcolor');
    return clear === undefined ? image : withoutColor(image, clear);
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
