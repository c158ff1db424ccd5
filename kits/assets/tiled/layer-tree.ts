import type { Point } from 'runeframe';
import type { Fields } from '../fields.ts';
import type { LevelProperties } from '../level.ts';
import { colorOf, propertiesOf } from './properties.ts';

/** What a group passes on to its layers. */
interface Inherited {
  readonly visible: boolean;
  readonly opacity: number;
  /** In pixels. */
  readonly offset: Point;
  readonly parallax: Point;
  readonly tint: number | undefined;
  readonly properties: LevelProperties;
}

/** A layer with all that its groups add to it. */
export interface FlatLayer extends Inherited {
  readonly fields: Fields;
  readonly name: string;
  readonly type: string;
}

const TYPES = ['tilelayer', 'objectgroup', 'imagelayer', 'group'];
const PLAIN: Inherited = {
  visible: true,
  opacity: 1,
  offset: { x: 0, y: 0 },
  parallax: { x: 1, y: 1 },
  tint: undefined,
  properties: {},
};

const multiply = (a: number, b: number): number =>
  [16, 8, 0].reduce(
    (rgb, shift) => rgb | (Math.round((((a >> shift) & 255) * ((b >> shift) & 255)) / 255) << shift),
    0,
  );

/** Every layer but the groups, from the bottom up. */
export function flatten(parent: Fields, above = PLAIN): FlatLayer[] {
  return parent.list('layers', 'a layer', above === PLAIN ? undefined : []).flatMap((fields) => {
    const type = fields.text('type');
    if (!TYPES.includes(type)) fields.refuse('type', `one of ${TYPES.join(', ')}`);
    // Tiled ignores a tint that lacks its #.
    const given = fields.text('tintcolor', '').startsWith('#') ? colorOf(fields, 'tintcolor') : undefined;
    const tint = (given ?? '#ffffff').padEnd(9, 'f');
    const own: Inherited = {
      visible: above.visible && fields.flag('visible', true),
      opacity:
        (above.opacity * Math.max(0, Math.min(1, fields.number('opacity', 1))) * Number.parseInt(tint.slice(7), 16)) /
        255,
      offset: { x: above.offset.x + fields.number('offsetx', 0), y: above.offset.y + fields.number('offsety', 0) },
      parallax: {
        x: above.parallax.x * fields.number('parallaxx', 1),
        y: above.parallax.y * fields.number('parallaxy', 1),
      },
      tint: tint === '#ffffffff' ? above.tint : multiply(above.tint ?? 0xffffff, Number.parseInt(tint.slice(1, 7), 16)),
      properties: { ...above.properties, ...propertiesOf(fields) },
    };
    return type === 'group' ? flatten(fields, own) : [{ ...own, fields, type, name: fields.text('name', '') }];
  });
}
