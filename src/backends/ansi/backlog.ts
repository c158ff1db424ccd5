import type { Content } from '../../core/runes.ts';

const MAX_ENTRIES = 10_000;
const MAX_CHARACTERS = 4_000_000;

/** The line that stands for those that there was no room for. */
export function droppedNote(count: number): string {
  return `(${count} earlier ${count === 1 ? 'message was' : 'messages were'} dropped)`;
}

/** Lines that wait until the app gives the screen back. It keeps the latest. */
export class Backlog {
  private entries: Content[] = [];
  private characters = 0;
  private dropped = 0;

  /** Whether it is half full, and had better be emptied. */
  get crowded(): boolean {
    return 2 * this.entries.length >= MAX_ENTRIES || 2 * this.characters >= MAX_CHARACTERS;
  }

  add(content: Content): void {
    const { entries } = this;
    entries.push(content);
    this.characters += String(content).length;
    while (entries.length > MAX_ENTRIES || (this.characters > MAX_CHARACTERS && entries.length > 1)) {
      this.characters -= String(entries.shift()).length;
      this.dropped++;
    }
  }

  /** Empties it. */
  take(): readonly Content[] {
    const { entries, dropped } = this;
    this.entries = [];
    this.characters = this.dropped = 0;
    return dropped > 0 ? [droppedNote(dropped), ...entries] : entries;
  }
}
