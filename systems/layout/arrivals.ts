import { type Entity, NONE } from '../../src/ecs/entity.ts';
import { type Box, FLOW, type Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';

/** Orders stay below this and at least this far apart, so that a double tells them apart. */
const MAX_ORDER = 2 ** 24;
const MIN_STEP = 2 ** -26;

/** The box that layout meets next to one in a group, forwards or backwards. */
function neighbour({ boxes, registry }: BoxTree, group: Group, from: Box, forwards: boolean): Box | undefined {
  const { tree } = registry;
  const [beside, inside] = forwards ? [tree.next, tree.first] : [tree.previous, tree.last];
  let at: Entity = from.entity;
  for (let descend = false; ; ) {
    if (descend && inside[at] !== NONE) {
      at = inside[at];
    } else {
      while (beside[at] === NONE) {
        at = tree.parent[at];
        if (at === group.box.entity) return undefined;
      }
      at = beside[at];
    }
    const box = boxes[at];
    descend = box !== undefined && !box.hidden && box.transparent && box.host === group;
    if (box !== undefined && !box.hidden && !descend) return box;
  }
}

function belongsTo(boxTree: BoxTree, group: Group, box: Box): boolean {
  if (boxTree.boxes[box.entity] !== box || box.hidden) return false;
  let parent = boxTree.parentOf(box);
  while (parent?.transparent && parent.host === group) parent = boxTree.parentOf(parent);
  return parent === group.box;
}

/** Gives orders to a newcomer and the newcomers next to it, and returns them all, or nothing if orders have run out. */
function number(boxTree: BoxTree, group: Group, box: Box): Box[] | undefined {
  const run = [box];
  let before = neighbour(boxTree, group, box, false);
  for (; before !== undefined && before.host !== group; before = neighbour(boxTree, group, before, false))
    run.push(before);
  run.reverse();
  let after = neighbour(boxTree, group, box, true);
  const isCrowded = (next: Box): boolean =>
    before !== undefined && next.order - before.order < MIN_STEP * (run.length + 1) ** 2;
  // Where there is no room left, the siblings that follow are spread out too.
  for (
    ;
    after !== undefined && (after.host !== group || isCrowded(after));
    after = neighbour(boxTree, group, after, true)
  )
    run.push(after);
  const low = before?.order ?? (after?.order ?? 0) - run.length - 1;
  const step = after === undefined ? 1 : (after.order - low) / (run.length + 1);
  if (Math.abs(low) > MAX_ORDER) return undefined;
  for (const [index, each] of run.entries()) each.order = low + step * (index + 1);
  return run.filter((each) => each.host !== group);
}

/**
 * Takes a group's arrivals in without a look at the other children. That works for those that float or come at the end
 * of the flow. It returns false if the children must all be collected again.
 */
export function admitArrivals(boxTree: BoxTree, group: Group): boolean {
  const { chores, membership } = boxTree;
  for (const arrival of group.layout.arrivals) {
    if (arrival.host === group || !belongsTo(boxTree, group, arrival)) continue;
    const newcomers = number(boxTree, group, arrival);
    if (newcomers === undefined) return false;
    for (const box of newcomers) {
      const last = group.flow.at(-1);
      if (box.loose || box.transparent || box.extras?.anchored) return false;
      if (!box.floating && last !== undefined && last.order > box.order) return false;
      membership.rehost(box, group);
      membership.enlist(box, group);
      if (box.role === FLOW) continue;
      group.layout.stale.push(box);
      chores.place(box.entity);
    }
  }
  return true;
}
