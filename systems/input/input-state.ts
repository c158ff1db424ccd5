import type { Input } from '../../components/input.ts';
import type { FrameRunner } from '../../src/app/frame-runner.ts';
import type { Timer } from '../../src/app/timers.ts';
import type { AppEvent, KeyInput, MouseInput } from '../../src/core/events.ts';
import type { Point } from '../../src/core/geometry.ts';
import { isKeyCode, NAMED_KEYS } from '../../src/core/keys.ts';
import { show } from '../../src/core/show.ts';

/** Something that happened, with the frame and the fixed step that see it. */
interface Happening {
  readonly frame: number;
  readonly step: number;
  readonly event?: AppEvent;
  readonly pressed?: string;
  readonly released?: string;
}

const MOUSE_CODES: ReadonlySet<string> = new Set(['mouseleft', 'mousemiddle', 'mouseright']);

/** What `Input` injects. */
export class InputState implements Input {
  /** Whether the app has asked about the mouse. */
  usesMouse = false;

  private readonly runner: FrameRunner;
  private readonly holdSeconds: number;
  /** Each key that is down, with the timer that releases it if the terminal will not. */
  private readonly down = new Map<string, Timer | undefined>();
  private readonly knownCodes = new Set<string>();
  private recent: Happening[] = [];
  private prunedAt = -1;
  private pointer: Point = { x: -1, y: -1 };

  constructor(runner: FrameRunner, keyHoldMs: number) {
    this.runner = runner;
    this.holdSeconds = keyHoldMs / 1000;
  }

  get mouse(): Point {
    this.usesMouse = true;
    return this.pointer;
  }

  get events(): readonly AppEvent[] {
    return this.live().flatMap((happening) => (happening.event && this.isNow(happening) ? [happening.event] : []));
  }

  get current(): AppEvent | undefined {
    return this.runner.event;
  }

  consume(): void {
    this.runner.event = undefined;
  }

  held(code: string): boolean {
    return this.down.has(this.checked(code));
  }

  pressed(code: string): boolean {
    return this.saw('pressed', this.checked(code));
  }

  released(code: string): boolean {
    return this.saw('released', this.checked(code));
  }

  /** Takes what must count even if it is consumed, or a key would stick. */
  observe(event: AppEvent): void {
    if (event.type === 'key' && event.action === 'release') this.release(event.code);
    else if (event.type === 'focus' && !event.focused) this.releaseAll();
    else if (event.type === 'mouse') {
      this.pointer = { x: event.x, y: event.y };
      if (event.action === 'release') this.release(`mouse${event.button}`);
    }
  }

  /** Takes an event that nothing consumed. */
  record(event: AppEvent): void {
    this.note({ event });
    if (event.type === 'key' && event.action !== 'release') this.pressKey(event);
    else if (event.type === 'mouse' && event.action === 'press') this.pressButton(event);
  }

  private releaseAll(): void {
    for (const code of [...this.down.keys()]) this.release(code);
  }

  private pressKey({ code, action, willRelease }: KeyInput): void {
    if (action === 'press') this.note({ pressed: code });
    // A repeat can only come from a terminal that reports releases, or follow a press that said so.
    const exact =
      willRelease === true || (action === 'repeat' && this.down.has(code) && this.down.get(code) === undefined);
    this.down.get(code)?.cancel();
    this.down.set(
      code,
      exact ? undefined : this.runner.unscaledTimers.after(this.holdSeconds, () => this.release(code)),
    );
  }

  private pressButton({ button }: MouseInput): void {
    this.note({ pressed: `mouse${button}` });
    this.down.set(`mouse${button}`, undefined);
  }

  private release(code: string): void {
    this.down.get(code)?.cancel();
    if (this.down.delete(code)) this.note({ released: code });
  }

  private note(what: Omit<Happening, 'frame' | 'step'>): void {
    const { frame, step } = this.runner.clock;
    this.live().push({ frame, step: step + 1, ...what });
  }

  private saw(edge: 'pressed' | 'released', code: string): boolean {
    for (const happening of this.live()) if (happening[edge] === code && this.isNow(happening)) return true;
    return false;
  }

  private isNow({ frame, step }: Happening): boolean {
    const { clock } = this.runner;
    return clock.inFixedStep ? step === clock.step : frame === clock.frame;
  }

  /** What this frame or a fixed step has yet to see. */
  private live(): Happening[] {
    const { frame, step } = this.runner.clock;
    if (this.prunedAt !== frame && this.recent.length > 0) {
      this.recent = this.recent.filter((happening) => happening.step > step || this.isNow(happening));
    }
    this.prunedAt = frame;
    return this.recent;
  }

  private checked(code: string): string {
    if (this.knownCodes.has(code)) return code;
    if (MOUSE_CODES.has(code)) this.usesMouse = true;
    else if (!isKeyCode(code)) {
      throw new Error(
        `${show(code)} is not a key code. Use one lower-case character, f1 to f35, or one of: ${[...NAMED_KEYS, ...MOUSE_CODES].join(', ')}.`,
      );
    }
    this.knownCodes.add(code);
    return code;
  }
}
