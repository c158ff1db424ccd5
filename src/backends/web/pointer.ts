import type { MouseButton, MouseInput } from '../../core/events.ts';
import type { Point } from '../../core/geometry.ts';
import type { CanvasScreen } from './canvas-screen.ts';

/** By their bits in `buttons`. */
const BUTTONS = ['left', 'right', 'middle'] as const;
/** Browsers scroll by about this many pixels for a notch of a wheel. */
const NOTCH = 100;
const MAX_STEPS = 20;

/** What the pointer needs from its backend. */
export interface PointerParts {
  readonly screen: CanvasScreen;
  readonly signal: AbortSignal;
  emit(event: MouseInput): void;
  /** Whether the app gets the mouse. If not, or with Shift, dragging selects text. */
  reported(): boolean;
}

/** Turns the mouse, its wheel and a pen into mouse events. */
export function listenToPointer({ screen, signal, emit, reported }: PointerParts): void {
  const { container, selection } = screen;
  let buttons = 0;
  let last: Point = { x: -1, y: -1 };
  let anchor: Point | undefined;
  const scrolled = [0, 0];
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, handle: (event: HTMLElementEventMap[Type]) => void) =>
    container.addEventListener(type, handle, { signal, passive: false });

  function send(event: MouseEvent, action: MouseInput['action'], button: MouseButton): void {
    emit({ type: 'mouse', action, button, ...last, shift: event.shiftKey, control: event.ctrlKey, alt: event.altKey });
  }

  /** A second button goes down or up in a `pointermove`, so every event is read for what it changed. */
  function track(event: PointerEvent): void {
    if (!event.isPrimary || event.pointerType === 'touch') return;
    const ended = event.type === 'pointerup' || event.type === 'pointercancel';
    const cell = event.type === 'pointercancel' ? last : screen.cellAt(event);
    const moved = cell.x !== last.x || cell.y !== last.y;
    last = cell;
    if (anchor) {
      if (moved) selection.select(anchor, cell, screen.size.width);
      if (ended) anchor = undefined;
      return;
    }
    const before = buttons;
    const isOurs = before !== 0 || (event.type === 'pointerdown' && reported());
    buttons = isOurs && !ended ? event.buttons & 7 : 0;
    for (const [bit, button] of BUTTONS.entries()) {
      if ((buttons ^ before) & (1 << bit)) send(event, buttons & (1 << bit) ? 'press' : 'release', button);
    }
    if (!moved || buttons !== before || !reported()) return;
    send(event, buttons ? 'drag' : 'move', BUTTONS.find((_, bit) => buttons & (1 << bit)) ?? 'none');
  }

  on('pointerdown', (event) => {
    if (!event.isPrimary || event.pointerType === 'touch') return;
    if (event.button === 0) selection.clear();
    last = screen.cellAt(event);
    const selects = event.pointerType === 'mouse' && event.button === 0 && (event.shiftKey || !reported());
    anchor = selects ? last : undefined;
    // Capturing would take the click away from a link.
    if (event.isTrusted && !(event.target instanceof HTMLAnchorElement)) container.setPointerCapture(event.pointerId);
    // With Shift a press is still the app's, as in a list that selects a range. Only the drag is taken.
    if (selects && reported()) for (const action of ['press', 'release'] as const) send(event, action, 'left');
    else if (!(event.shiftKey && event.button === 2)) track(event);
  });
  for (const type of ['pointermove', 'pointerup', 'pointercancel'] as const) on(type, track);
  on('mousedown', (event) => {
    // The browser would move the focus away from the field.
    event.preventDefault();
    screen.focus();
  });
  on('contextmenu', (event) => {
    if (reported() && !event.shiftKey) event.preventDefault();
  });
  on('wheel', (event) => {
    // With Ctrl, and in a pinch, it zooms the page.
    if (event.ctrlKey || !reported()) return;
    event.preventDefault();
    last = screen.cellAt(event);
    const axis = Math.abs(event.deltaX) > Math.abs(event.deltaY) ? 0 : 1;
    const pixels = (axis ? event.deltaY : event.deltaX) * [1, NOTCH / 3, NOTCH][event.deltaMode];
    // A wheel comes in notches. A touchpad comes in small amounts, which add up.
    const notches = Math.round(pixels / NOTCH);
    const total = notches || (scrolled[axis] * pixels > 0 ? scrolled[axis] : 0) + (3 * pixels) / NOTCH;
    scrolled[axis] = total % 1;
    const button = axis ? (total < 0 ? 'wheelup' : 'wheeldown') : total < 0 ? 'wheelleft' : 'wheelright';
    for (let step = 1; step <= Math.min(MAX_STEPS, Math.abs(total)); step++) send(event, 'wheel', button);
  });
}
