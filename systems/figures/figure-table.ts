import type { Entity } from '../../src/ecs/entity.ts';
import { grown, NO_NUMBERS } from '../../src/ecs/grown.ts';
import type { Stamp } from './stamps.ts';

/** The fields of a figure in `FigureTable.numbers`. Its place counts from inside its parent's border. */
export const X = 0;
/** See `X`. */
export const Y = 1;
/** See `X`. */
export const WIDTH = 2;
/** See `X`. */
export const HEIGHT = 3;
/** It rises in tree order among all children of a parent that has figures, with a box or without. */
export const RANK = 4;
/** Its place in its chunk. */
export const SLOT = 5;
/** The `fg` of its `Style`. */
export const INK = 6;
/** The attributes that its `Style` turns on, and 16 bits higher those that it turns off. */
export const ATTRIBUTES = 7;
/** How many fields a figure has. They lie side by side, since a frame reads most of them together. */
export const FIELDS = 8;

/** The figures of one parent whose top left lies in one part of it. */
export interface Chunk {
  readonly key: number;
  readonly level: number;
  readonly entities: Entity[];
}

/** What the last layout found of the figures that have no box, by entity. */
export class FigureTable {
  numbers = NO_NUMBERS;
  z = new Float64Array(0);
  readonly stamps: (Stamp | undefined)[] = [];
  readonly chunks: (Chunk | undefined)[] = [];

  /** Makes room for the ids below `length`. */
  grow(length: number): void {
    if (length <= this.z.length) return;
    this.numbers = grown(this.numbers, FIELDS * length);
    this.z = grown(this.z, length);
    while (this.stamps.length < length) {
      this.stamps.push(undefined);
      this.chunks.push(undefined);
    }
  }
}
