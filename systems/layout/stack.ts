import { isPercent, shareOf } from '../../components/length.ts';
import type { Box, Group } from '../boxes/box.ts';
import { FREE, UNSIZED } from '../boxes/layout-state.ts';
import { fills, shareOut, weightOf } from './grow.ts';
import { clamp, floorCells, givenIn, innerLimit, insetOf, outerSize, resolve, sizeOf, sizingOf } from './lengths.ts';
import type { Sizer, Steps } from './sizer.ts';

/** Measures the children in the flow, from one of them on. Returns whether some are still to be stretched, because `cross` is `FREE`. */
function* measureFlow(sizer: Sizer, group: Group, from: number, cross: number): Steps<boolean> {
  const { box, flow } = group;
  const { row } = group.layout;
  const mainLimit = innerLimit(box, row);
  const crossLimit = innerLimit(box, !row);
  let used =
    from === 0
      ? Math.max(0, flow.length - 1) * group.layout.gap
      : group.layout.used + (flow.length - from) * group.layout.gap;
  let thickest = from === 0 ? 0 : group.layout.thickest;
  let percent = 0;
  let stretches = false;
  let growers: Box[] | undefined;
  let shares: readonly number[] | undefined;
  // The first round sizes what does not grow, and the second shares out what that left.
  for (let round: readonly Box[] | undefined = flow; round !== undefined; ) {
    for (let index = round === flow ? from : 0; index < round.length; index++) {
      if (round === flow) {
        index = sizer.sizeLeaves(group, index, row ? mainLimit : crossLimit, row ? crossLimit : mainLimit);
        used += sizer.leavesAlong;
        thickest = Math.max(thickest, sizer.leavesAcross);
        if (index === flow.length) break;
      }
      const child: Box = round[index];
      let givenMain = FREE;
      let givenCross = FREE;
      let stretched = false;
      if (
        child.layout.horizontal !== UNSIZED ||
        child.layout.vertical !== UNSIZED ||
        child.layout.grow !== 0 ||
        child === group.layout.heir
      ) {
        if (shares === undefined && weightOf(child, group) > 0) {
          growers ??= [];
          growers.push(child);
          continue;
        }
        const { size } = sizingOf(child, row);
        givenMain = shares?.[index] ?? resolve(size, mainLimit);
        if (shares === undefined && isPercent(size)) {
          // Rounding the running total lets two halves of an odd size cover it.
          givenMain = -floorCells(percent);
          percent += mainLimit * shareOf(size);
          givenMain += floorCells(percent);
        }
        if (givenMain !== FREE) givenMain = clamp(child, row, givenMain, mainLimit);
        if (!fills(child, group, !row)) givenCross = givenIn(child, !row, crossLimit);
        else if (cross !== FREE) givenCross = clamp(child, !row, cross, crossLimit);
        else stretched = stretches = true;
      }
      // Remembering the size before stretching spares the child two layouts each time a sibling changes.
      let natural = stretched ? child.layout.natural : undefined;
      const known =
        natural?.row === row &&
        natural.givenMain === givenMain &&
        natural.offerMain === mainLimit &&
        natural.offerCross === crossLimit;
      if (!known) {
        if (!sizer.requestInFlow(child, row, givenMain, givenCross, mainLimit, crossLimit)) yield child;
        natural = stretched
          ? {
              row,
              givenMain,
              offerMain: mainLimit,
              offerCross: crossLimit,
              main: sizeOf(child, row),
              cross: sizeOf(child, !row),
            }
          : undefined;
        if (stretched && !child.layout.queued) child.layout.natural = natural;
      }
      used += natural?.main ?? sizeOf(child, row);
      thickest = Math.max(thickest, natural?.cross ?? sizeOf(child, !row));
    }
    round = shares === undefined ? growers : undefined;
    if (round) shares = shareOut(round, group, outerSize(box, row, used) - insetOf(box, row) - used, mainLimit);
  }
  sizer.contentWidth = row ? used : thickest;
  sizer.contentHeight = row ? thickest : used;
  group.layout.used = used;
  group.layout.thickest = thickest;
  group.layout.measuredFlow = growers === undefined && percent === 0 && !stretches ? flow.length : -1;
  return stretches;
}

/** Sizes the flow of a stack that neither wraps nor shrinks. With `from`, the children before that one are as they were. */
export function* measureStack(sizer: Sizer, group: Group, from: number): Steps {
  const { box } = group;
  const { row } = group.layout;
  const hugsCross = (row ? box.layout.givenHeight : box.layout.givenWidth) === FREE;
  if (!(yield* measureFlow(sizer, group, from, hugsCross ? FREE : innerLimit(box, !row)))) return;
  // Children that fill a stack which hugs them first count at their own size, then stretch to the largest.
  const content = row ? sizer.contentHeight : sizer.contentWidth;
  yield* measureFlow(sizer, group, 0, outerSize(box, !row, content) - insetOf(box, !row));
  group.layout.measuredFlow = -1;
  if (row) sizer.contentHeight = content;
  else sizer.contentWidth = content;
}
