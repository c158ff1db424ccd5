import { AUTO } from '../../components/length.ts';
import type { Wrap } from '../../src/core/shaped-text.ts';

/** A size that the parent leaves to the box. */
export const FREE = -1;

/** What a box asks for on one axis, as the columns of `Sizing` store it. */
export interface AxisSizing {
  readonly size: number;
  readonly min: number;
  readonly max: number;
}

/** The axis of a box that asks for nothing. Boxes share it, so identity tells. */
export const UNSIZED: AxisSizing = { size: AUTO, min: AUTO, max: AUTO };

/** The size that a stretched box would have had, and the limits that it was measured under. */
export interface NaturalSize {
  readonly givenMain: number;
  readonly offerMain: number;
  readonly offerCross: number;
  readonly row: boolean;
  readonly main: number;
  readonly cross: number;
}

/** The size that a box took under some limits. */
export interface Measure {
  readonly givenWidth: number;
  readonly givenHeight: number;
  readonly offerWidth: number;
  readonly offerHeight: number;
  readonly width: number;
  readonly height: number;
}

/** Layout's part of a box: the size that it asks for, and how it was last measured. */
export class BoxLayout {
  wrap: Wrap = 'none';
  horizontal = UNSIZED;
  vertical = UNSIZED;
  grow = 0;
  shrink = 0;

  /** Whether it, or something inside it, waits for layout. */
  queued = true;
  /** Whether it must itself be measured again. */
  unmeasured = true;
  /** Whether its children must be collected again. */
  uncollected = true;
  /** What it was last measured under: a size from the parent or `FREE`, and the space on offer. */
  givenWidth = FREE;
  givenHeight = FREE;
  offerWidth = 0;
  offerHeight = 0;
  natural: NaturalSize | undefined = undefined;
  /** The sizes that its host has asked of it. They hold while `measured` is set. */
  measures: Measure[] | undefined = undefined;
  measured = false;
  /** Whether a system wrote its size, which layout then cannot take for its own. */
  overridden = false;
  /** The collection that last saw it. */
  stamp = 0;
}

/** Layout's part of a group: how it lines its children up, and how far that has got. */
export class GroupLayout<Box> {
  row = false;
  gap = 0;
  /** Across the stack: 0 at the start, 1 in the middle, 2 at the end. */
  align = 0;
  justify = 'start';
  wraps = false;
  /** The lines that layout wrapped its flow into, while the sizes are layout's own. */
  lines: readonly (readonly Box[])[] | undefined = undefined;
  /** Whether a child in the flow may shrink in a row, and whether one has a `shrink` of its own. */
  shrinks = false;
  weighted = false;
  /** Whether its last layout asked children for their sizes before it gave them theirs. */
  adaptive = false;
  /** Whether a user's layout places its flow. */
  laidOutByUser = false;

  /** The boxes that may have become its children since its last layout. */
  readonly arrivals: Box[] = [];
  /** The children that wait for layout. */
  readonly stale: Box[] = [];
  /** The only node that a view returned, which takes the view's size. */
  heir: Box | undefined = undefined;
  /** Whether its size depends on its floating children, as that of a view without one does. */
  hugsFloats = false;
  /** How many of the flow were measured, and their extent along and across it, if more can be added to that. Else -1. */
  measuredFlow = -1;
  used = 0;
  thickest = 0;
}
