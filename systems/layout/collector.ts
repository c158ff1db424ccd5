import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Box, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';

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
    if (group.views.length > 0 && !box.uncollected) {
      if (box.unmeasured) this.refreshAll(group, width, height);
      else this.refreshStale(group, width, height);
    }
    if (box.uncollected) this.collect(group, width, height);
  }

  private refreshAll(group: Group, width: number, height: number): void {
    for (const box of group.views) if (!group.box.uncollected) refresh(box, width, height);
  }

  /** Outer views go first, because they may drop the inner ones or give them other props. */
  private refreshStale(group: Group, width: number, height: number): void {
    const { stale } = group;
    if (stale.length > 1) stale.sort((a, b) => (b.view?.depth ?? 0) - (a.view?.depth ?? 0));
    const others: Box[] = [];
    for (let box = stale.pop(); box !== undefined && !group.box.uncollected; box = stale.pop()) {
      if (box.loose) refresh(box, width, height);
      if (!box.transparent) others.push(box);
    }
    for (const box of others) stale.push(box);
  }

  private collect(group: Group, width: number, height: number): void {
    const { boxes, registry, chores } = this.boxTree;
    const { tree } = registry;
    const root = group.box.entity;
    const stamp = ++this.stamp;
    const items: Box[] = [];
    const views: Box[] = [];
    let lastIndex = -1;
    let descend = false;
    for (let entity: Entity = tree.first[root]; entity !== NONE; entity = tree.following(entity, root, descend)) {
      const box = boxes[entity];
      descend = false;
      if (box === undefined || box.hidden) continue;
      box.stamp = stamp;
      if (box.host !== group) this.rehost(box, group);
      if (box.view !== undefined || box.transparent) descend = this.openView(box, views, width, height);
      if (descend) continue;
      // Where boxes overlap, a new order is a new picture.
      if (box.placed && box.index < lastIndex) chores.repaint(box);
      else if (box.placed) lastIndex = box.index;
      box.index = items.length;
      items.push(box);
    }
    for (const old of [group.items, group.views]) {
      for (const box of old) if (box.stamp !== stamp && box.host === group) this.rehost(box, undefined);
    }
    const layers = items.filter((box) => box.floating || box.z !== 0);
    group.items = items;
    group.views = views;
    group.flow = layers.length === 0 ? items : items.filter((box) => !box.floating);
    group.layers = layers.sort((a, b) => a.z - b.z || a.index - b.index);
    const heir = group.box.view?.drew === false && group.flow.length === 1 ? group.flow[0] : undefined;
    group.heir = heir?.hasContent ? undefined : heir;
    group.box.uncollected = false;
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
      this.boxTree.chores.repaint(box);
      box.transparent = transparent;
      box.placed = false;
      box.x = box.y = box.width = box.height = 0;
      box.group = undefined;
      box.queued = box.unmeasured = box.uncollected = true;
    }
    if (transparent) box.queued = false;
    return transparent;
  }

  private rehost(box: Box, host: Group | undefined): void {
    const { chores } = this.boxTree;
    chores.repaint(box);
    chores.moved?.push(box);
    box.host = host;
    box.placed = false;
  }
}

function refresh(box: Box, width: number, height: number): void {
  box.view?.refresh(width, height);
  if (box.transparent) box.queued = false;
}
