import type { MouseButton, MouseInput } from '../../core/events.ts';

const BUTTONS: readonly MouseButton[] = ['left', 'middle', 'right', 'none'];
const WHEELS: readonly MouseButton[] = ['wheelup', 'wheeldown', 'wheelleft', 'wheelright'];
const MOTION = 32;
const WHEEL = 64;
const EXTRA_BUTTONS = 128;
const MAX_COORDINATE = 0xffff;

/** Turns xterm's mouse reports into events. */
export class MouseReader {
  /** The old encoding does not say which button came up. */
  private lastPressed: MouseButton = 'left';

  /** One report, with its column and row counted from 1. */
  read(bits: number, column: number, row: number, released: boolean): MouseInput | undefined {
    if (!(bits >= 0 && bits < EXTRA_BUTTONS && column <= MAX_COORDINATE && row <= MAX_COORDINATE)) return undefined;
    let button = (bits & WHEEL ? WHEELS : BUTTONS)[bits & 3];
    let action: MouseInput['action'] = released ? 'release' : 'press';
    if (bits & WHEEL && bits & MOTION) {
      // urxvt reports motion with the button that was used last, even if that was the wheel.
      action = 'move';
      button = 'none';
    } else if (bits & WHEEL) {
      if (released) return undefined;
      action = 'wheel';
    } else if (bits & MOTION) {
      action = button === 'none' ? 'move' : 'drag';
    } else if (button === 'none') {
      action = 'release';
      button = this.lastPressed;
    }
    if (action === 'press') this.lastPressed = button;
    return {
      type: 'mouse',
      action,
      button,
      x: Math.max(0, column - 1),
      y: Math.max(0, row - 1),
      shift: (bits & 4) !== 0,
      alt: (bits & 8) !== 0,
      control: (bits & 16) !== 0,
    };
  }
}
