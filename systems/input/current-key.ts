import type { Keyboard } from '../../components/input.ts';
import type { FrameRunner } from '../../src/app/frame-runner.ts';
import type { AppEvent, KeyInput } from '../../src/core/events.ts';
import { isKey, parseChord } from '../../src/core/keys.ts';

/** An event if it is a press or a repeat. */
export function asKeyDown(event: AppEvent | undefined): KeyInput | undefined {
  return event?.type === 'key' && event.action !== 'release' ? event : undefined;
}

/** What `Keyboard` injects: a view of the event that is being delivered. */
export class CurrentKey implements Keyboard {
  private readonly runner: FrameRunner;

  constructor(runner: FrameRunner) {
    this.runner = runner;
  }

  private get key(): KeyInput | undefined {
    return asKeyDown(this.runner.event);
  }

  char(): string | undefined {
    return this.key?.char || undefined;
  }

  code(): string | undefined {
    return this.key?.code;
  }

  is(...chords: readonly string[]): boolean {
    const { key } = this;
    // Parsed even without a key, so that a misspelt chord fails on the first frame.
    for (const chord of chords) parseChord(chord);
    const matches = key !== undefined && chords.some((chord) => isKey(key, chord));
    this.runner.keyUsed ||= matches;
    if (matches && key.at !== undefined && key.at !== key.code)
      this.runner.placeUsed ||= chords.some((chord) => parseChord(chord).at !== undefined && isKey(key, chord));
    return matches;
  }

  shift(): boolean {
    return this.key?.shift ?? false;
  }

  control(): boolean {
    return this.key?.control ?? false;
  }

  alt(): boolean {
    return this.key?.alt ?? false;
  }

  super(): boolean {
    return this.key?.super ?? false;
  }

  hyper(): boolean {
    return this.key?.hyper ?? false;
  }

  meta(): boolean {
    return this.key?.meta ?? false;
  }

  reset(): void {
    if (!this.key) return;
    this.runner.keyUsed = true;
    this.runner.event = undefined;
  }
}
