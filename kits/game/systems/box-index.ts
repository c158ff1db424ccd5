import { grown } from 'runeframe/lowlevel';

const LEAF_SIZE = 8;
/** From this depth on a node is cut by count, so that no spread of boxes can make the tree much deeper. */
const MAX_SPATIAL_DEPTH = 40;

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
  private edges = new Float64Array(0);
  private layers = new Int32Array(0);
  /** The boxes' numbers. Those of a node lie side by side. */
  private order = new Int32Array(0);
  private nodeCount = 0;
  private nodeEdges = new Float64Array(0);
  /** For each node: where its boxes start and end, the bits of their layers, and its first child or 0. */
  private nodes = new Int32Array(0);

  clear(): void {
    this.count = this.nodeCount = 0;
  }

  /** All must be added before the first search. */
  add(left: number, top: number, right: number, bottom: number, layer: number): void {
    const box = this.count++;
    if (box === this.order.length) {
      const room = Math.max(64, 2 * box);
      this.edges = grown(this.edges, 4 * room);
      this.layers = grown(this.layers, room);
      this.order = grown(this.order, room);
    }
    const { edges } = this;
    edges[4 * box] = left;
    edges[4 * box + 1] = top;
    edges[4 * box + 2] = right;
    edges[4 * box + 3] = bottom;
    this.layers[box] = layer;
    this.order[box] = box;
  }

  search(search: BoxSearch): void {
    if (this.count === 0) return;
    if (this.nodeCount === 0) this.addNode(0, this.count);
    this.enter(search, 0, search.score(this.nodeEdges, 0), 0);
  }

  private enter(search: BoxSearch, node: number, score: number, depth: number): void {
    const at = 4 * node;
    if (!(score <= search.limit) || (this.nodes[at + 2] & search.mask) === 0) return;
    const start = this.nodes[at];
    const end = this.nodes[at + 1];
    if (end - start <= LEAF_SIZE) {
      const { order, layers, edges } = this;
      for (let place = start; place < end; place++) {
        const box = order[place];
        if (layers[box] & search.mask && search.score(edges, 4 * box) <= search.limit) search.visit(box);
      }
      return;
    }
    const child = this.nodes[at + 3] || this.split(node, depth);
    const first = search.score(this.nodeEdges, 4 * child);
    const second = search.score(this.nodeEdges, 4 * child + 4);
    const swapped = second < first;
    this.enter(search, swapped ? child + 1 : child, swapped ? second : first, depth + 1);
    this.enter(search, swapped ? child : child + 1, swapped ? first : second, depth + 1);
  }

  /** Cuts a node across its longer side, and returns its first child. */
  private split(node: number, depth: number): number {
    const { order, edges, nodeEdges } = this;
    const at = 4 * node;
    const start = this.nodes[at];
    const end = this.nodes[at + 1];
    const axis = nodeEdges[at + 2] - nodeEdges[at] >= nodeEdges[at + 3] - nodeEdges[at + 1] ? 0 : 1;
    let middle = start;
    if (depth < MAX_SPATIAL_DEPTH) {
      // The mean of their corners parts them even if one box spans them all.
      let sum = 0;
      for (let place = start; place < end; place++) sum += edges[4 * order[place] + axis];
      const mean = sum / (end - start);
      for (let place = start; place < end; place++) {
        const box = order[place];
        order[place] = order[middle];
        order[middle] = box;
        middle += +(edges[4 * box + axis] < mean);
      }
    }
    if (middle === start || middle === end) middle = (start + end) >> 1;
    const child = this.addNode(start, middle);
    this.addNode(middle, end);
    this.nodes[at + 3] = child;
    return child;
  }

  private addNode(start: number, end: number): number {
    const at = 4 * this.nodeCount;
    if (at === this.nodes.length) {
      this.nodes = grown(this.nodes, Math.max(64, 2 * at));
      this.nodeEdges = grown(this.nodeEdges, this.nodes.length);
    }
    const { order, edges, layers, nodes, nodeEdges } = this;
    let left = Infinity;
    let top = Infinity;
    let right = -Infinity;
    let bottom = -Infinity;
    let bits = 0;
    for (let place = start; place < end; place++) {
      const box = order[place];
      if (edges[4 * box] < left) left = edges[4 * box];
      if (edges[4 * box + 1] < top) top = edges[4 * box + 1];
      if (edges[4 * box + 2] > right) right = edges[4 * box + 2];
      if (edges[4 * box + 3] > bottom) bottom = edges[4 * box + 3];
      bits |= layers[box];
    }
    nodeEdges[at] = left;
    nodeEdges[at + 1] = top;
    nodeEdges[at + 2] = right;
    nodeEdges[at + 3] = bottom;
    nodes[at] = start;
    nodes[at + 1] = end;
    nodes[at + 2] = bits;
    nodes[at + 3] = 0;
    return this.nodeCount++;
  }
}
