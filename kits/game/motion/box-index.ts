import { grown } from 'runeframe/lowlevel';

const LEAF_SIZE = 8;
/** From this depth on a node is cut by count, so that no spread of boxes can make the tree much deeper. */
const MAX_SPATIAL_DEPTH = 40;

// Boxes and nodes are records that begin with their four edges and the bits of their layers. What a search reads together
// lies together, since a large index is mostly out of the processor's cache.
const LAYERS = 4;
const NUMBER = 5;
const BOX_FIELDS = 6;
const START = 5;
const END = 6;
/** Where a node's two children lie, or 0 until it is split. */
const CHILDREN = 7;
const NODE_FIELDS = 8;

/** A search of a `BoxIndex`. */
export interface BoxSearch {
  /** The bits of the layers that it wants. */
  readonly mask: number;
  /** It skips whatever scores above this, and may lower it as it goes. */
  readonly limit: number;
  /** The lowest score that anything inside these edges can have. They are left, top, right and bottom, from `at` on. */
  score(edges: Float64Array, at: number): number;
  /** Told of each box that may count, by the number that it was added as. */
  visit(box: number): void;
}

/**
 * A tree of bounding boxes. A node is split only when a search enters it, so that one search of a fresh index is linear,
 * and many cost what they find.
 */
export class BoxIndex {
  count = 0;
  /** Those of a node lie side by side. */
  private boxes = new Float64Array(0);
  private nodes = new Float64Array(0);
  private nodesEnd = 0;

  clear(): void {
    this.count = this.nodesEnd = 0;
  }

  /** All must be added before the first search. */
  add(left: number, top: number, right: number, bottom: number, layer: number): void {
    const at = BOX_FIELDS * this.count;
    if (at === this.boxes.length) this.boxes = grown(this.boxes, Math.max(64 * BOX_FIELDS, 2 * at));
    const { boxes } = this;
    boxes[at] = left;
    boxes[at + 1] = top;
    boxes[at + 2] = right;
    boxes[at + 3] = bottom;
    boxes[at + LAYERS] = layer | 0;
    boxes[at + NUMBER] = this.count++;
  }

  search(search: BoxSearch): void {
    if (this.count === 0) return;
    if (this.nodesEnd === 0) this.addNode(0, BOX_FIELDS * this.count);
    this.enter(search, 0, search.score(this.nodes, 0), 0);
  }

  private enter(search: BoxSearch, node: number, score: number, depth: number): void {
    if (!(score <= search.limit) || (this.nodes[node + LAYERS] & search.mask) === 0) return;
    const start = this.nodes[node + START] | 0;
    const end = this.nodes[node + END] | 0;
    if (end - start <= LEAF_SIZE * BOX_FIELDS) {
      const { boxes } = this;
      for (let at = start; at < end; at += BOX_FIELDS) {
        if (boxes[at + LAYERS] & search.mask && search.score(boxes, at) <= search.limit)
          search.visit(boxes[at + NUMBER] | 0);
      }
      return;
    }
    const first = this.nodes[node + CHILDREN] | 0 || this.split(node, depth);
    const second = first + NODE_FIELDS;
    const firstScore = search.score(this.nodes, first);
    const secondScore = search.score(this.nodes, second);
    const swapped = secondScore < firstScore;
    this.enter(search, swapped ? second : first, swapped ? secondScore : firstScore, depth + 1);
    this.enter(search, swapped ? first : second, swapped ? firstScore : secondScore, depth + 1);
  }

  /** Cuts a node across its longer side, and returns its first child. */
  private split(node: number, depth: number): number {
    const { nodes } = this;
    const start = nodes[node + START] | 0;
    const end = nodes[node + END] | 0;
    const axis = nodes[node + 2] - nodes[node] >= nodes[node + 3] - nodes[node + 1] ? 0 : 1;
    let middle = depth < MAX_SPATIAL_DEPTH ? this.partition(start, end, axis) : start;
    if (middle === start || middle === end) middle = start + BOX_FIELDS * (((end - start) / BOX_FIELDS) >> 1);
    const first = this.addNode(start, middle);
    this.addNode(middle, end);
    this.nodes[node + CHILDREN] = first;
    return first;
  }

  /** Parts some boxes at the mean of their corners, which works even if one spans them all. It returns where the rest start. */
  private partition(start: number, end: number, axis: number): number {
    const { boxes } = this;
    let sum = 0;
    for (let at = start; at < end; at += BOX_FIELDS) sum += boxes[at + axis];
    const mean = (sum * BOX_FIELDS) / (end - start);
    let low = start;
    for (let high = end - BOX_FIELDS; low <= high; ) {
      if (boxes[low + axis] < mean) low += BOX_FIELDS;
      else if (!(boxes[high + axis] < mean)) high -= BOX_FIELDS;
      else {
        for (let field = 0; field < BOX_FIELDS; field++) {
          const kept = boxes[low + field];
          boxes[low + field] = boxes[high + field];
          boxes[high + field] = kept;
        }
      }
    }
    return low;
  }

  private addNode(start: number, end: number): number {
    const node = this.nodesEnd;
    if (node === this.nodes.length) this.nodes = grown(this.nodes, Math.max(16 * NODE_FIELDS, 2 * node));
    const { boxes, nodes } = this;
    let left = Infinity;
    let top = Infinity;
    let right = -Infinity;
    let bottom = -Infinity;
    let layers = 0;
    for (let at = start; at < end; at += BOX_FIELDS) {
      if (boxes[at] < left) left = boxes[at];
      if (boxes[at + 1] < top) top = boxes[at + 1];
      if (boxes[at + 2] > right) right = boxes[at + 2];
      if (boxes[at + 3] > bottom) bottom = boxes[at + 3];
      layers |= boxes[at + LAYERS];
    }
    nodes[node] = left;
    nodes[node + 1] = top;
    nodes[node + 2] = right;
    nodes[node + 3] = bottom;
    nodes[node + LAYERS] = layers;
    nodes[node + START] = start;
    nodes[node + END] = end;
    nodes[node + CHILDREN] = 0;
    this.nodesEnd += NODE_FIELDS;
    return node;
  }
}
