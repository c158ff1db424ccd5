import { isPercent, shareOf } from '../../components/length.ts';
import type { FrameCounts } from '../../src/app/profile-types.ts';
import { type Box, FREE, Group, UNSIZED } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Chores } from '../boxes/chores.ts';
import { Collector } from './collector.ts';
import { fills, shareOut, weightOf } from './grow.ts';
import {
  clamp,
  floorCells,
  givenIn,
  innerLimit,
  insetOf,
  isRelative,
  outerSize,
  resolve,
  sizeOf,
  sizingOf,
} from './lengths.ts';

/** Yields each child that must be laid out before it can go on. */
type Steps<Result = void> = Generator<Box, Result, void>;

/**
 * Gives boxes their sizes: limits go down, sizes come up. A container is a generator, so that
 * depth costs heap and never the call stack. Leaves and unchanged children are settled on the spot.
 */
export class Layout {
  private readonly boxTree: BoxTree;
  private readonly chores: Chores;
  private readonly collector: Collector;
  private readonly counts: FrameCounts;
  private readonly waiting: Steps[] = [];
  /** The extent of the children that were measured last. */
  private contentWidth = 0;
  private contentHeight = 0;

  constructor(boxTree: BoxTree, counts: FrameCounts) {
    this.boxTree = boxTree;
    this.chores = boxTree.chores;
    this.collector = new Collector(boxTree);
    this.counts = counts;
  }

  /** Lays out what changed, on a screen of this size. */
  run(width: number, height: number): void {
    const { root, screen } = this.boxTree;
    const { waiting } = this;
    screen.right = screen.box.width = width;
    screen.bottom = screen.box.height = height;
    screen.stale.pop();
    let current = this.request(root, width, height, 0, 0) ? undefined : this.visit(root);
    while (current !== undefined) {
      const step = current.next();
      if (step.done) {
        current = waiting.pop();
      } else {
        waiting.push(current);
        current = this.visit(step.value);
      }
    }
  }

  /** Sets a box's limits, and returns whether its size is now right. If not, it must be yielded. */
  private request(box: Box, givenWidth: number, givenHeight: number, offerWidth: number, offerHeight: number): boolean {
    // An offer matters only on an axis that is left free.
    if (givenWidth !== FREE) offerWidth = 0;
    if (givenHeight !== FREE) offerHeight = 0;
    const sameGiven = givenWidth === box.givenWidth && givenHeight === box.givenHeight;
    if (!sameGiven || offerWidth !== box.offerWidth || offerHeight !== box.offerHeight) {
      const ignoresOffer =
        !box.container && box.wrap === 'none' && box.horizontal === UNSIZED && box.vertical === UNSIZED;
      if (!(sameGiven && ignoresOffer)) box.queued = box.unmeasured = true;
      box.givenWidth = givenWidth;
      box.givenHeight = givenHeight;
      box.offerWidth = offerWidth;
      box.offerHeight = offerHeight;
    }
    if (!box.queued) return true;
    if (box.container) return false;
    box.queued = box.unmeasured = false;
    this.contentWidth = this.contentHeight = 0;
    this.resize(box);
    return true;
  }

  private requestInFlow(
    box: Box,
    row: boolean,
    main: number,
    cross: number,
    offerMain: number,
    offerCross: number,
  ): boolean {
    return row
      ? this.request(box, main, cross, offerMain, offerCross)
      : this.request(box, cross, main, offerCross, offerMain);
  }

  private requestFloat(box: Box, width: number, height: number): boolean {
    return this.request(box, givenIn(box, true, width), givenIn(box, false, height), width, height);
  }

  /** Sizes a box around its children's extent, which is in `contentWidth` and `contentHeight`, and its own content. */
  private resize(box: Box): void {
    const { plain, shaped, canvas } = box;
    this.counts.nodesLaidOut++;
    if (shaped !== undefined) {
      const { lines } = shaped;
      shaped.wrap(box.wrap, innerLimit(box, true));
      if (shaped.lines !== lines) this.chores.repaint(box);
    }
    const textWidth = plain !== undefined ? plain.length : (shaped?.width ?? 0);
    const textHeight = plain !== undefined ? 1 : (shaped?.lines.length ?? 0);
    const width = outerSize(box, true, Math.max(this.contentWidth, textWidth, canvas?.surface.width ?? 0));
    const height = outerSize(box, false, Math.max(this.contentHeight, textHeight, canvas?.surface.height ?? 0));
    if (width === box.width && height === box.height) return;
    this.chores.repaint(box);
    box.width = width;
    box.height = height;
    this.chores.repaint(box);
    this.chores.moved?.push(box);
  }

