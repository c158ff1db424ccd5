import type { Content } from '../../core/runes.ts';

const MAX_ENTRIES = 10_000;
const MAX_CHARACTERS = 4_000_000;

/** Lines that wait until the app gives the screen back. It keeps the latest. */
export class Backlog {
  private entries: Content[] = [];
  private characters = 0;
  private dropped = 0;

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
    return dropped > 0
      ? [`(${dropped} earlier ${dropped === 1 ? 'message was' : 'messages were'} dropped)`, ...entries]
      : entries;
  }
}
