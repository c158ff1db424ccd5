import type { FrameCounts } from '../../src/app/profile-types.ts';
import type { Box, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { FREE, type Measure, UNSIZED } from '../boxes/layout-state.ts';
import { floorCells, givenIn, innerLimit, outerSize } from './lengths.ts';

/** Yields each child that must be laid out before it can go on. */
export type Steps<Result = void> = Generator<Box, Result, void>;

/** A box remembers its size under this many limits. */
const MAX_MEASURES = 128;
/** To check more of them than this costs more than to lay its host out again. */
const MAX_CHECKS = 8;

/** Hands limits to boxes, and works out the size of each from its content. All kinds of layout share it. */
export class Sizer {
  /** The extent of the children that were measured last. */
  contentWidth = 0;
  contentHeight = 0;
  /** The sum and the greatest of the sizes that `sizeLeaves` last gave. */
  leavesAlong = 0;
  leavesAcross = 0;
  readonly boxTree: BoxTree;
  private readonly counts: FrameCounts;

  constructor(boxTree: BoxTree, counts: FrameCounts) {
    this.boxTree = boxTree;
    this.counts = counts;
  }

  /** Sets a box's limits, and returns whether its size is now right. If not, it must be yielded. */
  request(box: Box, givenWidth: number, givenHeight: number, offerWidth: number, offerHeight: number): boolean {
    // An offer matters only on an axis that is left free.
    if (givenWidth !== FREE) offerWidth = 0;
    if (givenHeight !== FREE) offerHeight = 0;
    const sameGiven =
      givenWidth === box.layout.givenWidth && givenHeight === box.layout.givenHeight && !box.layout.overridden;
    if (!sameGiven || offerWidth !== box.layout.offerWidth || offerHeight !== box.layout.offerHeight) {
      const ignoresOffer =
        !box.container &&
        box.layout.wrap === 'none' &&
        box.layout.horizontal === UNSIZED &&
        box.layout.vertical === UNSIZED;
      if (!(sameGiven && ignoresOffer)) box.layout.queued = box.layout.unmeasured = true;
      box.layout.overridden = false;
      box.layout.givenWidth = givenWidth;
      box.layout.givenHeight = givenHeight;
      box.layout.offerWidth = offerWidth;
      box.layout.offerHeight = offerHeight;
    }
    if (!box.layout.queued) return true;
    if (box.container) return false;
    box.layout.queued = box.layout.unmeasured = false;
    this.contentWidth = this.contentHeight = 0;
    this.resize(box);
    return true;
  }

  /**
   * Offers a space to the leaves of a flow that ask for no size, from one of them on, and returns the index of the first
   * other child. Most children are such, and a plain loop takes them faster than a generator can.
   */
  sizeLeaves({ flow, layout: { row, heir } }: Group, from: number, offerWidth: number, offerHeight: number): number {
    let along = 0;
    let across = 0;
    let index = from;
    for (; index < flow.length; index++) {
      const box = flow[index];
      if (
        box.container ||
        box.layout.horizontal !== UNSIZED ||
        box.layout.vertical !== UNSIZED ||
        box.layout.grow !== 0 ||
        box === heir
      )
        break;
      this.request(box, FREE, FREE, offerWidth, offerHeight);
      along += row ? box.width : box.height;
      across = Math.max(across, row ? box.height : box.width);
    }
    this.leavesAlong = along;
    this.leavesAcross = across;
    return index;
  }

  /** `request`, along and across a stack. */
  requestInFlow(box: Box, row: boolean, main: number, cross: number, offerMain: number, offerCross: number): boolean {
    return row
      ? this.request(box, main, cross, offerMain, offerCross)
      : this.request(box, cross, main, offerCross, offerMain);
  }

  requestFloat(box: Box, width: number, height: number): boolean {
    return this.request(box, givenIn(box, true, width), givenIn(box, false, height), width, height);
  }

  /**
   * The size that a box would take under some limits. It is remembered, or a box inside several layouts that each ask
   * twice would be laid out exponentially often. The box may be left in another size, so a `request` must follow.
   */
  *measure(box: Box, givenWidth: number, givenHeight: number, offerWidth: number, offerHeight: number): Steps<Measure> {
    if (givenWidth !== FREE) offerWidth = 0;
    if (givenHeight !== FREE) offerHeight = 0;
    if (!box.layout.measured || box.layout.measures === undefined) box.layout.measures = [];
    const { measures } = box.layout;
    for (const known of measures) {
      const sameGiven = known.givenWidth === givenWidth && known.givenHeight === givenHeight;
      if (sameGiven && known.offerWidth === offerWidth && known.offerHeight === offerHeight) return known;
    }
    if (!this.request(box, givenWidth, givenHeight, offerWidth, offerHeight)) yield box;
    const measure = { givenWidth, givenHeight, offerWidth, offerHeight, width: box.width, height: box.height };
    if (measures.push(measure) > MAX_MEASURES) measures.shift();
    box.layout.measured = !box.layout.queued;
    return measure;
  }

  /** Lays a changed box out again under its limits, and returns whether all that its host asked of it still holds. */
  *remeasure(box: Box): Steps<boolean> {
    const { width, height } = box;
    const { givenWidth, givenHeight, offerWidth, offerHeight, measures = [] } = box.layout;
    if (measures.length > MAX_CHECKS) return false;
    for (const old of measures) {
      const now = yield* this.measure(box, old.givenWidth, old.givenHeight, old.offerWidth, old.offerHeight);
      if (now.width !== old.width || now.height !== old.height) return false;
    }
    if (!this.request(box, givenWidth, givenHeight, offerWidth, offerHeight)) yield box;
    return box.width === width && box.height === height;
  }

  /** Sizes a box around its children's extent, which is in `contentWidth` and `contentHeight`, and its own content. */
  resize(box: Box): void {
    const { plain, shaped } = box;
    this.counts.nodesLaidOut++;
    if (shaped !== undefined) this.wrapText(box, innerLimit(box, true));
    let width = Math.max(this.contentWidth, plain !== undefined ? plain.length : (shaped?.width ?? 0));
    let height = Math.max(this.contentHeight, plain !== undefined ? 1 : (shaped?.lines.length ?? 0));
    const picture = box.extras?.size ?? box.canvas?.surface;
    if (picture !== undefined) {
      width = Math.max(width, floorCells(picture.width));
      height = Math.max(height, floorCells(picture.height));
    }
    this.boxTree.placements.resize(box, outerSize(box, true, width), outerSize(box, false, height));
  }

  wrapText(box: Box, width: number): void {
    const lines = box.shaped?.lines;
    box.shaped?.wrap(box.layout.wrap, width);
    if (box.shaped?.lines !== lines) this.boxTree.chores.repaint(box);
  }
}
