import type { BackendHost } from '../../core/backend.ts';
import type { AppEvent } from '../../core/events.ts';
import { parseChord } from '../../core/keys.ts';
import { PAD_CONTROLS } from '../../core/pad.ts';
import { SoftKeys } from './soft-keys.ts';

const BUTTONS = PAD_CONTROLS.indexOf('ls-left');
/** A stick at rest wanders within this share of its reach, and a trigger within the second. */
const STICK_DEAD_ZONE = 0.2;
const TRIGGER_DEAD_ZONE = 0.05;
/** A control goes down at the first and up at the second, so that one on the edge does not flutter. */
const PRESS_AT = 0.5;
const RELEASE_AT = 0.35;
/** Amounts are whole hundredths: a tremor would otherwise be an event in every frame. */
const STEPS = 100;

const beyond = (amount: number, zone: number): number => Math.min(1, Math.max(0, amount - zone) / (1 - zone));

/** Left, right, up and down. The dead zone is round, so that it bends no direction. */
function directionsOf(x = 0, y = 0): number[] {
  const reach = Math.hypot(x, y);
  return [-x, x, -y, y].map((part) => (part > 0 ? (part / reach) * beyond(reach, STICK_DEAD_ZONE) : 0));
}

/** In the order of `PAD_CONTROLS`. */
function amountsOf({ buttons, axes, mapping }: Gamepad): number[] {
  const pushed = Array.from({ length: BUTTONS }, (_, at) => beyond(buttons[at]?.value ?? 0, TRIGGER_DEAD_ZONE));
  // On a pad that the browser does not know, a later axis may be a trigger that rests at one end.
  const second = mapping === 'standard' ? directionsOf(axes[2], axes[3]) : directionsOf();
  return [...pushed, ...directionsOf(axes[0], axes[1]), ...second];
}

function connected(): Gamepad[] {
  try {
    return navigator.getGamepads().filter((pad) => pad !== null);
  } catch {
    // A page that is not secure, or a frame that is not allowed them, has none.
    return [];
  }
}

/** Reports all gamepads as one, while `field` has the focus. A browser sends no events for them, so they are polled while one is there. */
export function listenToGamepads(
  field: HTMLElement,
  emit: (event: AppEvent) => void,
  host: BackendHost,
  signal: AbortSignal,
): void {
  const keys = new SoftKeys(emit, signal);
  const amounts = PAD_CONTROLS.map(() => 0);
  let request = 0;
  const presses = PAD_CONTROLS.map((control) => parseChord(`pad:${control}`));

  function report(pads: readonly number[][]): void {
    for (const [at, control] of PAD_CONTROLS.entries()) {
      const amount = Math.round(STEPS * Math.max(0, ...pads.map((pad) => pad[at]))) / STEPS;
      if (amount !== amounts[at]) host.movePad?.({ type: 'pad', control, amount });
      amounts[at] = amount;
    }
    keys.hold(presses.filter((key, at) => amounts[at] >= (keys.isDown(key) ? RELEASE_AT : PRESS_AT)));
  }

  function poll(): void {
    cancelAnimationFrame(request);
    const pads = document.activeElement === field && document.hasFocus() ? connected() : [];
    report(pads.map(amountsOf));
    if (pads.length > 0) request = requestAnimationFrame(poll);
  }

  addEventListener('gamepadconnected', poll, { signal });
  for (const type of ['focus', 'blur']) field.addEventListener(type, poll, { signal });
  signal.addEventListener('abort', () => cancelAnimationFrame(request));
  if (!signal.aborted) poll();
}
