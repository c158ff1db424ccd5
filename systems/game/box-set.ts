import { grown } from '../../src/ecs/grown.ts';

/** A list of pairs of ids that keeps its storage. */
export class PairList {
  ids = new Int32Array(64);
  /** Twice the number of pairs. */
  length = 0;

  push(a: number, b: number): void {
    const { length } = this;
    if (length === this.ids.length) this.ids = grown(this.ids, 2 * length);
    this.ids[length] = a;
    this.ids[length + 1] = b;
    this.length = length + 2;
  }
}

/** The colliders at one moment, by entity. */
export class BoxSet {
  /** Left, top, right and bottom, four to an entity. */
  edges = new Float64Array(0);
  layer = new Int32Array(0);
  mask = new Int32Array(0);
  /** The least power of two that each one's width and height fit in, as its exponent. */
  scale = new Uint8Array(0);
  /** The step in which each entity was last put here. */
  stamp = new Int32Array(0);
  /** The entities that are here. */
  entities = new Int32Array(0);
  count = 0;
  /** Every `a`, `b` for which `touches(a, b)`. */
  readonly pairs = new PairList();

  /** Makes room for the ids below `length`. */
  grow(length: number): void {
    this.edges = grown(this.edges, 4 * length);
    this.scale = grown(this.scale, length);
    for (const name of ['layer', 'mask', 'stamp', 'entities'] as const) this[name] = grown(this[name], length);
  }

  /** Whether `a` wants to know of `b`, and they overlap. Sharing an edge is not enough. */
  touches(a: number, b: number): boolean {
    const { edges } = this;
    // Without short cuts, whose branches could not be predicted.
    const overlap =
      +(edges[4 * a] < edges[4 * b + 2]) &
      +(edges[4 * b] < edges[4 * a + 2]) &
      +(edges[4 * a + 1] < edges[4 * b + 3]) &
      +(edges[4 * b + 1] < edges[4 * a + 3]);
    return (this.mask[a] & this.layer[b] & -overlap) !== 0;
  }
}
