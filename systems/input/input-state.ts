import type { Input } from '../../components/input.ts';
import type { FrameRunner } from '../../src/app/frame-runner.ts';
import { EPSILON } from '../../src/app/time.ts';
import type { Timer } from '../../src/app/timers.ts';
import type { AppEvent, DeviceEvent, KeyInput, MouseInput } from '../../src/core/events.ts';
import type { Point } from '../../src/core/geometry.ts';
import { idOfKey, isKeyCode, NAMED_KEYS, parseChord } from '../../src/core/keys.ts';
import { show } from '../../src/core/show.ts';

/** The frame and the fixed step that see something. */
interface Moment {
  readonly frame: number;
  readonly step: number;
  /** In a player's app, the fixed step of the host that sees it. */
  readonly hostStep: number;
}

type Edge = 'pressed' | 'released';

const MOUSE_CODES: ReadonlySet<string> = new Set(['mouseleft', 'mousemiddle', 'mouseright']);
/** More than a keyboard has. Past it, the key that went down first is let go. */
const MAX_KEYS_DOWN = 256;

/** All that a key is held by: its code, and its control of a gamepad. */
function codesOf(key: KeyInput): string[] {
  const id = idOfKey(key);
  return id === key.code ? [id] : [id, key.code];
}

/** What `Input` injects. */
export class InputState implements Input {
  /** Whether the app has asked about the mouse. */
  usesMouse = false;
  carried: readonly KeyInput[] = [];
  inModal = false;

  private readonly runner: FrameRunner;
  private readonly holdSeconds: number;
  /** Each key that is down, with the timer that releases it if the terminal will not. */
  private readonly down = new Map<string, Timer | undefined>();
  /** The keys whose release is still to come, consumed or not. */
  private readonly unreleased = new Map<string, KeyInput>();
  /** The last press and its frame, until a key repeats. */
  private lastPress: { readonly code: string; readonly frame: number } | undefined = undefined;
  /** How far each control of a gamepad is pushed. */
  private readonly amounts = new Map<string, number>();
  private readonly knownCodes = new Set<string>();
  /** What this frame or a fixed step has yet to see. Edges are kept by code, so that a burst does not slow asking. */
  private recent: (Moment & { readonly event: AppEvent })[] = [];
  private readonly edges: Record<Edge, Map<string, Moment[]>> = { pressed: new Map(), released: new Map() };
  private prunedAt = -1;
  private pointer: Point = { x: -1, y: -1 };

  constructor(runner: FrameRunner, keyHoldMs: number) {
    this.runner = runner;
    this.holdSeconds = keyHoldMs / 1000;
    runner.observe = (event) => this.observe(event);
  }

  get mouse(): Point {
    this.usesMouse = true;
    return this.pointer;
  }

  get events(): readonly AppEvent[] {
    this.prune();
    return this.recent.filter((moment) => this.isNow(moment)).map(({ event }) => event);
  }

  get current(): AppEvent | undefined {
    return this.runner.event;
  }

  consume(): void {
    if (this.runner.event?.type === 'key') this.runner.keyUsed = true;
    this.runner.event = undefined;
  }

  handOver(): void {
    this.consume();
    this.carryKeys();
  }

  /** Spends the press that has just changed the screen, and lets the other keys that are down count. */
  carryKeys(): void {
    const { runner, lastPress, unreleased } = this;
    if (runner.display.capabilities.literalInput) return;
    if (lastPress && (lastPress.frame === runner.clock.frame || this.saw('pressed', lastPress.code))) {
      runner.spentKey = lastPress.code;
      unreleased.delete(lastPress.code);
    }
    this.carried = [...unreleased.values()];
    for (const code of this.carried.flatMap(codesOf)) if (!this.down.has(code)) this.down.set(code, undefined);
  }

  held(code: string): boolean {
    return this.down.has(this.checked(code));
  }

  amount(code: string): number {
    const amount = this.amounts.get(this.checked(code)) ?? Number(this.down.has(code));
    return this.inModal ? 0 : amount;
  }

  get moved(): Iterable<string> {
    return this.amounts.keys();
  }

  pressed(code: string): boolean {
    return this.saw('pressed', this.checked(code));
  }

  released(code: string): boolean {
    return this.saw('released', this.checked(code));
  }

  /** Takes what must count even if it is consumed, or a key would stick. */
  observe(event: DeviceEvent): void {
    if (event.type === 'key') this.observeKey(event);
    else if (event.type === 'pad') this.amounts.set(`pad:${event.control}`, event.amount);
    else if (event.type === 'focus' && !event.focused) this.releaseAll();
    else if (event.type === 'mouse') {
      this.pointer = { x: event.x, y: event.y };
      if (event.action === 'release') this.release(`mouse${event.button}`);
    }
  }

