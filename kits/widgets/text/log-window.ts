import type { Content, Wrap } from 'runeframe';
import { wrapText } from 'runeframe/lowlevel';

const MAX_MEASURED = 1024;

/** A place in a log: an entry, and how many of its rows lie above the view. */
interface Place {
  readonly entry: number;
  readonly skip: number;
}

const START: Place = { entry: 0, skip: 0 };

/** Which part of a log shows. It reads only the entries near there. */
export class LogWindow {
  private lines: readonly Content[] = [];
  private width = 0;
  private wrap: Wrap = 'word';
  private readonly measured = new Map<string, number>();
  /** Where the user has scrolled to, or `undefined` while it follows the end. */
  private held: Place | undefined = undefined;
  private end = START;
  /** The texts that showed last, and the last of all, to find them again. */
  private seen: readonly string[] = [];
  private seenAt = 0;
  private seenLast = { entry: 0, text: '' };

  get top(): Place {
    return this.held ?? this.end;
  }

  /** Where it is, and the furthest that it can be, in entries. */
  get progress(): readonly [at: number, most: number] {
    const measure = ({ entry, skip }: Place): number => (skip === 0 ? entry : entry + skip / this.rowsOf(entry));
    return [measure(this.top), measure(this.end)];
  }

  /** Takes the lines and the size of this run, and returns the entries that show and the rows that they take. */
  fit(lines: readonly Content[], wrap: Wrap, width: number, height: number): { shown: Content[]; rows: number } {
    if (width !== this.width || wrap !== this.wrap || this.measured.size > MAX_MEASURED) this.measured.clear();
    this.lines = lines;
    this.wrap = wrap;
    this.width = width;
    let entry = lines.length;
    let rows = 0;
    while (entry > 0 && rows < height) rows += this.rowsOf(--entry);
    this.end = { entry, skip: Math.max(0, rows - height) };
    if (this.held) this.hold(this.relocate(this.held));
    const shown: Content[] = [];
    const { top } = this;
    for (entry = top.entry, rows = -top.skip; entry < lines.length && rows < height; rows += this.rowsOf(entry++))
      shown.push(lines[entry]);
    this.seenAt = top.entry;
    this.seen = shown.map(String);
    this.seenLast = { entry: lines.length - 1, text: String(lines.at(-1)) };
    return { shown, rows: Math.min(rows, height) };
  }

  /** Scrolls by entries, and by rows through one that is taller than the view. It never goes further than the rows `inSight`. */
  scrollBy(steps: number, inSight: number): void {
    let place = this.top;
    let passed = 0;
    for (let left = Math.abs(steps); left > 0; left--) {
      const [next, rows] = steps < 0 ? this.above(place, inSight) : this.below(place, inSight);
      if (rows === 0 || (passed > 0 && passed + rows > inSight)) break;
      passed += rows;
      place = next;
    }
    this.hold(place);
  }

  /** Scrolls to a place in the terms of `progress`. */
  scrollTo(progress: number): void {
    const entry = Math.floor(progress);
    if (progress < 0) this.hold(START);
    else if (progress >= this.progress[1]) this.held = undefined;
    else this.hold({ entry, skip: Math.floor((progress - entry) * this.rowsOf(entry)) });
  }

  private hold({ entry, skip }: Place): void {
    const atEnd = entry > this.end.entry || (entry === this.end.entry && skip >= this.end.skip);
    this.held = atEnd ? undefined : { entry, skip: Math.min(skip, this.rowsOf(entry) - 1) };
  }

  private above({ entry, skip }: Place, inSight: number): [Place, rows: number] {
    if (skip === 0 && entry === 0) return [START, 0];
    const before = skip > 0 ? entry : entry - 1;
    const from = skip > 0 ? skip : this.rowsOf(before);
    const to = Math.min(from - 1, this.lastSkip(before, inSight));
    return [{ entry: before, skip: to }, from - to];
  }

  private below({ entry, skip }: Place, inSight: number): [Place, rows: number] {
    if (entry >= this.lines.length) return [{ entry, skip }, 0];
    if (skip < this.lastSkip(entry, inSight)) return [{ entry, skip: skip + 1 }, 1];
    return [{ entry: entry + 1, skip: 0 }, this.rowsOf(entry) - skip];
  }

  private lastSkip(entry: number, inSight: number): number {
    return Math.max(0, this.rowsOf(entry) - inSight);
  }

  private rowsOf(entry: number): number {
    const { wrap, width } = this;
    const text = String(this.lines[entry]);
    let rows = this.measured.get(text);
    rows ??= wrap === 'word' || wrap === 'char' ? wrapText(text, width, { wrap }).length : text.split('\n').length;
    this.measured.set(text, rows);
    return rows;
  }

  /** Where the entries that showed last lie now that others may have gone or come before them. */
  private relocate(place: Place): Place {
    const { lines, seen, seenLast } = this;
    if (this.showsAt(this.seenAt)) return place;
    for (let distance = 1; distance < Math.max(this.seenAt + 1, lines.length - this.seenAt); distance++) {
      for (const shift of [-distance, distance]) {
        const at = this.seenAt + shift;
        if (at >= 0 && this.showsAt(at))
          return place.entry + shift < 0 ? START : { ...place, entry: place.entry + shift };
      }
    }
    // They were changed, or dropped. In that case the newest entry has moved up, and the oldest is the nearest left.
    const inPlace = seen.some((text, index) => text !== '' && text === String(lines[this.seenAt + index]));
    return !inPlace && lines.slice(0, seenLast.entry).some((line) => String(line) === seenLast.text) ? START : place;
  }

  private showsAt(entry: number): boolean {
    const { lines, seen } = this;
    return entry + seen.length <= lines.length && seen.every((text, index) => text === String(lines[entry + index]));
  }
}
