import { AUTO, isPercent, MAX_CELLS, shareOf } from '../../components/length.ts';
import type { Box, Group } from '../boxes/box.ts';
import { FREE, type Measure } from '../boxes/layout-state.ts';
import { fills, shareOut, weightOf } from './grow.ts';
import { clamp, floorCells, givenIn, innerLimit, insetOf, outerSize, resolve, sizingOf } from './lengths.ts';
import type { Sizer, Steps } from './sizer.ts';

/** A child of a stack that wraps or shrinks. */
interface Item {
  readonly box: Box;
  /** The size that it asks for along the stack, before and after its limits. */
  base: number;
  main: number;
  /** Its size along the stack, or `FREE` if it keeps its content's. */
  givenMain: number;
  readonly givenCross: number;
  readonly grows: boolean;
}

function mainOf(measure: Measure, row: boolean): number {
  return row ? measure.width : measure.height;
}

function shrinkOf({ box, grows }: Item, row: boolean): number {
  return grows ? 0 : box.layout.shrink || (row && box.shrinks ? 1 : 0);
}

/** Takes the overflow from a line's items, by weight times size. One that meets a limit keeps that, as in flexbox. */
function shrinkLine(line: readonly Item[], row: boolean, space: number, base: number): void {
  let open = line.filter((item) => shrinkOf(item, row) > 0 && item.base >= item.main);
  const sizes = new Map(open.map((item) => [item, item.base]));
  const free = (): number => line.reduce((left, item) => left - (sizes.get(item) ?? item.main), space);
  const firstFree = free();
  const weight = (item: Item): number => shrinkOf(item, row) * Math.max(0, item.base - insetOf(item.box, row));
  while (open.length > 0) {
    for (const item of open) sizes.set(item, item.base);
    const factors = open.reduce((sum, item) => sum + shrinkOf(item, row), 0);
    const weights = open.reduce((sum, item) => sum + weight(item), 0);
    const lack = Math.min(0, factors < 1 ? Math.max(free(), firstFree * factors) : free());
    const shifts = open.map((item) => {
      const share = item.base + (weights > 0 ? (lack * weight(item)) / weights : 0);
      const size = clamp(item.box, row, share, base);
      sizes.set(item, size);
      return size - share;
    });
    const overall = shifts.reduce((sum, shift) => sum + shift, 0);
    open = open.filter((_, index) => overall !== 0 && shifts[index] * overall <= 0);
  }
  // Rounding the running total, not each size, leaves no cell over.
  let total = 0;
  for (const [item, size] of sizes) {
    const cells = clamp(item.box, row, Math.round(total + size) - Math.round(total), base);
    total += size;
    if (cells < item.main) item.main = item.givenMain = cells;
  }
}

/** Splits children into the lines that fit `room`. */
export function breakLines<Child>(
  children: readonly Child[],
  sizeOf: (child: Child) => number,
  room: number,
  gap: number,
): Child[][] {
  const lines: Child[][] = [];
  let used = Number.POSITIVE_INFINITY;
  for (const child of children) {
    used += gap + sizeOf(child);
    if (used > room) {
      lines.push([]);
      used = sizeOf(child);
    }
    lines[lines.length - 1].push(child);
  }
  return lines;
}

/** Sizes the flow of a stack that wraps or shrinks. Other stacks take a shorter way, which asks each child only once. */
export function* measureFlex(sizer: Sizer, group: Group): Steps {
  const { box } = group;
  const { row, gap } = group.layout;
  const mainLimit = innerLimit(box, row);
  const crossLimit = innerLimit(box, !row);
  const measure = ({ box: child, givenMain, givenCross }: Item): Steps<Measure> =>
    row
      ? sizer.measure(child, givenMain, givenCross, mainLimit, crossLimit)
      : sizer.measure(child, givenCross, givenMain, crossLimit, mainLimit);
  const sharesCross = group.layout.wraps || (row ? box.layout.givenHeight : box.layout.givenWidth) === FREE;

  const items: Item[] = [];
  let percent = 0;
  for (const child of group.flow) {
    const { size } = sizingOf(child, row);
    const grows = weightOf(child, group) > 0;
    let base = grows ? 0 : resolve(size, mainLimit);
    if (!grows && isPercent(size)) {
      base = floorCells(percent + mainLimit * shareOf(size)) - floorCells(percent);
      percent += mainLimit * shareOf(size);
    }
    const filled = sharesCross ? FREE : clamp(child, !row, crossLimit, crossLimit);
    const givenCross = fills(child, group, !row) ? filled : givenIn(child, !row, crossLimit);
    const givenMain = base === FREE ? FREE : clamp(child, row, base, mainLimit);
    const item = {
      box: child,
      base: Math.max(base, insetOf(child, row)),
      main: givenMain,
      givenMain,
      givenCross,
      grows,
    };
    if (base === FREE) item.base = item.main = mainOf(yield* measure(item), row);
    items.push(item);
  }

  // A column without a height has no end to wrap or shrink at, so that it can be scrolled.
  const endless = !row && box.layout.givenHeight === FREE;
  const room = !endless
    ? mainLimit
    : box.layout.vertical.max === AUTO
      ? MAX_CELLS
      : outerSize(box, row, MAX_CELLS) - insetOf(box, row);
  const lines = group.layout.wraps ? breakLines(items, (item) => item.main, room, gap) : [items];
  group.layout.lines = group.layout.wraps ? lines.map((line) => line.map((item) => item.box)) : undefined;
  const lengthOf = (line: readonly Item[]): number =>
    line.reduce((sum, item) => sum + item.main, Math.max(0, line.length - 1) * gap);
  for (const line of lines) if (lengthOf(line) > room) shrinkLine(line, row, room - (line.length - 1) * gap, mainLimit);
  let longest = lines.reduce((most, line) => Math.max(most, lengthOf(line)), 0);
  const inner = outerSize(box, row, longest) - insetOf(box, row);

  let across = Math.max(0, lines.length - 1) * gap;
  for (const line of lines) {
    const growers = line.filter((item) => item.grows);
    const space = growers.reduce((free, item) => free + item.main, inner - lengthOf(line));
    const shares =
      growers.length === 0
        ? []
        : shareOut(
            growers.map((item) => item.box),
            group,
            space,
            mainLimit,
          );
    for (const [index, item] of growers.entries()) item.main = item.givenMain = shares[index];
    longest = Math.max(longest, lengthOf(line));
    let thickest = 0;
    for (const item of line) {
      const cross = item.givenCross === FREE ? mainOf(yield* measure(item), !row) : item.givenCross;
      thickest = Math.max(thickest, cross);
    }
    across += thickest;
    const stretch = group.layout.wraps ? thickest : outerSize(box, !row, thickest) - insetOf(box, !row);
    for (const { box: child, givenMain, givenCross } of line) {
      const cross = sharesCross && fills(child, group, !row) ? clamp(child, !row, stretch, crossLimit) : givenCross;
      if (!sizer.requestInFlow(child, row, givenMain, cross, mainLimit, crossLimit)) yield child;
    }
  }
  sizer.contentWidth = row ? longest : across;
  sizer.contentHeight = row ? across : longest;
}
