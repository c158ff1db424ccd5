import type { MouseButton, MouseInput } from '../../core/events.ts';
import type { Point } from '../../core/geometry.ts';
import type { CanvasScreen } from './canvas-screen.ts';

/** A finger that strays further than so many CSS pixels is swiping. */
const SLOP = 10;
const LONG_PRESS_MS = 450;
/** The speed at which a finger leaves is that of its last moments. */
const SPEED_WINDOW_MS = 100;
/** A glide loses all but 1/e of its speed in this time. */
const GLIDE_MS = 325;
/** In CSS pixels a millisecond. */
const LEAST_SPEED = 0.05;
const MOST_SPEED = 6;
const WHEELS = { x: ['wheelright', 'wheelleft'], y: ['wheeldown', 'wheelup'] } as const;

/** What touches need from their backend. */
export interface TouchParts {
  readonly screen: CanvasScreen;
  readonly signal: AbortSignal;
  emit(event: MouseInput): void;
  /** Has the app take the events that wait. */
  flush(): void;
  /** Whether the app gets touches. If not, they scroll the page. */
  reported(): boolean;
}

/** One finger, from when it comes down until what it threw has come to rest. */
class Gesture {
  readonly id: number;
  private readonly parts: TouchParts;
  private readonly first: PointerEvent;
  private readonly origin: Point;
  private cell: Point;
  private recent: PointerEvent[];
  private kind: 'tap' | 'brake' | 'hover' | 'swipe';
  private axis: 'x' | 'y' = 'y';
  /** How far it has gone, in pixels, without having scrolled. */
  private readonly owed = { x: 0, y: 0 };
  private readonly timer: ReturnType<typeof setTimeout>;
  private glide: number | undefined = undefined;

  /** With `braking`, it has stopped a glide, and is no tap. */
  constructor(parts: TouchParts, event: PointerEvent, braking: boolean) {
    this.id = event.pointerId;
    this.parts = parts;
    this.first = event;
    this.recent = [event];
    this.origin = this.cell = parts.screen.cellAt(event);
    this.kind = braking ? 'brake' : 'tap';
    this.timer = setTimeout(() => {
      this.kind = 'hover';
      this.send('move', 'none', this.cell);
    }, LONG_PRESS_MS);
  }

  move(event: PointerEvent): void {
    const { first, cell: before } = this;
    const last = this.recent[this.recent.length - 1];
    this.recent = [...this.recent.filter(({ timeStamp }) => event.timeStamp - timeStamp < SPEED_WINDOW_MS), event];
    this.cell = this.parts.screen.cellAt(event);
    const moved = this.cell.x !== before.x || this.cell.y !== before.y;
    const [across, down] = [event.clientX - first.clientX, event.clientY - first.clientY];
    if (this.kind === 'hover') {
      if (moved) this.send('move', 'none', this.cell);
    } else if (this.kind === 'swipe') {
      this.scroll(event.clientX - last.clientX, event.clientY - last.clientY);
      if (moved) this.send('drag', 'left', this.cell);
    } else if (Math.hypot(across, down) > SLOP) this.beginSwipe(across, down);
  }

  /** The finger has left. The browser takes it back, with no `event`, for a pinch. */
  end(event?: PointerEvent): void {
    clearTimeout(this.timer);
    if (this.kind === 'swipe') {
      this.send('release', 'left', this.cell);
      if (event) this.fling(event);
    } else if (this.kind === 'tap' && event) {
      for (const action of ['press', 'release'] as const) this.send(action, 'left', this.origin);
      // A phone shows its keyboard only for a field that is ready while the tap lasts.
      this.parts.flush();
    }
  }

  /** Returns whether it was gliding. */
  stop(): boolean {
    clearTimeout(this.timer);
    if (this.glide !== undefined) cancelAnimationFrame(this.glide);
    return this.glide !== undefined;
  }

  private beginSwipe(across: number, down: number): void {
    clearTimeout(this.timer);
    this.kind = 'swipe';
    this.axis = Math.abs(across) > Math.abs(down) ? 'x' : 'y';
    this.send('move', 'none', this.origin);
    // The app must have had a turn of the wheel before it is offered the drag.
    const way = this.axis === 'x' ? across : down;
    const least = Math.sign(way) * Math.max(Math.abs(way), this.parts.screen.cell[this.axis]);
    this.scroll(this.axis === 'x' ? least : 0, this.axis === 'y' ? least : 0);
    this.send('press', 'left', this.origin);
    this.send('drag', 'left', this.cell);
  }

  private scroll(x: number, y: number): void {
    const { owed } = this;
    owed.x += x;
    owed.y += y;
    for (const axis of ['x', 'y'] as const) {
      const size = this.parts.screen.cell[axis];
      const cells = Math.trunc(owed[axis] / size);
      owed[axis] -= cells * size;
      for (let left = Math.abs(cells); left > 0; left--)
        this.send('wheel', WHEELS[axis][Number(cells > 0)], this.origin);
    }
  }

  private fling(event: PointerEvent): void {
    const from = this.recent.find(({ timeStamp }) => event.timeStamp - timeStamp < SPEED_WINDOW_MS);
    if (from === undefined || from.timeStamp >= event.timeStamp) return;
    const [x, y] = [event.clientX - from.clientX, event.clientY - from.clientY];
    const length = Math.hypot(x, y);
    let speed = Math.min(MOST_SPEED, length / (event.timeStamp - from.timeStamp));
    let then = performance.now();
    const step = (): void => {
      const now = performance.now();
      const slower = speed * Math.exp((then - now) / GLIDE_MS);
      const share = ((speed - slower) * GLIDE_MS) / length;
      [speed, then] = [slower, now];
      this.scroll(x * share, y * share);
      this.glide = speed > LEAST_SPEED ? requestAnimationFrame(step) : undefined;
    };
    if (speed > LEAST_SPEED) this.glide = requestAnimationFrame(step);
  }

  private send(action: MouseInput['action'], button: MouseButton, cell: Point): void {
    const swipe = this.kind === 'swipe' && { swipe: this.axis };
    const modifiers = { shift: false, control: false, alt: false };
    this.parts.emit({ type: 'mouse', action, button, ...cell, ...modifiers, touch: true, ...swipe });
  }
}

/** Turns a finger on the screen into mouse events. It need not be the first: others may be on the controls. */
export function listenToTouches(parts: TouchParts): void {
  const { screen, signal, reported } = parts;
  let gesture: Gesture | undefined;
  let isDown = false;
  const on = (
    type: 'pointerdown' | 'pointermove' | 'pointerup' | 'pointercancel',
    handle: (event: PointerEvent) => void,
  ) => screen.container.addEventListener(type, (event) => event.pointerType === 'touch' && handle(event), { signal });

  on('pointerdown', (event) => {
    if (isDown || !reported()) return;
    isDown = true;
    gesture = new Gesture(parts, event, gesture?.stop() ?? false);
  });
  on('pointermove', (event) => event.pointerId === gesture?.id && gesture.move(event));
  for (const type of ['pointerup', 'pointercancel'] as const) {
    on(type, (event) => {
      if (event.pointerId !== gesture?.id) return;
      isDown = false;
      gesture.end(type === 'pointerup' ? event : undefined);
    });
  }
  // A long press would open the browser's menu.
  screen.container.addEventListener('contextmenu', (event) => isDown && event.preventDefault(), { signal });
  signal.addEventListener('abort', () => gesture?.stop());
}
