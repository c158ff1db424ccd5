import { Border, CanvasContent, Cursor, Fill, ON, Opacity, Style, TextContent } from '../../components/appearance.ts';
import {
  Focusable,
  Modal,
  OnKey,
  OnMouse,
  OnMouseEnter,
  OnMouseLeave,
  OnPaste,
  OnScroll,
} from '../../components/input.ts';
import { Anchor, Inset, Padding, Position, Scroll, Sizing, Stack, Zoom } from '../../components/layout.ts';
import { MAX_CELLS } from '../../components/length.ts';
import { NodeTransition } from '../../components/transition.ts';
import { ViewContent } from '../../components/view.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import type { Changes } from '../../src/ecs/changes.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import { Changed } from '../boxes/watched.ts';

/** What only a box can show or do. */
const NEEDS_BOX: readonly AnyComponent[] = [
  ...[Opacity, Zoom, Inset, Anchor, Padding, Border, TextContent, Fill, CanvasContent, Stack, Scroll, Cursor],
  ...[ViewContent, NodeTransition, Focusable, Modal],
  ...[OnKey, OnPaste, OnMouse, OnMouseEnter, OnMouseLeave, OnScroll],
];

/** Whether a stored `x` or `y`, rounded down, is a number of cells, and no word that depends on sizes. */
export function isInCells(offset: number): boolean {
  return Math.abs(offset) < MAX_CELLS;
}

/** Tells whether a figure's own components ask for more than its parent can do for it. */
export class BoxNeeds {
  private readonly registry: Registry;
  private readonly changes: Changes;
  private readonly position: Table<typeof Position.schema>;
  private readonly style: Table<typeof Style.schema>;
  private readonly sizing: Store;
  private readonly views: Store;
  /** The stores that need a box, as `Registry.hasAny` takes them. */
  private readonly set: number[] = [];

  /** `changes` is told of each entity that gains or loses such a component. */
  constructor(registry: Registry, changes: Changes) {
    this.registry = registry;
    this.changes = changes;
    this.position = tableOf(registry, Position);
    this.style = tableOf(registry, Style);
    this.sizing = registry.store(Sizing);
    this.views = registry.store(ViewContent);
    for (const component of NEEDS_BOX) this.add(registry.store(component));
  }

  add({ index, log }: Store): void {
    while (this.set.length <= index >> 5) this.set.push(0);
    this.set[index >> 5] |= 1 << index;
    log.subscribe(this.changes, { added: Changed.need, written: 0, removed: Changed.need, deaths: false });
  }

  of(entity: Entity): boolean {
    const { registry, position, style, sizing } = this;
    const { x, y } = position.columns;
    if (position.members[entity] === 0 || !isInCells(Math.floor(x[entity])) || !isInCells(Math.floor(y[entity])))
      return true;
    // A view takes its size from its children, or is looked through.
    if (registry.hasAny(entity, this.set) || this.views.members[registry.tree.parent[entity]] === 1) return true;
    if (sizing.members[entity] === 1 && Object.keys(sizing.readSet(entity)).length > 0) return true;
    if (style.members[entity] === 0) return false;
    const { bg, inverse, link } = style.columns;
    return bg[entity] !== NO_COLOR || inverse[entity] === ON || link[entity] !== '';
  }
}
