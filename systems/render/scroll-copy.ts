import type { Display } from '../../src/app/display.ts';
import type { Damage } from '../../src/core/damage.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Box } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { isShown, type ScreenArea, screenPosition, visibleArea } from '../boxes/screen-space.ts';
import { windowOf } from '../boxes/zoom.ts';

/** To repaint around more overlapping boxes than this would save nothing. */
const MAX_OVERLAPS = 32;
/** Nor would a look at more painters and effects than this. */
const MAX_DRAWN = 256;

/** Whether a box shows one colour at most under its children. */
function isBackdrop(box: Box): boolean {
  return !box.hasContent && box.look.fill === undefined && !box.extras?.composited;
}

/** Marks all that may lie over or under a box without scrolling with it. Returns false if that cannot be known cheaply. */
function markOverlaps(box: Box, root: Box, stale: Damage): boolean {
  for (let at = box; isBackdrop(at); ) {
    const { host } = at;
    if (at === root || host === undefined) return true;
    if (host.box.figures?.size) return false;
    if (host.layers !== undefined) {
      if (host.layers.size > MAX_OVERLAPS) return false;
      for (const other of host.layers.all()) if (other !== at) markBox(other, stale);
      // It may itself lie over the flow.
      if (at.floating && host.flow.length > 0) return false;
    }
    at = host.box;
  }
  return false;
}

/**
 * Marks what may look different for being cut elsewhere, or lie outside its parent, where that meets an area. One that
 * holds the area marks all of it. Returns false if they are too many.
 */
function markUnusual(boxTree: BoxTree, area: ScreenArea, stale: Damage): boolean {
  const { zoomed, root } = boxTree;
  const { withPainters, withEffects } = boxTree.extensions;
  const { anchored } = boxTree.membership;
  const count = withPainters.size + withEffects.size + zoomed.size + anchored.size;
  if (count === 0 || count > MAX_DRAWN) return count === 0;
  const mark = (other: ScreenArea): void =>
    stale.add(
      Math.max(other.left, area.left),
      Math.max(other.top, area.top),
      Math.min(other.right, area.right),
      Math.min(other.bottom, area.bottom),
    );
  for (const box of anchored) if (isShown(box, root)) mark(visibleArea(box));
  for (const box of withPainters) if (isShown(box, root)) mark(visibleArea(box));
  for (const box of withEffects) if (isShown(box, root)) mark(visibleArea(box));
  for (const box of zoomed) if (isShown(box, root)) mark(box.host ? windowOf(box.host, box) : area);
  return true;
}

function markBox(box: Box, stale: Damage): void {
  const { x, y } = screenPosition(box);
  stale.add(x, y, x + box.width, y + box.height);
}

/** Moves the cells of an area up by `rows`, or down if that is negative. A cell that was stale is stale where it lands too. */
function moveRows(
  { planes, width }: Surface,
  stale: Damage,
  { left, top, right, bottom }: ScreenArea,
  rows: number,
): void {
  const first = rows > 0 ? top : bottom - 1;
  const count = bottom - top - Math.abs(rows);
  const spansRows = right - left === width;
  for (let y = first, done = 0; done < count; y += Math.sign(rows), done++) {
    stale.add(Math.max(left, stale.left[y + rows]), y, Math.min(right, stale.right[y + rows]), y + 1);
    if (spansRows) continue;
    for (const plane of planes)
      plane.copyWithin(y * width + left, (y + rows) * width + left, (y + rows) * width + right);
  }
  const to = rows > 0 ? top : top - rows;
  if (spansRows)
    for (const plane of planes) plane.copyWithin(to * width, (to + rows) * width, (to + rows + count) * width);
  if (rows > 0) stale.add(left, bottom - rows, right, bottom);
  else stale.add(left, top, right, top - rows);
}

/**
 * Scrolls what the screen shows of the group that scrolled up or down, so that only the rows that come into sight must be
 * painted. Where it cannot, it has all of the group repainted. It returns whether it did the first.
 */
export function copyScrolled(boxTree: BoxTree, display: Display): boolean {
  const { chores, root } = boxTree;
  const { scrolled, scrolledBy: rows } = chores;
  const { stale } = display;
  chores.scrolled = undefined;
  if (scrolled === undefined || rows === 0 || stale.whole) return false;
  const { box } = scrolled;
  if (box.group !== scrolled || boxTree.boxes[box.entity] !== box || !isShown(box, root)) return false;
  const area = windowOf(scrolled);
  const keepsRows = area.left < area.right && Math.abs(rows) < area.bottom - area.top;
  const copies = keepsRows && !display.drawnOn && markOverlaps(box, root, stale) && markUnusual(boxTree, area, stale);
  if (!copies) {
    chores.repaint(box);
    return false;
  }
  moveRows(display.surface, stale, area, rows);
  display.damage.add(area.left, area.top, area.right, area.bottom);
  return true;
}
