import { detach } from './graphemes.ts';

/** Gives strings small ids, so that cells can hold them. It stays bounded by forgetting what no cell uses. */
export class InternTable {
  /** Rises whenever ids were freed: a copy of an id from before may now mean something else. */
  epoch = 0;

  private readonly ids = new Map<string, number>();
  private readonly strings: string[] = [''];
  private readonly free: number[] = [];
  private readonly limit: number;
  private readonly idsInUse: () => Set<number>;

  constructor(cells: number, idsInUse: () => Set<number>) {
    this.limit = 2 * cells + 256;
    this.idsInUse = idsInUse;
  }

  /** Whether no id is in use. */
  get empty(): boolean {
    return this.ids.size === 0;
  }

  /** The id of `text`, from 1 up. Write it to a cell before asking for another. */
  idOf(text: string): number {
    const known = this.ids.get(text);
    if (known !== undefined) return known;
    if (this.ids.size >= this.limit) this.sweep();
    const id = this.free.pop() ?? this.strings.length;
    this.strings[id] = detach(text);
    this.ids.set(this.strings[id], id);
    return id;
  }

  /** The string behind an id, or `''`. */
  get(id: number): string {
    return this.strings[id] ?? '';
  }

  private sweep(): void {
    const used = this.idsInUse();
    for (const [text, id] of this.ids) {
      if (used.has(id)) continue;
      this.ids.delete(text);
      this.strings[id] = '';
      this.free.push(id);
    }
    this.epoch++;
  }
}
