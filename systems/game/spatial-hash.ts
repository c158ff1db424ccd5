/** A list of pairs of ids that keeps its storage. */
export class PairList {
  ids = new Int32Array(64);
  /** Twice the number of pairs. */
  length = 0;

  push(a: number, b: number): void {
    if (this.length === this.ids.length) {
      const larger = new Int32Array(2 * this.length);
      larger.set(this.ids);
      this.ids = larger;
    }
    this.ids[this.length++] = a;
    this.ids[this.length++] = b;
  }
}

/** The colliders at one moment, by entity. */
export class BoxSet {
  /** Left, top, right and bottom, four to an entity. */
  readonly edges: Float64Array;
  readonly layer: Int32Array;
  readonly mask: Int32Array;
  /** The step in which each entity was last put here. */
  readonly stamp: Float64Array;
  /** The entities that are here. */
  readonly entities: Int32Array;
  count = 0;

  constructor(capacity: number) {
    this.edges = new Float64Array(4 * capacity);
    this.layer = new Int32Array(capacity);
    this.mask = new Int32Array(capacity);
    this.stamp = new Float64Array(capacity);
    this.entities = new Int32Array(capacity);
  }

  /** Whether `a` wants to know of `b`, and they overlap. Sharing an edge is not enough. */
  touches(a: number, b: number): boolean {
    const { edges } = this;
    return (
      (this.mask[a] & this.layer[b]) !== 0 &&
      edges[4 * a] < edges[4 * b + 2] &&
      edges[4 * b] < edges[4 * a + 2] &&
      edges[4 * a + 1] < edges[4 * b + 3] &&
      edges[4 * b + 1] < edges[4 * a + 3]
    );
  }
}

/** A box over more cells than this is compared with every other, which is then cheaper. */
const MAX_CELLS = 1024;
/** Cell numbers stay small integers. What lies further out shares the outermost cells. */
const FAR = 2 ** 29;
/** Odd, so that rows spread over the buckets, while neighbours in a row stay neighbours. */
const ROW_STRIDE = 0x9e3779b1 | 0;

function cellOf(scaled: number): number {
  return Math.floor(Math.max(-FAR, Math.min(scaled, FAR))) | 0;
}

/** Finds the boxes that touch, in time linear in their number. It is built anew for each search, without garbage. */
export class SpatialHash {
  /** For each bucket, the end of its last entry. */
  private heads = new Int32Array(64);
  /** Each entry is an entity and the end of the entry before it in its bucket. */
  private readonly entries = new PairList();
  private readonly huge: number[] = [];
  private hugeCount = 0;
  /** The first and last column and row that each entity covers. */
  private readonly cells: Int32Array;
  /** The last entity to be compared with each, as boxes can share many cells. */
  private readonly metBy: Int32Array;

  constructor(capacity: number) {
    this.cells = new Int32Array(4 * capacity);
    this.metBy = new Int32Array(capacity);
  }

  /** Fills `pairs` with every `a`, `b` for which `boxes.touches(a, b)`. */
  findPairs(boxes: BoxSet, pairs: PairList): void {
    const { entities, count, layer, mask } = boxes;
    if (this.heads.length < 4 * count) this.heads = new Int32Array(2 ** Math.ceil(Math.log2(4 * count)));
    else this.heads.fill(0);
    this.entries.length = this.hugeCount = pairs.length = 0;
    this.assignCells(boxes);
    let wanted = 0;
    for (let index = 0; index < count; index++) wanted |= mask[entities[index]];
    for (let index = 0; index < count; index++) if (layer[entities[index]] & wanted) this.insert(entities[index]);
    for (let index = 0; index < count; index++) if (mask[entities[index]]) this.search(boxes, entities[index], pairs);
  }

  /** Cells are a few times the typical box. The mean is of logarithms, so that a few huge boxes do not set it. */
  private assignCells({ entities, count, edges }: BoxSet): void {
    const { cells } = this;
    let bits = 0;
    for (let index = 0; index < count; index++) {
      const at = 4 * entities[index];
      const extent = 128 * (edges[at + 2] - edges[at] + edges[at + 3] - edges[at + 1]);
      bits += extent > 0 ? 32 - Math.clz32(Math.min(extent, FAR)) : 8;
    }
    const scale = 128 / 2 ** (bits / count);
    for (let index = 0; index < count; index++) {
      const at = 4 * entities[index];
      cells[at] = cellOf(edges[at] * scale);
      cells[at + 1] = cellOf(edges[at + 1] * scale);
      cells[at + 2] = cellOf(edges[at + 2] * scale);
      cells[at + 3] = cellOf(edges[at + 3] * scale);
    }
  }

  private isHuge(entity: number): boolean {
    const { cells } = this;
    const at = 4 * entity;
    return (cells[at + 2] - cells[at] + 1) * (cells[at + 3] - cells[at + 1] + 1) > MAX_CELLS;
  }

  private insert(entity: number): void {
    const { cells, heads, entries } = this;
    const at = 4 * entity;
    this.metBy[entity] = 0;
    if (this.isHuge(entity)) {
      this.huge[this.hugeCount++] = entity;
      return;
    }
    for (let row = cells[at + 1]; row <= cells[at + 3]; row++) {
      for (let column = cells[at]; column <= cells[at + 2]; column++) {
        const bucket = (Math.imul(row, ROW_STRIDE) + column) & (heads.length - 1);
        entries.push(entity, heads[bucket]);
        heads[bucket] = entries.length;
      }
    }
  }

  private search(boxes: BoxSet, entity: number, pairs: PairList): void {
    const { cells, heads, metBy } = this;
    const { ids } = this.entries;
    const at = 4 * entity;
    const huge = this.isHuge(entity);
    const others = huge ? boxes.count : this.hugeCount;
    for (let index = 0; index < others; index++) {
      const other = huge ? boxes.entities[index] : this.huge[index];
      if (other !== entity && boxes.touches(entity, other)) pairs.push(entity, other);
    }
    if (huge) return;
    for (let row = cells[at + 1]; row <= cells[at + 3]; row++) {
      for (let column = cells[at]; column <= cells[at + 2]; column++) {
        const bucket = (Math.imul(row, ROW_STRIDE) + column) & (heads.length - 1);
        for (let end = heads[bucket]; end > 0; end = ids[end - 1]) {
          const other = ids[end - 2];
          if (other === entity || !boxes.touches(entity, other) || metBy[other] === entity) continue;
          metBy[other] = entity;
          pairs.push(entity, other);
        }
      }
    }
  }
}
