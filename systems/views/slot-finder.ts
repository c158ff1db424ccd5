import type { Key } from '../../src/ecs/node-spec.ts';

/** It looks at each child this many times at most before it makes an index of them. */
const MAX_SWEEPS = 2;

/** Finds a view's old children by their slots. In a list that only grew or shrank, each is the one after the last. */
export class SlotFinder {
  private readonly children: readonly { readonly slot: Key }[];
  private readonly start: number;
  private next: number;
  private sweeps = 0;
  /** The least of the slots that are numbers, once it is known. A rising key that is new lies below it. */
  private least = Number.NEGATIVE_INFINITY;
  private index: Map<Key, number> | undefined = undefined;

  /** The children before `start` are taken. */
  constructor(children: readonly { readonly slot: Key }[], start: number) {
    this.children = children;
    this.start = this.next = start;
  }

  /** The place of the child in a slot, or -1. */
  find(slot: Key): number {
    const { children, next } = this;
    const at = next < children.length && children[next].slot === slot ? next : this.search(slot);
    if (at >= 0) this.next = at + 1;
    return at;
  }

  private search(slot: Key): number {
    const { children, start } = this;
    if (typeof slot === 'number' && slot < this.least) return -1;
    if (this.sweeps++ === MAX_SWEEPS) {
      this.index = new Map();
      for (let at = start; at < children.length; at++) this.index.set(children[at].slot, at);
    }
    if (this.index !== undefined) return this.index.get(slot) ?? -1;
    let least = Number.POSITIVE_INFINITY;
    for (let at = start; at < children.length; at++) {
      const own = children[at].slot;
      if (own === slot) return at;
      if (typeof own === 'number' && own < least) least = own;
    }
    this.least = least;
    return -1;
  }
}