  private *visit(box: Box): Steps {
    const group = box.group ?? this.createGroup(box);
    // Views run while the box is still queued, so that what they change is queued no further up.
    if (box.unmeasured || group.views.length > 0 || box.view !== undefined) {
      const width = innerLimit(box, true);
      const height = innerLimit(box, false);
      box.view?.refresh(width, height);
      this.collector.update(group, width, height);
    }
    let whole = box.unmeasured;
    box.queued = box.unmeasured = false;

    // Most changes leave a child's size as it was, and then its siblings are never looked at.
    const { row, stale } = group;
    const hugsCross = (row ? box.givenHeight : box.givenWidth) === FREE;
    while (!whole && stale.length > 0) {
      const child = stale.pop() as Box;
      const { width, height, floating } = child;
      whole = floating ? group.hugsFloats : hugsCross && fills(child, group, !row);
      if (whole) break;
      const settled = floating
        ? this.requestFloat(child, box.width - 2 * box.edges.border, box.height - 2 * box.edges.border)
        : this.request(child, child.givenWidth, child.givenHeight, child.offerWidth, child.offerHeight);
      if (!settled) yield child;
      if (child.width === width && child.height === height) continue;
      whole = !floating && (hugsCross || (row ? child.width !== width : child.height !== height));
      this.chores.place(child.entity);
    }
    if (whole) yield* this.measureGroup(group);
  }

  private createGroup(box: Box): Group {
    box.group = new Group(box);
    // Its children can be repainted alone only once it has been painted itself.
    this.chores.repaint(box);
    return box.group;
  }

  private *measureGroup(group: Group): Steps {
    const { box } = group;
    group.stale.length = 0;
    this.boxTree.reader.readStack(group);
    group.hugsFloats = box.view !== undefined && (box.givenWidth === FREE || box.givenHeight === FREE);
    const { row } = group;
    const crossLimit = innerLimit(box, !row);
    const hugsCross = (row ? box.givenHeight : box.givenWidth) === FREE;
    if (yield* this.measureFlow(group, hugsCross ? FREE : crossLimit, crossLimit)) {
      // Children that fill a stack which hugs them first count at their own size, then stretch to the largest.
      const content = row ? this.contentHeight : this.contentWidth;
      yield* this.measureFlow(group, outerSize(box, !row, content) - insetOf(box, !row), crossLimit);
      if (row) this.contentHeight = content;
      else this.contentWidth = content;
    }
    if (group.hugsFloats) yield* this.hugFloats(group);
    this.resize(box);
    const width = box.width - 2 * box.edges.border;
    const height = box.height - 2 * box.edges.border;
    for (const child of group.layers) {
      const measured = !child.floating || (group.hugsFloats && !followsHost(child));
      if (!measured && !this.requestFloat(child, width, height)) yield child;
    }
    this.chores.arrange(group);
  }

  /** Measures the children in the flow. Returns whether some are still to be stretched, because `cross` is `FREE`. */
  private *measureFlow(group: Group, cross: number, crossLimit: number): Steps<boolean> {
    const { box, flow, row } = group;
    const mainLimit = innerLimit(box, row);
    let used = Math.max(0, flow.length - 1) * group.gap;
    let thickest = 0;
    let percent = 0;
    let stretches = false;
    let growers: Box[] | undefined;
    let shares: readonly number[] | undefined;
    // The first round sizes what does not grow, and the second shares out what that left.
    for (let round: readonly Box[] | undefined = flow; round !== undefined; ) {
      for (let index = 0; index < round.length; index++) {
        const child: Box = round[index];
        let givenMain = FREE;
        let givenCross = FREE;
        let stretched = false;
        if (child.horizontal !== UNSIZED || child.vertical !== UNSIZED || child.grow !== 0 || child === group.heir) {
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
        let natural = stretched ? child.natural : undefined;
        const known =
          natural?.row === row &&
          natural.givenMain === givenMain &&
          natural.offerMain === mainLimit &&
          natural.offerCross === crossLimit;
        if (!known) {
          if (!this.requestInFlow(child, row, givenMain, givenCross, mainLimit, crossLimit)) yield child;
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
          if (stretched && !child.queued) child.natural = natural;
        }
        used += natural?.main ?? sizeOf(child, row);
        thickest = Math.max(thickest, natural?.cross ?? sizeOf(child, !row));
      }
      round = shares === undefined ? growers : undefined;
      if (round) shares = shareOut(round, group, outerSize(box, row, used) - insetOf(box, row) - used, mainLimit);
    }
    this.contentWidth = row ? used : thickest;
    this.contentHeight = row ? thickest : used;
    return stretches;
  }

  /** Widens the content to what a view drew. */
  private *hugFloats(group: Group): Steps {
    const { box } = group;
    const { edges } = box;
    let width = this.contentWidth;
    let height = this.contentHeight;
    for (const child of group.layers) {
      if (!child.floating || followsHost(child)) continue;
      this.boxTree.hugged[child.entity] = 1;
      if (!this.requestFloat(child, innerLimit(box, true), innerLimit(box, false))) yield child;
      const { x, y } = this.boxTree.reader.position.columns;
      width = Math.max(width, reach(x[child.entity], child.width) + edges.border - edges.left);
      height = Math.max(height, reach(y[child.entity], child.height) + edges.border - edges.top);
    }
    this.contentWidth = width;
    this.contentHeight = height;
  }
}

/** Whether a floating box takes its size from its host, which then cannot take its own from the box. */
function followsHost(box: Box): boolean {
  return isRelative(box.horizontal.size) || isRelative(box.vertical.size);
}

/** How far a floating box reaches. One that is centred or at the end needs only its size. */
function reach(offset: number, size: number): number {
  return floorCells(Math.max(0, (Number.isFinite(offset) ? Math.floor(offset) : 0) + size));
}
