import type { Box, Group } from './box.ts';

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

/** The boxes of a group's `layers` that lie inside it, in painting order. */
export function visibleLayersOf(group: Group): readonly Box[] {
  const { visibleLayers } = group;
  if (!group.cullAgain) return visibleLayers;
  let count = 0;
  for (const box of group.layers) {
    box.inView = liesInView(box, group);
    if (box.inView) visibleLayers[count++] = box;
  }
  visibleLayers.length = count;
  group.cullAgain = false;
  return visibleLayers;
}

/** Adds a box that has come into view to its host's visible layers, or takes out one that has left. */
export function crossEdge(box: Box, { visibleLayers }: Group): void {
  let low = 0;
  let high = visibleLayers.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const { z, index } = visibleLayers[middle];
    if (z < box.z || (z === box.z && index < box.index)) low = middle + 1;
    else high = middle;
  }
  if (box.inView) visibleLayers.splice(low, 1);
  else visibleLayers.splice(low, 0, box);
  box.inView = !box.inView;
}

/** How many boxes of the flow start before `edge`. */
export function countBefore({ flow, row }: Group, edge: number): number {
  let low = 0;
  let high = flow.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((row ? flow[middle].x : flow[middle].y) < edge) low = middle + 1;
    else high = middle;
  }
  return low;
}
