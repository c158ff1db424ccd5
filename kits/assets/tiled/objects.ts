import { type Point, Rect } from 'runeframe';
import { type AssetFile, once } from '../asset-file.ts';
import { Fields } from '../fields.ts';
import type { LevelObject, LevelProperties } from '../level.ts';
import { readDocument } from './document.ts';
import type { FlatLayer } from './layer-tree.ts';
import { propertiesOf, typeOf } from './properties.ts';
import { flipOf, idOf, toGid } from './tile-data.ts';
import { hasImage, type TileSets } from './tile-sets.ts';

/** What objects take from their layer. */
type ObjectLayer = Pick<FlatLayer, 'fields' | 'name' | 'type' | 'properties' | 'offset' | 'visible'>;

/** How the editor's pixels become the level's tiles. */
export interface MapGrid {
  readonly tileWidth: number;
  readonly tileHeight: number;
  readonly origin: Point;
}

interface Template {
  readonly fields: Fields;
  readonly properties: LevelProperties;
  /** From its ids to the map's. */
  readonly shift: number;
}

const SHAPES = ['ellipse', 'capsule', 'point', 'polygon', 'polyline', 'text'] as const;
const shapeOf = ({ raw }: Fields): LevelObject['shape'] | undefined => SHAPES.find((shape) => raw[shape]);

export function boundsOf(points: readonly Point[]): Rect {
  const least = (axis: 'x' | 'y'): number => points.reduce((best, point) => Math.min(best, point[axis]), Infinity);
  const most = (axis: 'x' | 'y'): number => points.reduce((best, point) => Math.max(best, point[axis]), -Infinity);
  return new Rect(least('x'), least('y'), most('x') - least('x'), most('y') - least('y'));
}

/** Reads the objects of one map, with what they take from templates and from their tiles. */
export class ObjectReader {
  private readonly file: AssetFile;
  private readonly sets: TileSets;
  private readonly grid: MapGrid;
  private readonly loadTemplate = once((file) =>
    file.read(async (bytes): Promise<Template> => {
      const template = readDocument(bytes, 'template');
      const fields = template.object('object');
      const shift = template.has('tileset') ? await this.sets.shiftFor(template.object('tileset'), file) : 0;
      return { fields, shift, properties: propertiesOf(fields) };
    }),
  );

  constructor(file: AssetFile, sets: TileSets, grid: MapGrid) {
    this.file = file;
    this.sets = sets;
    this.grid = grid;
  }

  /** An image layer is one object. */
  async read(layer: ObjectLayer): Promise<LevelObject[]> {
    const { fields, name, properties } = layer;
    if (layer.type === 'imagelayer') {
      if (!hasImage(fields)) return [];
      const { id, x, y, imagewidth: width, imageheight: height } = fields.raw;
      const box = this.object(
        new Fields({ id, name, x, y, width, height, class: fields.raw.class }, 'an image layer'),
        layer,
      );
      return [{ ...box, shape: 'image', properties, image: () => this.sets.imageOf(fields, this.file) }];
    }
    const objects: LevelObject[] = [];
    for (const own of fields.list('objects', 'an object', [])) {
      const template = own.has('template')
        ? await this.loadTemplate(this.file.beside(own.text('template')))
        : undefined;
      objects.push(this.object(own, layer, template));
    }
    return objects;
  }

  private object(own: Fields, layer: ObjectLayer, template?: Template): LevelObject {
    const {
      sets,
      grid: { tileWidth, tileHeight, origin },
    } = this;
    const fields = template === undefined ? own : new Fields({ ...template.fields.raw, ...own.raw }, 'an object');
    const gid = toGid(fields.raw.gid ?? 0);
    const tile = idOf(gid) === 0 ? 0 : idOf(gid) + (own.has('gid') ? 0 : (template?.shift ?? 0));
    const shape = tile !== 0 ? 'tile' : (shapeOf(own) ?? shapeOf(fields) ?? 'rectangle');
    const pivot = {
      x: (own.number('x', 0) + layer.offset.x) / tileWidth - origin.x,
      y: (own.number('y', 0) + layer.offset.y) / tileHeight - origin.y,
    };
    const points = (shape === 'polygon' || shape === 'polyline' ? fields.list(shape, 'a point') : []).map((point) => ({
      x: pivot.x + point.number('x') / tileWidth,
      y: pivot.y + point.number('y') / tileHeight,
    }));
    const width = (fields.number('width', 0) || sets.sizeOf(tile).width) / tileWidth;
    const height = (fields.number('height', 0) || sets.sizeOf(tile).height) / tileHeight;
    const anchor = tile === 0 ? { x: 0, y: 0 } : sets.anchorOf(tile);
    const inherited = sets.tile(tile);
    return {
      id: own.whole('id', 0, 0),
      name: fields.text('name', ''),
      type: typeOf(own) || (template && typeOf(template.fields)) || inherited.type,
      layer: layer.name,
      rect:
        points.length > 0
          ? boundsOf(points)
          : new Rect(pivot.x - anchor.x * width, pivot.y - anchor.y * height, width, height),
      shape,
      points,
      rotation: fields.number('rotation', 0),
      pivot,
      tile,
      flip: flipOf(gid),
      text: shape === 'text' ? fields.object('text').text('text', '') : '',
      visible: layer.visible && fields.flag('visible', true),
      properties: { ...inherited.properties, ...template?.properties, ...propertiesOf(own) },
      image: async () => (tile === 0 ? undefined : sets.picture(tile)),
    };
  }
}
