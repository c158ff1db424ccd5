import { Rect } from 'runeframe';
import { Fields } from '../fields.ts';
import type { LevelObject, LevelProperties, LevelValue } from '../level.ts';
import type { Definitions } from './definitions.ts';

/** `scale` turns the cells of a point's layer into the level's tiles. */
function readValue(type: string, value: unknown, scale: number): LevelValue {
  if (value === null || value === undefined) return null;
  if (Array.isArray(value)) return value.map((item) => readValue(type, item, scale));
  if (type === 'EntityRef') return new Fields(value, 'a reference').text('entityIid');
  if (type !== 'Point') return value as LevelValue;
  const point = new Fields(value, 'a point');
  return { x: point.number('cx') * scale, y: point.number('cy') * scale };
}

/** The custom fields of a level or an entity. */
export function fieldsOf(owner: Fields, scale = 1): LevelProperties {
  return Object.fromEntries(
    owner.list('fieldInstances', 'a field', []).map((field) => {
      const type = field.text('__type', '').replace(/^Array<(.*)>$/, '$1');
      return [field.text('__identifier'), readValue(type, field.raw.__value, scale)];
    }),
  );
}

export function readEntities(layer: Fields, tileSize: number, definitions: Definitions): LevelObject[] {
  const scale = layer.whole('__gridSize', 1) / tileSize;
  return layer.list('entityInstances', 'an entity', []).map((entity) => {
    const [x, y] = entity.pair('px');
    const [across, down] = entity.has('__pivot') ? entity.pair('__pivot') : [0, 0];
    const pivot = {
      x: (x + layer.number('__pxTotalOffsetX', 0)) / tileSize,
      y: (y + layer.number('__pxTotalOffsetY', 0)) / tileSize,
    };
    const [width, height] = [entity.number('width') / tileSize, entity.number('height') / tileSize];
    const type = entity.text('__identifier');
    return {
      id: entity.text('iid', ''),
      name: type,
      type,
      layer: layer.text('__identifier'),
      rect: new Rect(pivot.x - across * width, pivot.y - down * height, width, height),
      shape: 'rectangle',
      points: [],
      rotation: 0,
      pivot,
      tile: 0,
      flip: 0,
      text: '',
      visible: layer.flag('visible', true),
      properties: fieldsOf(entity, scale),
      image: async () => (entity.has('__tile') ? definitions.picture(entity.object('__tile')) : undefined),
    };
  });
}
