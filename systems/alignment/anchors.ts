import type { AnchorTarget, Side } from '../../components/layout.ts';
import { MAX_CELLS } from '../../components/length.ts';
import type { Entity, EntityRef } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { isShown, screenPosition } from '../boxes/screen-space.ts';
import { alignedAt } from './aligner.ts';
import { areaOf, shownIn } from './bounds.ts';

/** One axis of an anchored box: the start and size of its target, its own size and `Position`, and the screen's size. */
interface Span {
  readonly start: number;
  readonly extent: number;
  readonly size: number;
  readonly offset: number;
  readonly screen: number;
}

function slide(at: number, { size, screen }: Span): number {
  return Math.max(0, Math.min(at, screen - size));
}

function along(span: Span): number {
  const { start, extent, size, offset } = span;
  return slide(start + (Math.abs(offset) < MAX_CELLS ? offset : alignedAt(offset, extent - size)), span);
}

/** It flips to the other side if it does not fit, and there is more room there. */
function beside(span: Span, prefersAfter: boolean): number {
  const { start, extent, size, screen } = span;
  const distance = Math.abs(span.offset) < MAX_CELLS ? span.offset : 0;
  const roomBefore = start - distance;
  const roomAfter = screen - start - extent - distance;
  const [preferred, other] = prefersAfter ? [roomAfter, roomBefore] : [roomBefore, roomAfter];
  const after = prefersAfter === (preferred >= size || preferred >= other);
  return slide(after ? start + extent + distance : roomBefore - size, span);
}

/** Places anchored boxes. There are few, and anything may move their targets, so it looks at each on every pass. */
export class Anchors {
  private readonly boxTree: BoxTree;
  private readonly world: World;
  /** An id may come to name another entity, so each is held by a ref. */
  private readonly refs = new WeakMap<Box, { readonly id: Entity; readonly ref: EntityRef | undefined }>();

  constructor(boxTree: BoxTree, world: World) {
    this.boxTree = boxTree;
    this.world = world;
  }

  run(): void {
    const { anchored } = this.boxTree.membership;
    // One may lie in or beside another, as a submenu does, so each round can move those that wait on the last.
    for (let round = 0, moved = true; moved; round++) {
      moved = false;
      for (const box of anchored) {
        if (!this.place(box)) continue;
        moved = true;
        if (round > anchored.size)
          throw new Error(`Entity ${box.entity} is anchored to what moves with it. Anchor it to an entity outside it.`);
      }
    }
  }

  /** Returns whether that moved it, or made it show or go. */
  private place(box: Box): boolean {
    const { root, reader, placements, chores, registry, screen } = this.boxTree;
    const { entity, host, placed, x: oldX, y: oldY } = box;
    if (host === undefined || reader.anchor.members[entity] === 0) return false;
    const target = this.resolve(box, reader.anchor.columns.target[entity]);
    if (target !== undefined && registry.tree.contains(entity, target)) {
      throw new Error(`Entity ${entity} is anchored to itself, or to an entity inside it. Anchor it to one outside.`);
    }
    if (target !== undefined && shownIn(this.boxTree, target) !== undefined && isShown(host.box, root)) {
      const side: Side = reader.anchor.columns.side[entity];
      const area = areaOf(this.boxTree, target);
      const { x, y } = reader.position.columns;
      const across = {
        start: area.x,
        extent: area.width,
        size: box.width,
        offset: box.floating ? Math.floor(x[entity]) : 0,
        screen: screen.box.width,
      };
      const down = {
        start: area.y,
        extent: area.height,
        size: box.height,
        offset: box.floating ? Math.floor(y[entity]) : 0,
        screen: screen.box.height,
      };
      const left = side === 'left' || side === 'right' ? beside(across, side === 'right') : along(across);
      const top = side === 'top' || side === 'bottom' ? beside(down, side === 'bottom') : along(down);
      const origin = screenPosition(host.box);
      placements.move(box, (left - origin.x + host.scrollX) | 0, (top - origin.y + host.scrollY) | 0);
    } else if (placed) {
      chores.repaint(box);
      placements.shifted(box);
      box.placed = false;
    }
    if (placed !== box.placed) registry.structure.revision++;
    return placed !== box.placed || oldX !== box.x || oldY !== box.y;
  }

  private resolve(box: Box, target: AnchorTarget): Entity | undefined {
    const { world, refs } = this;
    if (typeof target === 'string') return world.find(target);
    if (typeof target === 'object') return target.entity;
    if (refs.get(box)?.id !== target)
      refs.set(box, { id: target, ref: world.alive(target) ? world.ref(target) : undefined });
    return refs.get(box)?.ref?.entity;
  }
}
