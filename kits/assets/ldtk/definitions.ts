import type { RgbaImage } from 'runeframe/game';
import { show } from 'runeframe/lowlevel';
import { type AssetFile, once } from '../asset-file.ts';
import type { Fields } from '../fields.ts';
import type { LevelTile } from '../level.ts';
import { decodeImage } from '../png.ts';
import { crop, type Legend, sheetIndexes, sheetTile, type TilePicture } from '../sheet.ts';

const byUid = (list: readonly Fields[]): Map<number, Fields> => new Map(list.map((each) => [each.number('uid'), each]));

function valueLegend(values: readonly Fields[], size: number): Legend {
  const tiles = new Map<number, LevelTile>();
  for (const value of values) {
    const id = value.whole('value', 0);
    const color = value.text('color', '#808080').toLowerCase();
    if (!/^#[\da-f]{6}$/.test(color)) value.refuse('color', 'a colour');
    tiles.set(id, { id, type: value.text('identifier', ''), properties: { color } });
  }
  const swatch = ({ properties }: LevelTile): TilePicture => {
    const rgb = Number.parseInt(String(properties.color).slice(1), 16);
    const image = { width: 1, height: 1, data: [rgb >> 16, (rgb >> 8) & 255, rgb & 255, 255] };
    return { image, size: { width: size, height: size } };
  };
  return {
    tile: (id) => tiles.get(id) ?? { id, type: '', properties: {} },
    pictures: async () => new Map([...tiles].map(([id, tile]) => [id, swatch(tile)])),
  };
}

/** What the levels of a project share: its layers' settings and its tile sets. */
export class Definitions {
  private readonly file: AssetFile;
  private readonly layers: ReadonlyMap<number, Fields>;
  private readonly tileSets: ReadonlyMap<number, Fields>;
  private readonly legends = new Map<number, Legend>();
  private readonly openImage = once((file) => file.read(decodeImage));

  constructor(defs: Fields, file: AssetFile) {
    this.file = file;
    this.layers = byUid(defs.list('layers', 'a layer', []));
    this.tileSets = byUid(defs.list('tilesets', 'a tile set', []));
  }

  layer(instance: Fields): Fields | undefined {
    return this.layers.get(instance.number('layerDefUid', -1));
  }

  /** What the values of an IntGrid mean. */
  values(instance: Fields): Legend {
    return valueLegend(
      this.layer(instance)?.list('intGridValues', 'a value', []) ?? [],
      instance.whole('__gridSize', 1),
    );
  }

  /** The size in pixels of a set's tiles. */
  tileSize(uid: number): number | undefined {
    return this.tileSets.get(uid)?.whole('tileGridSize', 1);
  }

  /** What the tiles of a set mean. An id is LDtk's own plus 1, since 0 is none. */
  tiles(uid: number): Legend {
    if (!this.legends.has(uid)) this.legends.set(uid, this.tileLegend(uid));
    return this.legends.get(uid) as Legend;
  }

  /** A rectangle of a tile set, as an entity shows it. The icons that are built into the editor are not to be had. */
  async picture(rect: Fields): Promise<RgbaImage | undefined> {
    const uid = rect.number('tilesetUid');
    if (this.tileSets.get(uid)?.has('embedAtlas')) return undefined;
    const region = {
      x: rect.whole('x', 0),
      y: rect.whole('y', 0),
      width: rect.whole('w', 1),
      height: rect.whole('h', 1),
    };
    return crop(await this.atlas(uid), region, 'The tile of an entity');
  }

  /** An image, by its path from the project. */
  async image(path: string): Promise<RgbaImage> {
    return this.openImage(this.file.beside(path));
  }

  private async atlas(uid: number): Promise<RgbaImage> {
    const set = this.tileSets.get(uid);
    if (set === undefined) throw new Error(`The project has no tile set with the uid ${uid}.`);
    if (!set.has('relPath')) throw new Error(`The tile set ${show(set.raw.identifier)} has no image file. Give looks.`);
    return this.image(set.text('relPath'));
  }

  private tileLegend(uid: number): Legend {
    const set = this.tileSets.get(uid);
    const tags = new Map<unknown, string[]>();
    for (const tag of set?.list('enumTags', 'a tag', []) ?? []) {
      for (const index of tag.array('tileIds')) tags.set(index, [...(tags.get(index) ?? []), tag.text('enumValueId')]);
    }
    const notes = new Map(
      set?.list('customData', 'custom data', []).map((note) => [note.whole('tileId', 0), note.text('data')]),
    );
    return {
      tile(id) {
        const own = tags.get(id - 1) ?? [];
        return { id, type: own[0] ?? '', properties: { tags: own, data: notes.get(id - 1) ?? '' } };
      },
      pictures: async (ids) => {
        if (ids.size === 0) return new Map();
        const image = await this.atlas(uid);
        const fields = set as Fields;
        const size = fields.whole('tileGridSize', 1);
        const layout = {
          tileWidth: size,
          tileHeight: size,
          margin: fields.whole('padding', 0, 0),
          spacing: fields.whole('spacing', 0, 0),
          columns: fields.whole('__cWid', 0, 0),
        };
        const indexes = new Set([...sheetIndexes(image, layout), ...[...ids].map((id) => id - 1)]);
        const name = `the tile set ${show(fields.raw.identifier)}`;
        const whole = { width: size, height: size };
        return new Map(
          [...indexes].map((index) => [index + 1, { image: sheetTile(image, layout, index, name), size: whole }]),
        );
      },
    };
  }
}
