import { NO_COLOR } from '../../src/core/color.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Box, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { countBefore, visibleLayersOf } from '../boxes/screen-space.ts';

/** The children that cover a cell, in painting order. */
function childrenAt(group: Group, x: number, y: number): Box[] {
  const covers = (box: Box): boolean => x >= box.x && y >= box.y && x < box.x + box.width && y < box.y + box.height;
  const found = visibleLayersOf(group).filter(covers);
  const inFlow = group.flow[countBefore(group, (group.row ? x : y) + 1) - 1];
  if (inFlow?.z === 0 && covers(inFlow)) found.push(inFlow);
  return found.sort((a, b) => a.z - b.z || a.index - b.index);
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
  const stack: Box[] = [];
  // The cell in the coordinates of each group's children.
  const cells = new Map([[boxTree.screen, { x: Math.floor(x), y: Math.floor(y) }]]);
  let hit = root;
  for (let box: Box | undefined = root; box !== undefined; box = stack.pop()) {
    const cell = box.host && cells.get(box.host);
    if (cell === undefined || boxTree.boxes[box.entity] !== box || boxTree.isInert(box.entity)) continue;
    const { border } = box.edges;
    const paints = box.hasContent || box.bg !== NO_COLOR || box.fill !== undefined || border === 1;
    if (paints || box.host?.box === hit || interactive(box.entity)) hit = box;
    const left = cell.x - box.x;
    const top = cell.y - box.y;
    const { group } = box;
    if (
      group === undefined ||
      left < border ||
      top < border ||
      left >= box.width - border ||
      top >= box.height - border
    )
      continue;
    const inner = { x: left + group.scrollX, y: top + group.scrollY };
    cells.set(group, inner);
    for (const child of childrenAt(group, inner.x, inner.y).reverse()) stack.push(child);
  }
  return hit.entity;
}
