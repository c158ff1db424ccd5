import { grown } from 'runeframe/lowlevel';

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
  /** The bits of every mask. */
  wanted = 0;
  /** Every `a`, `b` for which `touches(a, b)`. */
  readonly pairs = new PairList();

  /** Makes room for the ids below `length`. */
  grow(length: number): void {
    this.edges = grown(this.edges, 4 * length);
    this.scale = grown(this.scale, length);
    for (const name of ['layer', 'mask', 'stamp', 'entities'] as const) this[name] = grown(this[name], length);
  }

  /** Whether `a` wants to know of `b`, and they overlap. */
  touches(a: number, b: number): boolean {
    return (this.mask[a] & this.layer[b] & -this.overlap(a, b)) !== 0;
  }

  /** Lists the two in each order in which they touch. */
  pairIfTouching(a: number, b: number): void {
    if (this.overlap(a, b) === 0) return;
    const { mask, layer, pairs } = this;
    if (mask[a] & layer[b]) pairs.push(a, b);
    if (mask[b] & layer[a]) pairs.push(b, a);
  }

  /** 1 or 0. Sharing an edge is not enough. It takes no short cuts, whose branches could not be predicted. */
  private overlap(a: number, b: number): number {
    const { edges } = this;
    const first = a << 2;
    const second = b << 2;
    return (
      +(edges[first] < edges[second | 2]) &
      +(edges[second] < edges[first | 2]) &
      +(edges[first | 1] < edges[second | 3]) &
      +(edges[second | 1] < edges[first | 3])
    );
  }
}
