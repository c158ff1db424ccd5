import { type ColorLike, toColor } from '../src/core/color.ts';
import { Rect, Size, type SizeLike } from '../src/core/geometry.ts';
import { type Content, Runes } from '../src/core/runes.ts';
import { NodeSpec } from '../src/ecs/node-spec.ts';
import { Position, Sizing } from './layout.ts';
import { type hstack, rect, text, toNode, vstack } from './nodes.ts';
import { put } from './prop-reader.ts';
import type { Alignment, StackBuilder, View } from './view.ts';

/** A rect that is filled with a rune or a colour. */
export function filled({ x, y, width, height }: Rect, paint: Runes | ColorLike): NodeSpec {
  if (paint instanceof Runes) return rect({ x, y, width, height, fill: paint });
  return rect({ x, y, width, height, bg: toColor(paint, 'The fill, if it is not a rune(),') });
}

/** An item as a node with the size of `area`, and with its position too if it is a `Rect`. */
export function fitted(item: View | NodeSpec | StackBuilder, area: Rect | Size): NodeSpec {
  // A stack keeps the size that it was declared with, and `area` clips it.
  const node = item instanceof HandBuiltStack ? vstack({}, item.toNode()) : toNode(item);
  const components = node.components.filter(({ type }) => type !== Position);
  put(components, Sizing({ width: area.width, height: area.height }));
  if (area instanceof Rect) components.push(Position({ x: area.x, y: area.y }));
  return new NodeSpec(node.kind === 'fragment' ? 'vstack' : node.kind, node.key, components, node.children, node.slots);
}

/** Collects the items of `ctx.verticalStack` and `ctx.horizontalStack`. */
export class HandBuiltStack implements StackBuilder {
  private readonly stack: typeof vstack | typeof hstack;
  private readonly size: Size;
  private readonly items: NodeSpec[] = [];
  private align: Alignment = 'left';

  constructor(stack: typeof vstack | typeof hstack, size: SizeLike) {
    this.stack = stack;
    this.size = Size.from(size);
  }

  alignment(alignment: Alignment): this {
    this.align = alignment;
    return this;
  }

  insert(content: Content): this {
    this.items.push(text(content));
    return this;
  }

  component(size: SizeLike, item: View | NodeSpec | StackBuilder): this {
    this.items.push(fitted(item, Size.from(size)));
    return this;
  }

  toNode(): NodeSpec {
    // At run time either stack takes every word, and reads those of the other axis as its start.
    return this.stack({ ...this.size, align: this.align as 'center' }, this.items);
  }
}
