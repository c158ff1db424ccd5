import type { Terminal } from '../../components/screen.ts';
import type { Display } from '../../src/app/display.ts';
import { MAX_WAITING_EFFECTS } from '../../src/app/session.ts';
import type { Capabilities, Effect } from '../../src/core/backend.ts';
import { type Content, toContent } from '../../src/core/runes.ts';

/** What `Terminal` injects. Its effects go out with the next frame that is shown. */
export class TerminalService implements Terminal {
  private readonly display: Display;
  private readonly wake: () => void;
  private currentTitle = '';

  constructor(display: Display, wake: () => void) {
    this.display = display;
    this.wake = wake;
  }

  get width(): number {
    return this.display.surface.width;
  }

  get height(): number {
    return this.display.surface.height;
  }

  get capabilities(): Capabilities {
    return this.display.capabilities;
  }

  get title(): string {
    return this.currentTitle;
  }

  set title(text: string) {
    if (text === this.currentTitle) return;
    this.currentTitle = text;
    this.supersede({ type: 'title', text: String(text) });
  }

  bell(): void {
    this.supersede({ type: 'bell' });
  }

  copy(text: string): void {
    this.supersede({ type: 'copy', text: String(text) });
  }

  print(content: Content): void {
    const { display } = this;
    if (display.effects.push({ type: 'print', content: toContent(content) }) >= MAX_WAITING_EFFECTS)
      display.onCrowded();
    this.wake();
  }

  private supersede(effect: Effect): void {
    this.display.supersede(effect);
    this.wake();
  }
}
