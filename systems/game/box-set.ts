/** A list of pairs of ids that keeps its storage. */
export class PairList {
  ids = new Int32Array(64);
  /** Twice the number of pairs. */
  length = 0;

  push(a: number, b: number): void {
    const { length } = this;
    if (length === this.ids.length) this.grow();
    this.ids[length] = a;
    this.ids[length + 1] = b;
    this.length = length + 2;
  }

  private grow(): void {
    const larger = new Int32Array(2 * this.length);
    larger.set(this.ids);
    this.ids = larger;
  }
}

/** The colliders at one moment, by entity. */
export class BoxSet {
  /** Left, top, right and bottom, four to an entity. */
  readonly edges: Float64Array;
  readonly layer: Int32Array;
  readonly mask: Int32Array;
  /** The least power of two that each one's width and height fit in, as its exponent. */
  readonly scale: Uint8Array;
  /** The step in which each entity was last put here. */
  readonly stamp: Int32Array;
  /** The entities that are here. */
  readonly entities: Int32Array;
  count = 0;
  /** Every `a`, `b` for which `touches(a, b)`. */
  readonly pairs = new PairList();

  constructor(capacity: number) {
    this.edges = new Float64Array(4 * capacity);
    this.layer = new Int32Array(capacity);
    this.mask = new Int32Array(capacity);
    this.scale = new Uint8Array(capacity);
    this.stamp = new Int32Array(capacity);
    this.entities = new Int32Array(capacity);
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
