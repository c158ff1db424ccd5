import type { AriaNode } from '../../core/aria.ts';
import type { BackendHost, Frame } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';
import { isKey } from '../../core/keys.ts';
import { printLines } from '../ansi/print.ts';
import { Narrator, SETTLE_MS } from '../aria/narrator.ts';
import { TerminalScreen } from './terminal-screen.ts';

/** An app that keeps moving is read no more often than this. */
const GAP_MS = SETTLE_MS / 3;
const GREETING = 'Screen reader mode. Control L reads the whole screen.';

/** A picture that is no app's, such as the request for a larger window, has only its cells. */
function cellsOf({ surface }: Frame): AriaNode[] {
  const name = surface.lines().map((line) => line.trim());
  const { width, height } = surface;
  return [{ id: 'cells', role: 'text', name: name.join('\n'), x: 0, y: 0, width, height, children: [] }];
}

/** A terminal for a screen reader: lines are only ever appended, and the cursor never goes back. */
export class ReaderScreen extends TerminalScreen {
  override readonly appends = true;
  private readonly narrator = new Narrator();
  private unread: Frame | undefined = undefined;
  private nodes: readonly AriaNode[] = [];
  private readAt = Number.NEGATIVE_INFINITY;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private greeted = false;

  override enter(): void {
    this.listen();
    if (!this.greeted) this.say([GREETING]);
    this.greeted = true;
  }

  override leave(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.printBacklog();
    try {
      this.tell(true);
    } catch {
      // The app may be ending for this very error, and the terminal must be given back.
    }
    this.modes.restore();
  }

  override hear(event: AppEvent): void {
    if (event.type === 'paste') this.narrator.hearKey(false);
    else if (event.type === 'key' && event.action !== 'release') this.narrator.hearKey(isKey(event, 'ctrl+l'));
  }

  override draw(frame: Frame, host: BackendHost): void {
    this.rang = false;
    this.printBacklog();
    this.unread = frame;
    if (this.narrator.asked || performance.now() - this.readAt >= GAP_MS) this.tell(false);
    if (this.timer !== undefined || (this.unread === undefined && !this.narrator.waiting)) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      host.wake();
    }, GAP_MS);
  }

  private tell(last: boolean): void {
    const { unread } = this;
    this.unread = undefined;
    if (unread) this.nodes = unread.describe?.() ?? cellsOf(unread);
    this.readAt = performance.now();
    this.say(this.narrator.tell(this.nodes, this.readAt, last));
  }

  private say(lines: readonly string[]): void {
    for (const line of lines) printLines(this.out, line, undefined, '\r\n');
  }
}
