import type { AriaNode } from '../../core/aria.ts';

/** So much is read of a new text while the user is busy elsewhere. */
const PREVIEW_LINES = 3;

/** How many lines at the end of `upper` are also the first of `lower`. */
function overlap(upper: readonly string[], lower: readonly string[]): number {
  let count = Math.min(upper.length, lower.length);
  while (!upper.slice(upper.length - count).every((line, at) => line === lower[at])) count--;
  return count;
}

/** The lines that a scroll or an edit has brought. They go by their place, since a text may say the same thing twice. */
function gained(before: readonly string[], now: readonly string[]): readonly string[] {
  const changed = now.findIndex((line, at) => line !== before[at]);
  if (changed < 0) return [];
  // The last line may have grown since.
  const above = Math.max(changed, overlap(before, now), overlap(before.slice(0, -1), now));
  const below = overlap(now, before);
  return above >= below ? now.slice(above) : now.slice(0, -below);
}

/** How far a user has heard one document. */
export class Bookmark {
  private heard: readonly string[] = [];
  private lines: readonly string[] = [];
  private changedAt = 0;

  /** Whether a line is held back, since it may still be growing. */
  get waiting(): boolean {
    return this.heard !== this.lines;
  }

  /** All that shows of it. */
  get all(): readonly string[] {
    return this.lines;
  }

  /** The lines that are new. The last of them waits until `isDue` holds for the time of its change. */
  take(document: AriaNode, now: number, isDue: (changedAt: number) => boolean, briefly: boolean): readonly string[] {
    const lines = document.children.flatMap(({ role, name }) => (role === 'text' ? name.split('\n') : []));
    if (lines.join('\n') !== this.lines.join('\n')) [this.lines, this.changedAt] = [lines, now];
    if (!this.waiting) return [];
    const ready = isDue(this.changedAt) ? this.lines : lines.slice(0, -1);
    const fresh = gained(this.heard, ready);
    this.heard = ready;
    const isPreview = briefly && fresh.length === ready.length && lines.length > PREVIEW_LINES + 1;
    if (!isPreview) return fresh;
    this.heard = this.lines;
    return [...fresh.slice(0, PREVIEW_LINES), `${lines.length - PREVIEW_LINES} more lines`];
  }
}
