import type { Frame } from '../core/backend.ts';
import { DEFAULT_COLOR } from '../core/color.ts';
import { Damage } from '../core/damage.ts';
import { isKey } from '../core/keys.ts';
import { SPACE } from '../core/shaped-text.ts';
import { Surface } from '../core/surface.ts';
import type { Display } from './display.ts';
import type { Arrival, FrameWrapper } from './frame-runner.ts';

interface Extent {
  readonly width: number;
  readonly height: number;
}

/** Nobody acts on a screen that they cannot see, but they can let go of a key, and leave. */
function passesUnseen(event: Arrival): boolean {
  if (event.type === 'key') return event.action === 'release' || isKey(event, 'ctrl+c') || isKey(event, 'ctrl+z');
  return event.type === 'mouse' ? event.action === 'release' : event.type !== 'paste';
}

function askForRoom({ width, height }: Extent, least: Extent): Frame {
  const surface = new Surface(width, height);
  surface.fillSpan(0, surface.glyph.length, SPACE, DEFAULT_COLOR, DEFAULT_COLOR, 0);
  const lines = ['Enlarge the window', `to ${least.width} x ${least.height}.`, `It is ${width} x ${height}.`];
  const top = Math.max(0, (height - lines.length) >> 1);
  for (const [y, line] of lines.entries())
    surface.write({ x: Math.max(0, (width - line.length) >> 1), y: top + y }, line);
  const damage = new Damage(width, height);
  damage.addAll();
  return { surface, damage, redraw: false, cursor: undefined, wantsMouse: false };
}

/** Never lets an app have fewer cells than `least`. While its screen does, that asks for room, and the app's time stands still. */
export function waitForRoom(display: Display, least: Extent): FrameWrapper {
  let real: Extent | undefined;
  let notice: Frame | undefined;
  const enough = ({ width, height }: Extent): Extent => ({
    width: Math.max(width, least.width),
    height: Math.max(height, least.height),
  });
  const isShort = ({ width, height }: Extent): boolean => width < least.width || height < least.height;

  return (tick, next) => {
    if (real === undefined) {
      real = { width: display.surface.width, height: display.surface.height };
      display.resize(enough(real).width, enough(real).height);
      if (display.capabilities.page) display.effects.push({ type: 'minSize', ...least });
    }
    if (tick.events.length === 0 && !isShort(real)) return next(tick);
    const events: Arrival[] = [];
    for (const event of tick.events) {
      if (event.type === 'resize') {
        real = event;
        notice = undefined;
        events.push({ type: 'resize', ...enough(event) });
      } else if (!isShort(real) || passesUnseen(event)) events.push(event);
    }
    if (!isShort(real)) return next({ ...tick, events });
    const { redraw } = next({ delta: 0, slept: false, events });
    notice ??= askForRoom(real, least);
    return { ...notice, redraw };
  };
}
