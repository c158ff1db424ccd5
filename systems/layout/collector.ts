import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { ANCHORED, type Box, type Group, VIEW } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { admitArrivals } from './arrivals.ts';

/** Finds the children that a group lays out, running loose views and looking through the transparent ones. */
export class Collector {
  private readonly boxTree: BoxTree;
  private stamp = 0;

  constructor(boxTree: BoxTree) {
    this.boxTree = boxTree;
  }

  /** Brings a group's lists up to date. `width` and `height` are the space on offer to its views. */
  update(group: Group, width: number, height: number): void {
    const { box } = group;
    if (group.views.length > 0 && !box.layout.uncollected) {
      if (box.layout.unmeasured) this.refreshAll(group, width, height);
      else this.refreshStale(group, width, height);
    }
    if (!box.layout.uncollected && group.layout.arrivals.length === 0) return;
    if (box.layout.uncollected || !admitArrivals(this.boxTree, group)) this.collect(group, width, height);
    group.layout.arrivals.length = 0;
    const only = box.view?.drew === false && group.flow.length === 1 ? group.flow[0] : undefined;
    const heir = only?.hasContent ? undefined : only;
    if (heir !== group.layout.heir) box.layout.unmeasured = true;
    group.layout.heir = heir;
  }

  private refreshAll(group: Group, width: number, height: number): void {
    for (const box of group.views) if (!group.box.layout.uncollected) refresh(box, width, height);
  }

  /** Outer views go first, because they may drop the inner ones or give them other props. */
  private refreshStale(group: Group, width: number, height: number): void {
    const { stale } = group.layout;
    if (stale.length > 1) stale.sort((a, b) => (b.view?.depth ?? 0) - (a.view?.depth ?? 0));
    const others: Box[] = [];
    for (let box = stale.pop(); box !== undefined && !group.box.layout.uncollected; box = stale.pop()) {
      if (box.loose && box.host === group) refresh(box, width, height);
      if (!box.transparent) others.push(box);
    }
    for (const box of others) stale.push(box);
  }

  private collect(group: Group, width: number, height: number): void {
    const { boxes, registry, chores, membership } = this.boxTree;
    const { tree } = registry;
    const root = group.box.entity;
    const stamp = ++this.stamp;
    const items: Box[] = [];
    const views: Box[] = [];
    const old = [group.flow, group.layers?.release() ?? [], group.anchored, group.views];
    group.box.layout.uncollected = group.box.layout.unmeasured = true;
    group.layers = undefined;
    let lastOrder = Number.NEGATIVE_INFINITY;
    let descend = false;
    for (let entity: Entity = tree.first[root]; entity !== NONE; entity = tree.following(entity, root, descend)) {
      const box = boxes[entity];
      descend = false;
      if (box === undefined || box.hidden) continue;
      box.layout.stamp = stamp;
      if (box.host !== group || (box.role === ANCHORED) !== (box.extras?.anchored === true))
        membership.rehost(box, group);
      if (box.view !== undefined || box.transparent) descend = this.openView(box, views, width, height);
      if (descend) continue;
      // Where boxes overlap, a new order is a new picture.
      if (box.placed && box.order < lastOrder) chores.repaint(box);
      else if (box.placed) lastOrder = box.order;
      box.order = items.length;
      items.push(box);
    }
    for (const members of old) {
      for (const box of members)
        if (box.layout.stamp !== stamp && box.host === group) membership.rehost(box, undefined);
    }
    group.flow = [];
    group.anchored = [];
    group.views = views;
    group.layout.shrinks = group.layout.weighted = false;
    for (const box of items) membership.enlist(box, group);
    group.box.layout.uncollected = false;
  }

  /** Runs a loose view, and returns whether it is transparent. */
  private openView(box: Box, views: Box[], width: number, height: number): boolean {
    const { loose } = box;
    if (loose) {
      views.push(box);
      box.view?.refresh(width, height);
    }
    const transparent = loose && box.view?.drew === false;
    if (transparent !== box.transparent) {
      const { chores, placements, membership } = this.boxTree;
      chores.repaint(box);
      if (box.group)
        for (const child of box.group.members()) if (child.host === box.group) membership.rehost(child, undefined);
      placements.shifted(box);
      box.transparent = transparent;
      if (transparent) {
        placements.resize(box, 0, 0);
        placements.move(box, 0, 0);
      }
      box.placed = box.layout.measured = false;
      box.group = undefined;
      box.layout.queued = box.layout.unmeasured = box.layout.uncollected = true;
    }
    if (transparent) {
      box.layout.queued = false;
      box.role = VIEW;
    }
    return transparent;
  }
}

function refresh(box: Box, width: number, height: number): void {
  box.view?.refresh(width, height);
  if (box.transparent) box.layout.queued = false;
}
