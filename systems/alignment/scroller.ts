import { OnScroll, type ScrollInfo } from '../../components/input.ts';
import { Scroll } from '../../components/layout.ts';
import type { FrameProfiler } from '../../src/app/profiler.ts';
import type { Rect } from '../../src/core/geometry.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import { ANCHORED, type Group } from '../boxes/box.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { callHandler } from '../boxes/handlers.ts';
import { screenPosition } from '../boxes/screen-space.ts';
import { areaOf, shownIn } from './bounds.ts';

/** How far a group can be scrolled. */
function maxScroll(group: Group, horizontal: boolean): number {
  if (group.extentStale) {
    group.reachX = group.reachY = 0;
    for (const child of group.flow) group.extendTo(child);
    for (const child of group.floats()) group.extendTo(child);
    const { figures, edges } = group.box;
    if (figures !== undefined) {
      group.reachX = Math.max(group.reachX, figures.reach(true) + 2 * edges.border);
      group.reachY = Math.max(group.reachY, figures.reach(false) + 2 * edges.border);
    }
    group.extentStale = false;
  }
  return Math.max(0, horizontal ? group.reachX - group.box.width : group.reachY - group.box.height);
}

function within(wanted: number, most: number): number {
  return wanted > 0 ? Math.min(wanted, most) | 0 : 0;
}

/** The scroll nearest to `scroll` that shows `size` cells from `start` between `from` and `to`, or else their start. */
function nearest(scroll: number, start: number, size: number, from: number, to: number): number {
  return Math.min(Math.max(scroll, start + size - to), start - from);
}

/** Applies `Scroll`, and tells `onScroll` handlers. Scrolling moves no child, so it costs the same for any number of them. */
export class Scroller {
  private readonly boxTree: BoxTree;
  private readonly world: World;
  private readonly profiler: FrameProfiler;
  private readonly handlers: Table<typeof OnScroll.schema>;
  private readonly told = new WeakMap<Group, string>();

  constructor(boxTree: BoxTree, world: World, profiler: FrameProfiler) {
    this.profiler = profiler;
    this.boxTree = boxTree;
    this.world = world;
    this.handlers = tableOf(world.registry, OnScroll);
  }

  run(): void {
    const { toScroll } = this.boxTree.chores;
    for (let group = toScroll.pop(); group !== undefined; group = toScroll.pop()) {
      group.scrolling = false;
      if (this.boxTree.boxes[group.box.entity]?.group === group) this.apply(group);
    }
  }

  /** Scrolls the stacks around an entity as little as shows it, or a part of it. */
  reveal(target: Entity, part?: Rect): void {
    const box = shownIn(this.boxTree, target);
    const own = box?.entity === target;
    const first = own ? box.host : box?.group;
    if (box === undefined || first === undefined || (own && box.role === ANCHORED)) return;
    // A transparent view has no place or size but that of what it returned.
    const whole = areaOf(this.boxTree, target);
    const area = part ? { x: whole.x + part.x, y: whole.y + part.y, width: part.width, height: part.height } : whole;
    const origin = screenPosition(first.box);
    let x = area.x - origin.x + first.scrollX;
    let y = area.y - origin.y + first.scrollY;
    for (let host: Group | undefined = first; host; host = host.box.role === ANCHORED ? undefined : host.box.host) {
      const { entity, edges, width, height } = host.box;
      let { scrollX, scrollY } = host;
      if (this.world.has(entity, Scroll)) {
        // It starts from what is wanted, which an earlier call in this pass may have changed.
        const wanted = this.world.get(entity, Scroll);
        const [maxX, maxY] = [maxScroll(host, true), maxScroll(host, false)];
        const [fromX, fromY] = [within(wanted.x, maxX), within(wanted.y, maxY)];
        scrollX = within(nearest(fromX, x, area.width, edges.left, width - edges.right), maxX);
        scrollY = within(nearest(fromY, y, area.height, edges.top, height - edges.bottom), maxY);
        if (scrollX !== fromX) this.world.set(entity, Scroll, { x: scrollX });
        if (scrollY !== fromY) this.world.set(entity, Scroll, { y: scrollY });
      }
      x += host.box.x - scrollX;
      y += host.box.y - scrollY;
    }
  }

  private apply(group: Group): void {
    const { box } = group;
    const { entity } = box;
    const { chores, reader, placements } = this.boxTree;
    const { members, columns } = reader.scroll;
    const wantedX = members[entity] === 1 ? columns.x[entity] : 0;
    const wantedY = members[entity] === 1 ? columns.y[entity] : 0;
    const hasHandler = this.handlers.members[entity] === 1;
    group.scrolls = wantedX > 0 || wantedY > 0 || hasHandler;
    const x = wantedX > 0 ? within(wantedX, maxScroll(group, true)) : 0;
    const y = wantedY > 0 ? within(wantedY, maxScroll(group, false)) : 0;
    if (x !== group.scrollX || y !== group.scrollY) {
      if (x === group.scrollX) chores.shift(group, y - group.scrollY);
      else chores.repaint(box);
      group.scrollX = x;
      group.scrollY = y;
      placements.shifted(box);
    }
    if (hasHandler) this.tell(group);
  }

  private tell(group: Group): void {
    const { entity, width, height, edges } = group.box;
    const info: ScrollInfo = {
      x: group.scrollX,
      y: group.scrollY,
      maxX: maxScroll(group, true),
      maxY: maxScroll(group, false),
      width: width - edges.left - edges.right,
      height: height - edges.top - edges.bottom,
    };
    const summary = Object.values(info).join();
    if (this.told.get(group) === summary) return;
    this.told.set(group, summary);
    callHandler(this.profiler, OnScroll, info, { entity, target: entity, world: this.world });
  }
}
