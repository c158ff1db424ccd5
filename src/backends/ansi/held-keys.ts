import type { KeyInput } from '../../core/events.ts';
import { NAMED_KEYS } from '../../core/keys.ts';

const MAX_KEYS_DOWN = 64;

const typesText = ({ code }: KeyInput): boolean => !NAMED_KEYS.has(code) && !/^f\d/.test(code);
/** AltGr turns letters and digits into other things, never into each other. */
const isFirstLevel = ({ code }: KeyInput): boolean => /^[a-z\d]$/.test(code);

/** The keys that are down, so that each repeat and release gets the code of its press, whatever changed meanwhile. */
export class HeldKeys {
  /** By physical key, the oldest first. */
  private readonly presses = new Map<string, KeyInput>();
  /** Those whose release was promised by a terminal that has yet to send one. */
  private readonly trusted = new Map<string, KeyInput>();

  get anyOnTrust(): boolean {
    return this.trusted.size > 0;
  }

  isOnTrust(id: string): boolean {
    return this.trusted.has(id);
  }

  press(id: string, key: KeyInput, onTrust: boolean): void {
    const { presses, trusted } = this;
    presses.delete(id);
    presses.set(id, key);
    if (onTrust) trusted.set(id, key);
    else trusted.delete(id);
    if (presses.size <= MAX_KEYS_DOWN) return;
    const [oldest] = presses.keys();
    presses.delete(oldest);
    trusted.delete(oldest);
  }

  /** Returns the code of its press. */
  repeat(id: string, key: KeyInput): string {
    const press = this.take(id, key);
    this.press(id, press, false);
    return press.code;
  }

  /** Returns the code of its press. */
  release(id: string, key: KeyInput): string {
    return this.take(id, key).code;
  }

  /** The terminal has shown that it reports releases. */
  endTrust(): void {
    this.trusted.clear();
  }

  /** Removes the keys that are down on trust, and returns their presses. */
  takeTrusted(): KeyInput[] {
    const keys = [...this.trusted.values()];
    for (const id of this.trusted.keys()) this.presses.delete(id);
    this.trusted.clear();
    return keys;
  }

  clear(): void {
    this.presses.clear();
    this.trusted.clear();
  }

  private take(id: string, key: KeyInput): KeyInput {
    const found = this.presses.has(id) ? id : (this.findOtherLevel(key) ?? id);
    const press = this.presses.get(found) ?? key;
    this.presses.delete(found);
    return press;
  }

  /** A key has another number while AltGr is down, and nothing links the two. The likeliest is the latest. */
  private findOtherLevel(key: KeyInput): string | undefined {
    if (!typesText(key)) return undefined;
    const candidates = [...this.presses].filter(([, press]) => typesText(press));
    const altered = candidates.findLast(([, press]) => !isFirstLevel(press));
    return (altered ?? (isFirstLevel(key) ? undefined : candidates.at(-1)))?.[0];
  }
}
