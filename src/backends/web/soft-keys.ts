import type { KeyInput } from '../../core/events.ts';

const FIRST_REPEAT_MS = 400;
const REPEAT_MS = 90;

/** Keys that a finger or a gamepad holds down. As on a keyboard, the last one repeats. */
export class SoftKeys {
  private readonly emit: (key: KeyInput) => void;
  private down: readonly KeyInput[] = [];
  private repeating: KeyInput | undefined = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(emit: (key: KeyInput) => void, signal: AbortSignal) {
    this.emit = emit;
    signal.addEventListener('abort', () => clearTimeout(this.timer));
  }

  isDown(key: KeyInput): boolean {
    return this.down.includes(key);
  }

  /** Presses and releases so that just these are down. They are told apart by identity. */
  hold(keys: readonly KeyInput[]): void {
    const before = this.down;
    this.down = [...new Set(keys)];
    for (const key of before) {
      if (this.isDown(key)) continue;
      if (key === this.repeating) clearTimeout(this.timer);
      this.emit({ ...key, char: '', action: 'release' });
    }
    for (const key of this.down) if (!before.includes(key)) this.send(key, 'press');
  }

  private send(key: KeyInput, action: 'press' | 'repeat'): void {
    this.emit({ ...key, char: '', action, willRelease: true });
    clearTimeout(this.timer);
    this.repeating = key;
    this.timer = setTimeout(() => this.send(key, 'repeat'), action === 'press' ? FIRST_REPEAT_MS : REPEAT_MS);
  }
}
