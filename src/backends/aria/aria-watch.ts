import { type AriaNode, ariaNodesIn } from '../../core/aria.ts';
import type { Frame } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';

/** The least time between two readings, and the share of the time that they may take: while a game runs, and after a key in a control. */
const IDLE = { gapMs: 400, share: 1 / 400 };
const PROMPT = { gapMs: 30, share: 1 / 50 };
const MAX_GAP_MS = 3000;

/**
 * Reads an app's screen for a page. A page cannot tell whether anyone listens, so this keeps out of the frames, and to
 * a small share of the time.
 */
export class AriaWatch {
  private readonly onChange: (nodes: readonly AriaNode[]) => void;
  private readonly onError: (error: unknown) => void;
  private describe: Frame['describe'] = undefined;
  private timer: ReturnType<typeof setTimeout> | undefined = undefined;
  private pace = IDLE;
  /** Whether a key can have something said: there is a focus, or a live region. */
  private answers = false;
  private readAt = Number.NEGATIVE_INFINITY;
  /** The last two. The lower counts, since one may be the machine's fault. */
  private costs = [0, 0];
  private shown = '[]';

  constructor(onChange: (nodes: readonly AriaNode[]) => void, onError: (error: unknown) => void) {
    this.onChange = onChange;
    this.onError = onError;
  }

  /** Call it with each event, so that the answer to a key comes soon. */
  hear(event: AppEvent): void {
    const isPress = event.type === 'paste' || ('action' in event && ['press', 'repeat'].includes(event.action));
    if (!isPress || this.pace === PROMPT || !(this.answers || (event.type === 'key' && event.code === 'tab'))) return;
    this.pace = PROMPT;
    if (this.timer === undefined) return;
    this.stop();
    this.schedule();
  }

  /** Call it with each frame. */
  follow({ describe }: Frame): void {
    if (describe === undefined && this.describe === undefined) return;
    this.describe = describe;
    if (this.timer === undefined) this.schedule();
  }

  stop(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
  }

  private schedule(): void {
    const gap = Math.min(MAX_GAP_MS, Math.max(this.pace.gapMs, Math.min(...this.costs) / this.pace.share));
    // A key's own frame comes first.
    this.timer = setTimeout(() => this.read(), Math.max(PROMPT.gapMs, this.readAt + gap - performance.now()));
  }

  private read(): void {
    const began = performance.now();
    this.timer = undefined;
    this.pace = IDLE;
    try {
      const nodes = this.describe?.() ?? [];
      const text = JSON.stringify(nodes);
      if (text !== this.shown) {
        this.answers = ariaNodesIn(nodes).some(({ focused, live = 'off' }) => focused || live !== 'off');
        this.onChange(nodes);
      }
      this.shown = text;
    } catch (error) {
      this.onError(error);
    }
    this.readAt = performance.now();
    this.costs = [this.costs[1], this.readAt - began];
  }
}
