import type { ColorLike } from '../src/core/color.ts';
import type { PointLike, Rect, RectLike, Size, SizeLike } from '../src/core/geometry.ts';
import type { Content, Runes } from '../src/core/runes.ts';
import type { StyleProps } from '../src/core/style.ts';
import type { Surface } from '../src/core/surface.ts';
import type { Entity } from '../src/ecs/entity.ts';
import type { World } from '../src/ecs/world.ts';

/** What a layout measures and places children with. Positions count from inside the entity's border and padding. */
export interface LayoutBox {
  /** The room on offer: the entity's own size, if it was given one. */
  readonly width: number;
  readonly height: number;
  /** Whether the entity takes the width that the layout returns, because it was given none. */
  readonly hugsWidth: boolean;
  readonly hugsHeight: boolean;
  /** The children to place, in order: not those that are hidden, float or are anchored. One that is left out does not show. */
  readonly children: readonly Entity[];
  /** The layout runs again when something that it read here changes. */
  readonly world: World;
  /** The size that a child asks for in some room, by default all that is on offer. `'fill'` counts as its content's size. */
  measure(child: Entity, room?: SizeLike): Size;
  /** Puts a child somewhere, in a size within its limits, or else in the size that it was last measured at. */
  place(child: Entity, position: PointLike, size?: SizeLike): void;
}

/** What a painter draws with. Positions count from inside the entity's border and padding, and drawing is clipped to it. */
export interface PaintPen {
  readonly width: number;
  readonly height: number;
  /** The part that is not clipped away, for what is too large to draw whole. Reading it makes the painter follow it. */
  readonly visible: Rect;
  /** The painter runs again when something that it read here changes. */
  readonly world: World;
  /** Draws text, which may have several lines. What `style` leaves unset is the entity's. */
  write(position: PointLike, content: Content, style?: StyleProps): void;
  /** Fills a rectangle with a rune, or with a background colour. */
  fill(rect: RectLike, paint: Runes | ColorLike): void;
  /** Draws a surface. The painter runs again when that is drawn on. */
  blit(position: PointLike, source: Surface): void;
}

/** The options of `definePaint`. */
export interface PaintOptions<Values> {
  /** The size of what is painted. With it, the painting is the entity's content, in the place of any canvas. */
  readonly measure?: ((values: Values, entity: Entity) => SizeLike) | undefined;
}

/** What an effect is told beside its cells. */
export interface EffectContext {
  /** The entity's whole size. The cells are only the part of it that is not clipped away. */
  readonly width: number;
  readonly height: number;
  /** Where the cells lie in the entity. */
  readonly visible: Rect;
  /** What those cells were before the entity was painted. Only read it. */
  readonly beneath: Surface;
  /** Whether whoever sees these cells has asked for less motion. */
  readonly reducedMotion: boolean;
  /** The effect runs again when something that it read here changes. */
  readonly world: World;
}
