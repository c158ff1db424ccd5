import { defineComponent } from '../src/ecs/component.ts';
import { type Column, type Field, reject } from '../src/ecs/fields.ts';
import { amount } from './length.ts';

/** The size of a column or a row: cells, its content's size, a share of the grid, or a weight in the free space. */
export type TrackSize = number | 'auto' | `${number}%` | `${number}fr`;

/** A column or a row of a grid: its size, or its least and greatest. */
export type GridTrack = TrackSize | readonly [min: Exclude<TrackSize, `${number}fr`>, max: TrackSize];

/** A grid has at most this many columns, and a child starts or spans at most this far. */
const MAX_TRACKS = 100_000;

function isTrackSize(size: unknown, units: RegExp): boolean {
  return typeof size === 'number' ? size >= 0 && size < Infinity : size === 'auto' || units.test(String(size));
}

function isTrack(track: unknown): boolean {
  const anyUnit = /^(\d+\.?\d*|\.\d+)(%|fr)$/;
  if (!Array.isArray(track)) return isTrackSize(track, anyUnit);
  return track.length === 2 && isTrackSize(track[0], /^(\d+\.?\d*|\.\d+)%$/) && isTrackSize(track[1], anyUnit);
}

type Tracks = readonly GridTrack[];

const tracks: Field<Tracks, Tracks, Column<Tracks[], Tracks>> = {
  initial: Object.freeze([]),
  encode: (input, label) =>
    Array.isArray(input) && input.length <= MAX_TRACKS && input.every(isTrack)
      ? input
      : reject(label, input, "a list of tracks: cells, 'auto', '50%', '1fr' or [min, max]"),
  same: (a, b) => JSON.stringify(a) === JSON.stringify(b),
};

function wholeNumber(initial: number, least: number, expected: string): Field<number, number, Column<Int32Array>> {
  return {
    array: Int32Array,
    initial,
    encode: (input, label) =>
      Number.isInteger(input) && (input as number) >= least && (input as number) <= MAX_TRACKS
        ? input
        : reject(label, input, `a whole number from ${expected} to ${MAX_TRACKS}`),
  };
}

const line = wholeNumber(-1, -1, '0');
const span = wholeNumber(1, 1, '1');

/** Lays an entity's children out in columns and rows. Tracks that are not listed are `'auto'`. */
export const Grid = defineComponent('Grid', { columns: tracks, rows: tracks, columnGap: amount, rowGap: amount });

/** Where a grid's child lies, counted from 0, and how many tracks it covers. With -1 it takes the next free place. */
export const GridCell = defineComponent('GridCell', { column: line, row: line, columnSpan: span, rowSpan: span });
