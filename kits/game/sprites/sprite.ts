import { bool, defineComponent, defineFigure, f64, type NodeProps, type NodeSpec, obj } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import type { SpriteArt } from './sprite-art.ts';

/** The art that an entity shows. `frame` rises at the art's `fps`, and its whole part picks the picture. */
export const Sprite = defineComponent('Sprite', { art: obj<SpriteArt>(), frame: f64, flipX: bool, flipY: bool });

const figure = defineFigure(Sprite, ({ art, frame, flipX, flipY }, entity) => {
  if (typeof art[entity]?.surface !== 'function')
    throw new TypeError(`Its art is ${show(art[entity])}. Give it a defineSprite().`);
  return art[entity].surface(Math.floor(frame[entity]), flipX[entity] === 1, flipY[entity] === 1);
});

/** A node that shows art, and takes its size. It has only the components that its props ask for. */
export function sprite(art: SpriteArt, props?: NodeProps): NodeSpec {
  if (typeof art?.surface !== 'function') throw new TypeError(`sprite() got ${show(art)}. Give it a defineSprite().`);
  return figure({ art }, props);
}
