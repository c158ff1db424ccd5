import { canvas } from '../../../components/nodes.ts';
import type { NodeProps } from '../../../components/props.ts';
import { show } from '../../../src/core/show.ts';
import { defineComponent } from '../../../src/ecs/component.ts';
import { bool, f64, obj } from '../../../src/ecs/fields.ts';
import type { NodeSpec } from '../../../src/ecs/node-spec.ts';
import type { SpriteArt } from './sprite-art.ts';

/** The art that an entity shows. `frame` rises at the art's `fps`, and its whole part picks the picture. */
export const Sprite = defineComponent('Sprite', { art: obj<SpriteArt>(), frame: f64, flipX: bool, flipY: bool });

/** A node that shows art, and takes its size. */
export function sprite(art: SpriteArt, props: NodeProps = {}): NodeSpec {
  if (typeof art?.surface !== 'function') throw new TypeError(`sprite() got ${show(art)}. Give it a defineSprite().`);
  return canvas(art.surface(), { ...props, with: [Sprite({ art }), ...(props.with ?? [])] });
}
