import type { FrameCounts } from '../../src/app/profile-types.ts';
import type { World } from '../../src/ecs/world.ts';
import { ANCHORED, type Box, FLOAT, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Chores } from '../boxes/chores.ts';
import { FREE } from '../boxes/layout-state.ts';
import { Collector } from './collector.ts';
import { type LayoutHost, runLayout } from './custom.ts';
import { measureFlex } from './flex.ts';
import { followPlacements } from './follower.ts';
import { fills } from './grow.ts';
import { floorCells, innerLimit, isRelative } from './lengths.ts';
import { Sizer, type Steps } from './sizer.ts';
import { measureStack } from './stack.ts';

/**
 * Gives boxes their sizes: limits go down, sizes come up. A container is a generator, so that
 * depth costs heap and never the call stack. Leaves and unchanged children are settled on the spot.
 */
export class Layout implements LayoutHost {
  readonly sizer: Sizer;
  readonly world: World;
  nesting = 0;
  private readonly boxTree: BoxTree;
  private readonly chores: Chores;
  private readonly collector: Collector;
  private readonly waiting: Steps<unknown>[] = [];

  constructor(boxTree: BoxTree, world: World, counts: FrameCounts) {
    this.boxTree = boxTree;
    this.world = world;
    this.chores = boxTree.chores;
    this.sizer = new Sizer(boxTree, counts);
    this.collector = new Collector(boxTree);
  }

  /** Lays out what changed. */
  run(): void {
    const { root, screen } = this.boxTree;
    screen.layout.stale.pop();
    if (!this.sizer.request(root, screen.box.width, screen.box.height, 0, 0)) this.finish(this.visit(root));
  }

  /** Does the part of layout that a user's system cannot: it runs views, in the sizes that they were given. */
  follow(): void {
    followPlacements(this.sizer, this.collector);
  }

  /** Wraps the text of the boxes that a system has given another size. */
  fitOverridden(): void {
    const { toFit } = this.chores;
    for (let box = toFit.pop(); box !== undefined; box = toFit.pop()) {
      if (box.layout.overridden) this.sizer.wrapText(box, box.width - box.edges.left - box.edges.right);
    }
  }

  finish<Result>(steps: Steps<Result>): Result {
    const { waiting } = this;
    const depth = waiting.length;
    for (let current: Steps<unknown> = steps; ; ) {
      const step = current.next();
      if (!step.done) {
        waiting.push(current);
        current = this.visit(step.value);
      } else if (waiting.length === depth) {
        return step.value as Result;
      } else {
        current = waiting.pop() as Steps<unknown>;
      }
    }
  }

  private *visit(box: Box): Steps {
    const { sizer } = this;
    const group = box.group ?? this.createGroup(box);
    const known = group.flow.length;
    // Views run while the box is still queued, so that what they change is queued no further up.
    if (box.layout.unmeasured || group.views.length + group.layout.arrivals.length > 0 || box.view !== undefined) {
      const width = innerLimit(box, true);
      const height = innerLimit(box, false);
      box.view?.refresh(width, height);
      this.collector.update(group, width, height);
    }
    const appended = group.flow.length > known;
    let whole =
      box.layout.unmeasured ||
      (appended &&
        (known === 0 || group.layout.measuredFlow !== known || group.layout.hugsFloats || isFlexible(group)));
    box.layout.queued = box.layout.unmeasured = false;

    // Most changes leave a child's size as it was, and then its siblings are never looked at.
    const { row, stale } = group.layout;
    const hugsCross = (row ? box.layout.givenHeight : box.layout.givenWidth) === FREE;
    while (!whole && stale.length > 0) {
      const child = stale.pop() as Box;
      const { width, height, role } = child;
      if (child.host !== group) continue;
      if (role === FLOAT || role === ANCHORED) {
        whole = role === FLOAT && group.layout.hugsFloats;
        if (!whole && !this.requestLoose(child, box)) yield child;
        if (child.width !== width || child.height !== height) this.chores.place(child.entity);
      } else if (group.layout.adaptive) {
        whole = !(yield* sizer.remeasure(child));
      } else {
        whole = hugsCross && fills(child, group, !row);
        if (whole) break;
        if (
          !sizer.request(
            child,
            child.layout.givenWidth,
            child.layout.givenHeight,
            child.layout.offerWidth,
            child.layout.offerHeight,
          )
        )
          yield child;
        if (child.width === width && child.height === height) continue;
        whole = hugsCross || (row ? child.width !== width : child.height !== height);
        this.chores.place(child.entity);
      }
    }
    if (whole || appended) yield* this.measureGroup(group, whole ? 0 : known);
  }

