import { type Box, Group } from '../boxes/box.ts';
import type { Collector } from './collector.ts';
import type { Sizer } from './sizer.ts';

/** The room that a view has: inside its own `Placement`, or while that is empty, inside the nearest one around it. */
function roomIn(box: Box, horizontal: boolean): number {
  let at = box;
  while (at.width === 0 && at.height === 0 && at.host !== undefined) at = at.host.box;
  const { edges } = at;
  return Math.max(0, horizontal ? at.width - edges.left - edges.right : at.height - edges.top - edges.bottom);
}

/** Runs views and lists children where a user's system gives the sizes. It walks as layout does, but measures nothing. */
export function followPlacements(sizer: Sizer, collector: Collector): void {
  const { boxTree } = sizer;
  const { chores, root, screen } = boxTree;
  boxTree.placements.resize(root, screen.box.width, screen.box.height);
  if (root.layout.offerWidth !== root.width || root.layout.offerHeight !== root.height) chores.measure(root);
  for (let box = chores.toFit.pop(); box !== undefined; box = chores.toFit.pop()) chores.measure(box);
  screen.layout.stale.pop();
  const open = root.layout.queued ? [root] : [];
  for (let box = open.pop(); box !== undefined; box = open.pop()) {
    const width = roomIn(box, true);
    const height = roomIn(box, false);
    box.layout.queued = box.layout.unmeasured = true;
    sizer.wrapText(box, width);
    if (box.container) {
      if (box.group === undefined) chores.repaint(box);
      box.group ??= new Group(box);
      const { group } = box;
      box.view?.refresh(width, height);
      collector.update(group, width, height);
      boxTree.reader.readStack(group);
      group.layout.stale.length = 0;
      group.layout.lines = undefined;
      group.layout.hugsFloats = group.layout.laidOutByUser = false;
      chores.arrange(group);
      for (const child of group.members()) {
        if (!child.transparent && (child.layout.queued || child.width + child.height === 0)) open.push(child);
      }
    }
    box.layout.queued = box.layout.unmeasured = false;
  }
  root.layout.offerWidth = root.width;
  root.layout.offerHeight = root.height;
}
