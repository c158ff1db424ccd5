import { grown } from 'runeframe/lowlevel';

/** What is nowhere, or inside out, touches nothing. */
export function isBox(left: number, top: number, right: number, bottom: number): boolean {
  return Number.isFinite(right + bottom) && right >= left && bottom >= top;
}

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
  /** How far each swept collider came in this step, two to an entity. It is 0 for the others. */
  travel = new Float64Array(0);
  /** The colliders that may have a `travel`, and whether any has. */
  swept: number[] = [];
  travels = false;
  /** Every `a`, `b` for which `meets(a, b)`. */
  readonly pairs = new PairList();

  /** Makes room for the ids below `length`. */
  grow(length: number): void {
    this.edges = grown(this.edges, 4 * length);
    this.travel = grown(this.travel, 2 * length);
    this.scale = grown(this.scale, length);
    for (const name of ['layer', 'mask', 'stamp', 'entities'] as const) this[name] = grown(this[name], length);
  }

  setTravel(entity: number, x: number, y: number): void {
    const finite = Number.isFinite(x + y);
    this.travel[2 * entity] = finite ? x : 0;
    this.travel[2 * entity + 1] = finite ? y : 0;
    this.travels ||= this.travelled(entity);
  }

  forgetTravels(): void {
    if (this.swept.length === 0) return;
    for (const entity of this.swept) this.setTravel(entity, 0, 0);
    this.swept.length = 0;
    this.travels = false;
  }

  travelled(entity: number): boolean {
    return this.travel[2 * entity] !== 0 || this.travel[2 * entity + 1] !== 0;
  }

  /** Whether `a` wants to know of `b`, and they overlap now or did on their way here. */
  meets(a: number, b: number): boolean {
    return this.touches(a, b) || (this.travels && (this.mask[a] & this.layer[b]) !== 0 && this.impact(a, b) <= 1);
  }

  /** The share of the step at which two began to overlap on their way here, or `Infinity` if they never did. */
  impact(a: number, b: number): number {
    const { edges, travel } = this;
    // Time runs backwards from the step's end, where their places are exact.
    let latest = 0;
    let earliest = 1;
    for (let axis = 0; axis < 2; axis++) {
      const way = travel[2 * b + axis] - travel[2 * a + axis];
      const near = edges[4 * b + axis] - edges[4 * a + axis + 2];
      const far = edges[4 * b + axis + 2] - edges[4 * a + axis];
      if (way === 0) {
        if (near >= 0 || far <= 0) return Infinity;
      } else {
        latest = Math.max(latest, (way > 0 ? near : far) / way);
        earliest = Math.min(earliest, (way > 0 ? far : near) / way);
      }
    }
    return latest < earliest ? 1 - earliest : Infinity;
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
