import type { ShownPicture } from '../../core/shown-picture.ts';

/** A picture that changes twice within this time stays blocks until it has rested so long. */
export const REST_MS = 250;

interface Change {
  readonly look: string;
  readonly at: number;
  readonly restless: boolean;
}

/** Holds back the pictures that change faster than their pixels could be sent, and would only flicker. */
export class Resting {
  /** Whether the last call held one back. */
  waits = false;
  private changes = new Map<number, Change>();

  filter(pictures: readonly ShownPicture[], lookOf: (picture: ShownPicture) => string): ShownPicture[] {
    const now = performance.now();
    const before = this.changes;
    this.changes = new Map();
    const rested = pictures.filter((picture) => {
      const look = lookOf(picture);
      const last = before.get(picture.owner);
      const change = last?.look === look ? last : { look, at: now, restless: now - (last?.at ?? -Infinity) < REST_MS };
      this.changes.set(picture.owner, change);
      return !change.restless || now - change.at >= REST_MS;
    });
    this.waits = rested.length < pictures.length;
    return rested;
  }
}
