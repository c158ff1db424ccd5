import { ANCHORED, type Box, type Group } from './box.ts';

/** Whether a box was reached by the last layout, so that neither it nor an ancestor is hidden. */
export function isShown(box: Box | undefined, root: Box): boolean {
  let at = box;
  while (at !== undefined && at !== root && !at.hidden && (at.role !== ANCHORED || at.placed)) at = at.host?.box;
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

/** How far inside each side of its host a box is clipped. */
export function clipInset({ edges }: Box, child?: Box): ScreenArea {
  const { border } = edges;
  return child?.extras?.inset ? edges : { left: border, top: border, right: border, bottom: border };
}

/** Whether a cell, counted from a box's top left, lies inside every box around it. It may lie outside the box itself. */
export function isUnclipped(box: Box, x: number, y: number): boolean {
  for (let at = box; at.host !== undefined; at = at.host.box) {
    if (at.role === ANCHORED) return isOnScreen(at, x, y);
    const { width, height } = at.host.box;
    const { left, top, right, bottom } = clipInset(at.host.box, at);
    x += at.x - at.host.scrollX;
    y += at.y - at.host.scrollY;
    if (x < left || y < top || x >= width - right || y >= height - bottom) return false;
  }
  return true;
}

function screenOf(box: Box): Box {
  let at = box;
  while (at.host !== undefined) at = at.host.box;
  return at;
}

function isOnScreen(box: Box, x: number, y: number): boolean {
  const origin = screenPosition(box);
  const { width, height } = screenOf(box);
  return origin.x + x >= 0 && origin.y + y >= 0 && origin.x + x < width && origin.y + y < height;
}

/** A part of the screen, by its edges. */
export interface ScreenArea {
  left: number;
  top: number;
  right: number;
  bottom: number;
}

/** The part of the screen where a box is not clipped away. It may be inside out. */
export function visibleArea(box: Box): ScreenArea {
  let { x, y } = screenPosition(box);
  const screen = screenOf(box);
  const area = {
    left: Math.max(0, x),
    top: Math.max(0, y),
    right: Math.min(screen.width, x + box.width),
    bottom: Math.min(screen.height, y + box.height),
  };
  for (let at = box; at.host !== undefined && at.role !== ANCHORED; at = at.host.box) {
    const { width, height } = at.host.box;
    const inset = clipInset(at.host.box, at);
    x -= at.x - at.host.scrollX;
    y -= at.y - at.host.scrollY;
    area.left = Math.max(area.left, x + inset.left);
    area.top = Math.max(area.top, y + inset.top);
    area.right = Math.min(area.right, x + width - inset.right);
    area.bottom = Math.min(area.bottom, y + height - inset.bottom);
  }
  return area;
}

/** How many boxes of the flow start before `edge`. */
export function countBefore({ flow, layout: { row } }: Group, edge: number): number {
  let low = 0;
  let high = flow.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((row ? flow[middle].x : flow[middle].y) < edge) low = middle + 1;
    else high = middle;
  }
  return low;
}
