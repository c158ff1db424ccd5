import { AUTO, FILL } from '../../components/length.ts';
import type { Box, Group } from '../boxes/box.ts';
import { FREE } from '../boxes/layout-state.ts';
import { clamp, floorCells, sizingOf } from './lengths.ts';

/** Whether a box takes its host's size on one axis, by `'fill'` or as the only node of a view that has a size. */
export function fills(box: Box, group: Group, horizontal: boolean): boolean {
  const { size } = sizingOf(box, horizontal);
  if (size === FILL) return true;
  return (
    box === group.layout.heir &&
    size === AUTO &&
    (horizontal ? group.box.layout.givenWidth : group.box.layout.givenHeight) !== FREE
  );
}

/** A box's weight in the free space along its host. */
export function weightOf(box: Box, group: Group): number {
  return box.layout.grow || (fills(box, group, group.layout.row) ? 1 : 0);
}

/** Shares `space` out by weight. A box that meets a limit keeps that size, and the rest is shared again, as in flexbox. */
export function shareOut(growers: readonly Box[], group: Group, space: number, base: number): number[] {
  const { row } = group.layout;
  const sizes = growers.map(() => FREE);
  for (;;) {
    let free = space;
    let weights = 0;
    for (const [index, box] of growers.entries()) {
      if (sizes[index] === FREE) weights += weightOf(box, group);
      else free -= sizes[index];
    }
    const unit = Math.max(0, free) / weights;
    // By how much its limits move each open box's share.
    const shifts = growers.map((box, index) => {
      const share = unit * weightOf(box, group);
      return sizes[index] === FREE ? clamp(box, row, share, base) - share : 0;
    });
    const overall = shifts.reduce((sum, shift) => sum + shift, 0);
    const stopped = (shift: number): boolean => (overall > 0 ? shift > 0 : overall < 0 ? shift < 0 : shift !== 0);
    const done = !shifts.some(stopped);
    // Rounding the running total, not each share, leaves no cell over.
    let total = 0;
    for (const [index, box] of growers.entries()) {
      if (sizes[index] !== FREE) continue;
      const share = unit * weightOf(box, group);
      if (done) sizes[index] = clamp(box, row, floorCells(total + share) - floorCells(total), base);
      else if (stopped(shifts[index])) sizes[index] = floorCells(share + shifts[index]);
      total += share;
    }
    if (done) return sizes;
  }
}
