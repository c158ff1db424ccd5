import { NO_COLOR } from '../../src/core/color.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { shownAnchors } from '../boxes/anchored.ts';
import { ANCHORED, type Box, type Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { paintingOrder } from '../boxes/painting-order.ts';
import { countBefore, isShown, screenPosition } from '../boxes/screen-space.ts';
import { unmagnified } from '../boxes/zoom.ts';

/** A box, and the cell counted from its top left. */
interface Probe {
  readonly box: Box;
  readonly x: number;
  readonly y: number;
  /** Set if it stands for this figure, and `box` is its parent's. */
  readonly figure?: Entity;
}

function isInside({ box, x, y }: Probe, inset: number): boolean {
  return x >= inset && y >= inset && x < box.width - inset && y < box.height - inset;
}

/** The children that cover a cell, in painting order. */
function childrenAt(boxTree: BoxTree, group: Group, x: number, y: number): Probe[] {
  const { zoomed, root } = boxTree;
  const covers = (box: Box): boolean => x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
  const found = group.layers?.near(x, y).filter(covers) ?? [];
  const inFlow = group.scattered ? undefined : group.flow[countBefore(group, (group.layout.row ? x : y) + 1) - 1];
  if (inFlow?.z === 0 && covers(inFlow)) found.push(inFlow);
  const boxes = found.filter((box) => !zoomed.has(box));
  for (const box of zoomed) if (box.host === group && isShown(box, root)) boxes.push(box);
  const { left, top, right, bottom } = group.box.edges;
  const [column, row] = [x - group.scrollX, y - group.scrollY];
  const onPadding = column < left || row < top || column >= group.box.width - right || row >= group.box.height - bottom;
  const reached = onPadding ? boxes.filter((box) => !box.extras?.inset) : boxes;
  const probes = reached.sort(paintingOrder).map((box): Probe => {
    const cell = zoomed.has(box) ? unmagnified(group, box, x, y) : { x, y };
    return { box, x: cell.x - box.x, y: cell.y - box.y };
  });
  const { figures, edges } = group.box;
  if (figures === undefined) return probes;
  figures.find(x - edges.border, y - edges.border, x - edges.border + 1, y - edges.border + 1);
  const figure = figures.found.subarray(0, figures.count).findLast((each) => !boxTree.isInert(each));
  if (figure === undefined) return probes;
  const beneath = probes.filter(({ box }) => !figures.precedes(figure, box.entity, box.z)).length;
  return probes.toSpliced(beneath, 0, { box: group.box, x, y, figure });
}

function paints(box: Box): boolean {
  const painted = box.extras !== undefined && box.extras.painters.length > 0;
  return painted || box.hasContent || box.look.bg !== NO_COLOR || box.look.fill !== undefined || box.edges.border === 1;
}

/**
 * The topmost entity at a cell of the screen. A box that paints nothing and is not `interactive`
 * lets the mouse through to its siblings beneath, so a full-screen HUD does not block the game.
 */
export function hitTest(
  boxTree: BoxTree,
  x: number,
  y: number,
  interactive: (entity: Entity) => boolean,
): Entity | undefined {
  const { root } = boxTree;
  if (!(x >= 0 && y >= 0 && x < root.width && y < root.height)) return undefined;
  const stack = [root, ...shownAnchors(boxTree)].reverse().map((box): Probe => {
    const origin = screenPosition(box);
    return { box, x: Math.floor(x) - origin.x, y: Math.floor(y) - origin.y };
  });
  let hit = root.entity;
  for (let probe = stack.pop(); probe !== undefined; probe = stack.pop()) {
    const { box } = probe;
    const { group } = box;
    if (probe.figure !== undefined) {
      hit = probe.figure;
      continue;
    }
    if (!isInside(probe, 0) || boxTree.boxes[box.entity] !== box || boxTree.isInert(box.entity)) continue;
    if (paints(box) || (box.host?.box.entity === hit && box.role !== ANCHORED) || interactive(box.entity))
      hit = box.entity;
    if (group === undefined || !isInside(probe, box.edges.border)) continue;
    for (const child of childrenAt(boxTree, group, probe.x + group.scrollX, probe.y + group.scrollY).reverse())
      stack.push(child);
  }
  return hit;
}