  /** Hands limits to a child that is not in the flow: its parent's size, or for an anchored one the screen's. */
  private requestLoose(child: Box, parent: Box): boolean {
    const { width, height, edges } = child.role === ANCHORED ? this.boxTree.screen.box : parent;
    return this.sizer.requestFloat(
      child,
      Math.max(0, width - 2 * edges.border),
      Math.max(0, height - 2 * edges.border),
    );
  }

  private createGroup(box: Box): Group {
    box.group = new Group(box);
    // Its children can be repainted alone only once it has been painted itself.
    this.chores.repaint(box);
    return box.group;
  }

  /** With `from`, the children of the flow before that one are as they were. */
  private *measureGroup(group: Group, from: number): Steps {
    const { sizer } = this;
    const { box } = group;
    const { width, height } = box;
    const custom = box.extras?.layouts.at(-1);
    group.layout.stale.length = 0;
    this.boxTree.reader.readStack(group);
    group.layout.hugsFloats =
      box.view !== undefined && (box.layout.givenWidth === FREE || box.layout.givenHeight === FREE);
    group.layout.laidOutByUser = custom !== undefined;
    group.layout.adaptive = group.layout.laidOutByUser || isFlexible(group);
    group.layout.measuredFlow = -1;
    if (custom !== undefined) yield* runLayout(this, group, custom);
    else yield* group.layout.adaptive ? measureFlex(sizer, group) : measureStack(sizer, group, from);
    if (group.layout.hugsFloats) yield* this.hugFloats(group);
    sizer.resize(box);

    const resized = box.width !== width || box.height !== height;
    const shifts =
      group.layout.justify !== 'start' || group.layout.measuredFlow < 0 || (resized && group.layout.align !== 0);
    this.chores.arrange(group, shifts ? 0 : from);
    if (from > 0 && !resized) return;
    for (const child of group.floats()) {
      if (!(group.layout.hugsFloats && !followsHost(child)) && !this.requestLoose(child, box)) yield child;
      if (from > 0) this.chores.place(child.entity);
    }
    for (const child of group.anchored) if (!this.requestLoose(child, box)) yield child;
  }

  /** Widens the content to what a view drew. */
  private *hugFloats(group: Group): Steps {
    const { sizer, boxTree } = this;
    const { box } = group;
    const { edges } = box;
    let width = sizer.contentWidth;
    let height = sizer.contentHeight;
    for (const child of group.floats()) {
      if (followsHost(child)) continue;
      boxTree.hugged[child.entity] = 1;
      if (!sizer.requestFloat(child, innerLimit(box, true), innerLimit(box, false))) yield child;
      const { x, y } = boxTree.reader.position.columns;
      width = Math.max(width, reach(x[child.entity], child.width) + edges.border - edges.left);
      height = Math.max(height, reach(y[child.entity], child.height) + edges.border - edges.top);
    }
    sizer.contentWidth = width;
    sizer.contentHeight = height;
  }
}

/** Whether a stack wraps, or has a child that may shrink along it. */
function isFlexible(group: Group): boolean {
  return group.layout.wraps || (group.layout.row ? group.layout.shrinks : group.layout.weighted);
}

/** Whether a floating box takes its size from its host, which then cannot take its own from the box. */
function followsHost(box: Box): boolean {
  return isRelative(box.layout.horizontal.size) || isRelative(box.layout.vertical.size);
}

/** How far a floating box reaches. One that is centred or at the end needs only its size. */
function reach(offset: number, size: number): number {
  return floorCells(Math.max(0, (Number.isFinite(offset) ? Math.floor(offset) : 0) + size));
}
