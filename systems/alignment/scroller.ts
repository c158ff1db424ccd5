import { OnScroll, type ScrollInfo } from '../../components/input.ts';
import { Scroll } from '../../components/layout.ts';
import { blame } from '../../src/core/show.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box, Group } from '../boxes/box.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { screenPosition } from '../boxes/screen-space.ts';
import { areaOf } from './bounds.ts';

function measureExtent(group: Group): void {
  const { width, height, edges } = group.box;
  let right = width;
  let bottom = height;
  for (const child of group.items) {
    right = Math.max(right, child.x + child.width + (child.floating ? edges.border : edges.right));
    bottom = Math.max(bottom, child.y + child.height + (child.floating ? edges.border : edges.bottom));
  }
  group.maxScrollX = right - width;
  group.maxScrollY = bottom - height;
  group.extentStale = false;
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
  private readonly handlers: Table<typeof OnScroll.schema>;
  private readonly told = new WeakMap<Group, string>();

  constructor(boxTree: BoxTree, world: World) {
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

  /** Scrolls the stacks around a box as little as shows it. */
  reveal(box: Box): void {
    // A transparent view has no place or size but that of what it returned.
    const area = areaOf(this.boxTree, box);
    const origin = screenPosition(box);
    let x = box.x + area.x - origin.x;
    let y = box.y + area.y - origin.y;
    for (let host = box.host; host !== undefined; host = host.box.host) {
      const { entity, edges, width, height } = host.box;
      let { scrollX, scrollY } = host;
      if (this.world.has(entity, Scroll)) {
        if (host.extentStale) measureExtent(host);
        scrollX = within(nearest(scrollX, x, area.width, edges.left, width - edges.right), host.maxScrollX);
        scrollY = within(nearest(scrollY, y, area.height, edges.top, height - edges.bottom), host.maxScrollY);
        if (scrollX !== host.scrollX) this.world.set(entity, Scroll, { x: scrollX });
        if (scrollY !== host.scrollY) this.world.set(entity, Scroll, { y: scrollY });
      }
      x += host.box.x - scrollX;
      y += host.box.y - scrollY;
    }
  }

  private apply(group: Group): void {
    const { box } = group;
    const { entity } = box;
    const { chores, reader } = this.boxTree;
    const { members, columns } = reader.scroll;
    const wantedX = members[entity] === 1 ? columns.x[entity] : 0;
    const wantedY = members[entity] === 1 ? columns.y[entity] : 0;
    const hasHandler = this.handlers.members[entity] === 1;
    group.scrolls = wantedX > 0 || wantedY > 0 || hasHandler;
    if (group.scrolls && group.extentStale) measureExtent(group);
    const x = within(wantedX, group.maxScrollX);
    const y = within(wantedY, group.maxScrollY);
    if (x !== group.scrollX || y !== group.scrollY) {
      group.scrollX = x;
      group.scrollY = y;
      group.cullAgain = true;
      chores.repaint(box);
      chores.moved?.push(box);
    }
    if (hasHandler) this.tell(group);
  }

  private tell(group: Group): void {
    const { entity, width, height, edges } = group.box;
    const info: ScrollInfo = {
      x: group.scrollX,
      y: group.scrollY,
      maxX: group.maxScrollX,
      maxY: group.maxScrollY,
      width: width - edges.left - edges.right,
      height: height - edges.top - edges.bottom,
    };
    const summary = Object.values(info).join();
    if (this.told.get(group) === summary) return;
    this.told.set(group, summary);
    try {
      this.handlers.columns.handler[entity](info, { entity, target: entity, world: this.world });
    } catch (error) {
      throw blame(`The onScroll of entity ${entity} threw`, error);
    }
  }
}