  /** Takes an event that nothing consumed. */
  record(event: AppEvent): void {
    const { frame, step, hostStep } = this.now();
    this.recent.push({ frame, step, hostStep, event });
    if (event.type === 'key' && event.action !== 'release')
      for (const code of codesOf(event)) this.pressKey(code, event);
    else if (event.type === 'mouse' && event.action === 'press') this.pressButton(event);
  }

  private observeKey(key: KeyInput): void {
    const { runner, unreleased } = this;
    const { action } = key;
    const code = idOfKey(key);
    if (action === 'release') {
      unreleased.delete(code);
      for (const each of codesOf(key)) this.release(each);
      return;
    }
    const isSpent = action === 'repeat' && code === runner.spentKey;
    runner.keyUsed = isSpent;
    runner.placeUsed = false;
    if (isSpent) runner.event = undefined;
    this.lastPress = action === 'press' ? { code, frame: runner.clock.frame } : undefined;
    if (action !== 'press') return;
    runner.spentKey = undefined;
    if (key.willRelease && unreleased.size < MAX_KEYS_DOWN) unreleased.set(code, key);
  }

  private releaseAll(): void {
    this.unreleased.clear();
    this.amounts.clear();
    for (const code of [...this.down.keys()]) this.release(code);
  }

  private pressKey(code: string, { action, willRelease }: KeyInput): void {
    if (action === 'press') this.note('pressed', code);
    // A repeat can only come from a terminal that reports releases, or follow a press that said so.
    const exact =
      willRelease === true || (action === 'repeat' && this.down.has(code) && this.down.get(code) === undefined);
    const timer = this.down.get(code);
    // A timer that was set in this frame is still right, and a burst would spend most of its time on new ones.
    if (!exact && timer && timer.remaining > this.holdSeconds - EPSILON) return;
    timer?.cancel();
    this.down.set(code, exact ? undefined : this.runner.unscaledTimers.set(this.holdSeconds, () => this.release(code)));
    if (this.down.size > MAX_KEYS_DOWN) this.release(this.down.keys().next().value ?? code);
  }

  private pressButton({ button }: MouseInput): void {
    this.note('pressed', `mouse${button}`);
    this.down.set(`mouse${button}`, undefined);
  }

  private release(code: string): void {
    this.down.get(code)?.cancel();
    if (this.down.delete(code)) this.note('released', code);
  }

  private now(): Moment {
    this.prune();
    const { frame, step } = this.runner.clock;
    return { frame, step: step + 1, hostStep: (this.runner.hostClock?.step ?? -1) + 1 };
  }

  private note(edge: Edge, code: string): void {
    const now = this.now();
    const moments = this.edges[edge].get(code);
    const last = moments?.at(-1);
    if (moments === undefined) this.edges[edge].set(code, [now]);
    else if (last?.frame !== now.frame || last.step !== now.step) moments.push(now);
  }

  private saw(edge: Edge, code: string): boolean {
    this.prune();
    return this.edges[edge].get(code)?.some((moment) => this.isNow(moment)) ?? false;
  }

  private isNow({ frame, step, hostStep }: Moment): boolean {
    const { clock, hostClock } = this.runner;
    if (clock.inFixedStep) return step === clock.step;
    return hostClock?.inFixedStep ? hostStep === hostClock.step : frame === clock.frame;
  }

  /** Forgets what has been seen, once a frame. */
  private prune(): void {
    const { frame } = this.runner.clock;
    if (this.prunedAt === frame) return;
    this.prunedAt = frame;
    if (this.recent.length > 0) this.recent = this.unseen(this.recent);
    if (this.edges.pressed.size > 0) this.pruneEdges(this.edges.pressed);
    if (this.edges.released.size > 0) this.pruneEdges(this.edges.released);
  }

  private pruneEdges(edges: Map<string, Moment[]>): void {
    for (const [code, moments] of edges) {
      const left = this.unseen(moments);
      if (left.length > 0) edges.set(code, left);
      else edges.delete(code);
    }
  }

  private unseen<Each extends Moment>(moments: readonly Each[]): Each[] {
    const { clock, hostClock } = this.runner;
    return moments.filter(
      (each) => each.step > clock.step || each.hostStep > (hostClock?.step ?? 0) || this.isNow(each),
    );
  }

  private checked(code: string): string {
    if (this.knownCodes.has(code)) return code;
    if (MOUSE_CODES.has(code)) this.usesMouse = true;
    else if (code.startsWith('pad:')) parseChord(code);
    else if (!isKeyCode(code)) {
      throw new Error(
        `${show(code)} is not a key code. Use one lower-case character, f1 to f35, or one of: ${[...NAMED_KEYS, ...MOUSE_CODES].join(', ')}.`,
      );
    }
    this.knownCodes.add(code);
    return code;
  }
}
