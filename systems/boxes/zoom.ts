import type { Point, Rect } from '../../src/core/geometry.ts';
import { ANCHORED, type Box, type Group } from './box.ts';
import { clipInset, type ScreenArea, screenPosition, visibleArea } from './screen-space.ts';

// A zoomed subtree is laid out, placed and painted at its plain size. Only these functions and the magnifier know better.

type Area = Pick<Rect, 'x' | 'y' | 'width' | 'height'>;

/** The part of the screen that shows a group's children, or one of them. A zoomed one is magnified about its top left. */
export function windowOf({ box }: Group, child?: Box): ScreenArea {
  const { left, top, right, bottom } = visibleArea(box);
  const { x, y } = screenPosition(box);
  const inset = clipInset(box, child);
  return {
    left: Math.max(left, x + inset.left),
    top: Math.max(top, y + inset.top),
    right: Math.min(right, x + box.width - inset.right),
    bottom: Math.min(bottom, y + box.height - inset.bottom),
  };
}

/** Where an area in a box really shows, once the box and those around it are magnified. */
export function magnified(box: Box, area: Area): Area {
  let { x, y, width, height } = area;
  for (let at = box; at.host !== undefined && at.role !== ANCHORED; at = at.host.box) {
    const zoom = at.extras?.zoom ?? 1;
    if (zoom === 1) continue;
    const { left, top } = windowOf(at.host, at);
    x = left + (x - left) * zoom;
    y = top + (y - top) * zoom;
    width *= zoom;
    height *= zoom;
  }
  return { x, y, width, height };
}

/** The cell of a group that a zoomed child shows at `x`, `y`. Both count as the places of its children do. */
export function unmagnified(group: Group, child: Box, x: number, y: number): Point {
  const zoom = child.extras?.zoom ?? 1;
  const window = windowOf(group, child);
  const origin = screenPosition(group.box);
  const left = window.left - origin.x + group.scrollX;
  const top = window.top - origin.y + group.scrollY;
  return { x: left + Math.floor((x - left) / zoom), y: top + Math.floor((y - top) / zoom) };
}
