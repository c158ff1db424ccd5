import { FILL, isPercent, MAX_CELLS, shareOf } from '../../components/length.ts';
import type { Box } from '../boxes/box.ts';
import { type AxisSizing, FREE, UNSIZED } from '../boxes/layout-state.ts';

/** Whole cells, rounded down, past the error that fractions gather. */
export function floorCells(cells: number): number {
  return Math.min(MAX_CELLS, cells + 1e-6) | 0;
}

/** A stored length in cells, given what 100% is, or `FREE` for `'auto'` and `'fill'`. */
export function resolve(stored: number, base: number): number {
  if (stored >= 0) return floorCells(stored);
  return isPercent(stored) ? floorCells(base * shareOf(stored)) : FREE;
}

/** Whether a stored length depends on the parent's size. */
export function isRelative(stored: number): boolean {
  return stored === FILL || isPercent(stored);
}

/** The sizing of a box along a row, or along a column. */
export function sizingOf(box: Box, horizontal: boolean): AxisSizing {
  return horizontal ? box.layout.horizontal : box.layout.vertical;
}

/** The cells that border and padding take on one axis. */
export function insetOf({ edges }: Box, horizontal: boolean): number {
  return horizontal ? edges.left + edges.right : edges.top + edges.bottom;
}

/** A box's size on one axis. */
export function sizeOf(box: Box, horizontal: boolean): number {
  return horizontal ? box.width : box.height;
}

/** `size` kept between a box's limits. The least wins over the greatest, and the edges over both. */
export function clamp(box: Box, horizontal: boolean, size: number, base: number): number {
  const sizing = sizingOf(box, horizontal);
  let clamped = Math.min(size, MAX_CELLS);
  if (sizing !== UNSIZED) {
    const max = resolve(sizing.max, base);
    clamped = Math.max(max === FREE ? clamped : Math.min(clamped, max), resolve(sizing.min, base));
  }
  return Math.max(clamped, insetOf(box, horizontal));
}

/** The size that a box gets on one axis of a space of `base` cells, or `FREE`. */
export function givenIn(box: Box, horizontal: boolean, base: number): number {
  const { size } = sizingOf(box, horizontal);
  const cells = size === FILL ? base : resolve(size, base);
  return cells === FREE ? FREE : clamp(box, horizontal, cells, base);
}

/** The most that a box may take on one axis under its last limits, inside its edges. */
export function innerLimit(box: Box, horizontal: boolean): number {
  const given = horizontal ? box.layout.givenWidth : box.layout.givenHeight;
  const offer = horizontal ? box.layout.offerWidth : box.layout.offerHeight;
  return Math.max(0, (given === FREE ? clamp(box, horizontal, offer, offer) : given) - insetOf(box, horizontal));
}

/** A box's outer size on one axis under its last limits, when its content takes `content` cells. */
export function outerSize(box: Box, horizontal: boolean, content: number): number {
  const given = horizontal ? box.layout.givenWidth : box.layout.givenHeight;
  if (given !== FREE) return given;
  return clamp(
    box,
    horizontal,
    content + insetOf(box, horizontal),
    horizontal ? box.layout.offerWidth : box.layout.offerHeight,
  );
}
