import type { Box, Group } from './box.ts';
import type { WorkList } from './work.ts';

/** Whether a box was reached by the last layout, so that neither it nor an ancestor is hidden. */
export function isShown(box: Box | undefined, root: Box): boolean {
  let at = box;
  while (at !== undefined && at !== root && !at.hidden) at = at.host?.box;
  return at === root;
}

/** Where a box's top left lies on the screen. */
export function screenPosition(box: Box): { x: number; y: number } {
  let x = 0;
  let y = 0;
  for (let at = box; at.host !== undefined; at = at.host.box) {
    x += at.x - at.host.scrollX;
    y += at.y - at.host.scrollY;
  }
  return { x, y };
}

/** Whether a cell, counted from a box's top left, lies inside every box around it. It may lie outside the box itself. */
export function isUnclipped(box: Box, x: number, y: number): boolean {
  for (let at = box; at.host !== undefined; at = at.host.box) {
    const { width, height, edges } = at.host.box;
    x += at.x - at.host.scrollX;
    y += at.y - at.host.scrollY;
    if (x < edges.border || y < edges.border || x >= width - edges.border || y >= height - edges.border) return false;
  }
  return true;
}

/** Whether any of a box lies inside its host. */
export function liesInView(box: Box, host: Group): boolean {
  const x = box.x - host.scrollX;
  const y = box.y - host.scrollY;
  return x < host.box.width && y < host.box.height && x + box.width > 0 && y + box.height > 0;
}

function cull(group: Group): void {
  const { visibleLayers } = group;
  let count = 0;
  for (const box of group.layers) {
    box.inView = liesInView(box, group);
    if (box.inView) visibleLayers[count++] = box;
  }
  visibleLayers.length = count;
  group.cullAgain = false;
}

/** How many boxes of the flow start before `edge`. */
function countBefore({ flow, row }: Group, edge: number): number {
  let low = 0;
  let high = flow.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((row ? flow[middle].x : flow[middle].y) < edge) low = middle + 1;
    else high = middle;
  }
  return low;
}

/**
 * Pushes the children that touch an area, so that they pop in painting order: by `z`, then in tree
 * order. The area is in the children's own coordinates. Children outside it cost nothing if they
 * are in the flow or outside their host.
 */
export function pushChildren(
  group: Group,
  left: number,
  top: number,
  right: number,
  bottom: number,
  stack: WorkList<Box>,
): void {
  if (group.cullAgain) cull(group);
  const { flow, visibleLayers, row } = group;
  let layer = visibleLayers.length - 1;
  let next = countBefore(group, row ? right : bottom) - 1;
  while (layer >= 0 || next >= 0) {
    let box: Box;
    if (next < 0 || (layer >= 0 && paintsAfter(visibleLayers[layer], flow[next]))) {
      box = visibleLayers[layer--];
    } else {
      box = flow[next--];
      if (row ? box.x + box.width <= left : box.y + box.height <= top) next = -1;
      if (box.z !== 0) continue;
    }
    if (box.x < right && box.y < bottom && box.x + box.width > left && box.y + box.height > top) stack.push(box);
  }
}

function paintsAfter(layer: Box, inFlow: Box): boolean {
  return layer.z > 0 || (layer.z === 0 && layer.index > inFlow.index);
}
