import { type AriaNode, ariaNodesIn } from '../../core/aria.ts';
import type { BackendHost, Frame } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';
import { isKey } from '../../core/keys.ts';
import { printLines } from '../ansi/print.ts';
import type { Narrator } from '../aria/narrator.ts';
import { TerminalScreen } from './terminal-screen.ts';

/** An app that keeps moving is read no more often than this. */
const GAP_MS = 120;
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
  /** Its code is loaded with the first frame, so that other apps never pay for it. */
  private narrator: Narrator | 'loading' | undefined = undefined;
  private unread: Frame | undefined = undefined;
  private nodes: readonly AriaNode[] = [];
  private cause: 'key' | 'readAll' | undefined = undefined;
  private readAt = Number.NEGATIVE_INFINITY;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;

  override enter(): void {
    this.listen();
  }

  override leave(forGood: boolean): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.printBacklog();
    try {
      if (typeof this.narrator === 'object') this.tell(this.narrator, 'end');
      else if (forGood) this.say(ariaNodesIn(this.read()).flatMap(({ name, value }) => [name, value ?? '']));
    } catch {
      // The app may be ending for this very error, and the terminal must be given back.
    }
    this.modes.restore();
  }

  override hear(event: AppEvent): void {
    if (event.type === 'paste') this.cause ??= 'key';
    else if (event.type === 'key' && event.action !== 'release')
      this.cause = isKey(event, 'ctrl+l') ? 'readAll' : (this.cause ?? 'key');
  }

  override draw(frame: Frame, host: BackendHost): void {
    const { narrator } = this;
    this.rang = false;
    this.printBacklog();
    this.unread = frame;
    if (narrator === undefined) this.load(host).catch((error) => host.stop(error));
    if (typeof narrator !== 'object') return;
    if (this.cause !== undefined || performance.now() - this.readAt >= GAP_MS) this.tell(narrator, this.cause);
    if (this.timer !== undefined || (this.unread === undefined && !narrator.waiting)) return;
    this.timer = setTimeout(() => {
      this.timer = undefined;
      host.wake();
    }, GAP_MS);
  }

  private async load(host: BackendHost): Promise<void> {
    this.narrator = 'loading';
    this.say([GREETING]);
    this.narrator = new (await import('../aria/narrator.ts')).Narrator();
    host.wake();
  }

  private read(): readonly AriaNode[] {
    const { unread } = this;
    this.unread = undefined;
    if (unread) this.nodes = unread.describe?.() ?? cellsOf(unread);
    return this.nodes;
  }

  private tell(narrator: Narrator, cause: Parameters<Narrator['tell']>[2]): void {
    const nodes = this.read();
    this.cause = undefined;
    this.readAt = performance.now();
    this.say(narrator.tell(nodes, this.readAt, cause));
  }

  private say(lines: readonly string[]): void {
    for (const line of lines) if (line !== '') printLines(this.out, line, undefined, '\r\n');
  }
}
