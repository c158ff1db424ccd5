import type { SoundDevice, SoundEffect } from '../core/sound.ts';

/** Where the sound of a backend goes whose user sits at this machine. Nothing is opened for an app that stays muted. */
export class SoundOutlet {
  private readonly warn: (text: string) => void;
  private device: SoundDevice | undefined = undefined;
  private paused = false;
  private closed = false;

  constructor(warn: (text: string) => void) {
    this.warn = warn;
  }

  perform(effect: SoundEffect): void {
    if (this.closed) return;
    if (this.device === undefined && !effect.muted) {
      this.device = effect.openDevice?.(this.warn);
      if (this.paused) this.device?.setPaused(true);
    }
    this.device?.update(effect);
  }

  setPaused(paused: boolean): void {
    if (paused !== this.paused) this.device?.setPaused(paused);
    this.paused = paused;
  }

  close(): void {
    this.closed = true;
    this.device?.close();
    this.device = undefined;
  }
}
