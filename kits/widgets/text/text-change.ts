/** Stretches are compared this many code units at a time, which V8 does natively. */
const BLOCK = 1024;
/** A change longer than this is not searched for what it kept. */
const MAX_ALIGNED = 400;

/** How many code units two texts share at their starts. */
export function commonStart(a: string, b: string): number {
  const most = Math.min(a.length, b.length);
  let at = 0;
  while (at + BLOCK <= most && a.slice(at, at + BLOCK) === b.slice(at, at + BLOCK)) at += BLOCK;
  while (at < most && a.charCodeAt(at) === b.charCodeAt(at)) at++;
  return at;
}

function commonEnd(a: string, b: string, most: number): number {
  const block = (text: string, back: number): string => text.slice(text.length - back - BLOCK, text.length - back);
  let back = 0;
  while (back + BLOCK <= most && block(a, back) === block(b, back)) back += BLOCK;
  while (back < most && a.charCodeAt(a.length - 1 - back) === b.charCodeAt(b.length - 1 - back)) back++;
  return back;
}

/** For each start of `b`, from the empty one on, the edits that turn `a` into it. */
function distances(a: readonly string[], b: readonly string[]): number[] {
  let row = Array.from({ length: b.length + 1 }, (_, length) => length);
  for (const unit of a) {
    const next = [row[0] + 1];
    for (let at = 0; at < b.length; at++)
      next.push(Math.min(row[at] + Number(unit !== b[at]), row[at + 1] + 1, next[at] + 1));
    row = next;
  }
  return row;
}

/** The place in `after` that makes the text on each side of it most like that around `offset` in `before`. */
function align(before: string, after: string, offset: number): number {
  const [old, now] = [before, after].map((text) => text.split('').map((unit) => unit.toLowerCase()));
  const left = distances(old.slice(0, offset), now);
  const right = distances(old.slice(offset).reverse(), now.reverse()).reverse();
  const costs = left.map((cost, at) => cost + right[at]);
  return costs.lastIndexOf(Math.min(...costs));
}

/** How the app changed a text: what lay from `from` up to `to` gave way to `inserted`. */
export class TextChange {
  readonly from: number;
  readonly to: number;
  readonly inserted: string;
  private readonly before: string;
  private readonly after: string;

  constructor(before: string, after: string) {
    this.before = before;
    this.after = after;
    this.from = commonStart(before, after);
    const kept = commonEnd(before, after, Math.min(before.length, after.length) - this.from);
    this.to = before.length - kept;
    this.inserted = after.slice(this.from, after.length - kept);
  }

  /** Where an offset of the old text lies in the new one. */
  map(offset: number): number {
    const { before, after, from, to, inserted } = this;
    if (offset === before.length || (offset >= to && offset > from)) return offset + after.length - before.length;
    if (offset <= from) return offset;
    if (Math.max(to - from, inserted.length) <= MAX_ALIGNED)
      return from + align(before.slice(from, to), inserted, offset - from);
    // The app may have changed the text on both sides, as a formatter does, or cut one end off.
    const reach = MAX_ALIGNED / 8;
    const start = Math.max(0, offset - reach);
    const context = before.slice(start, offset + reach);
    const places = [after.indexOf(context, start), after.lastIndexOf(context, start)].filter((place) => place >= 0);
    if (places.length > 0) return places.sort((a, b) => Math.abs(a - start) - Math.abs(b - start))[0] + offset - start;
    const near = Math.min(start, after.length);
    return near + align(context, after.slice(near, offset + reach), offset - start);
  }
}
