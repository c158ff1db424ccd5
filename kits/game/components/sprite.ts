import { bool, canvas, defineComponent, f64, type NodeProps, type NodeSpec, obj } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import type { SpriteArt } from './sprite-art.ts';

/** The art that an entity shows. `frame` rises at the art's `fps`, and its whole part picks the picture. */
export const Sprite = defineComponent('Sprite', { art: obj<SpriteArt>(), frame: f64, flipX: bool, flipY: bool });

/** A node that shows art, and takes its size. */
export function sprite(art: SpriteArt, props: NodeProps = {}): NodeSpec {
  if (typeof art?.surface !== 'function') throw new TypeError(`sprite() got ${show(art)}. Give it a defineSprite().`);
  const components = [Sprite({ art }), ...(props.with ?? [])];
  // A spread that is followed by a new property is several times slower in V8.
  return canvas(art.surface(), Object.assign({}, props, { with: components }));
}
