import { clamp } from '../common.ts';

/** The values at the bottom and the top of a chart, and the rows between its labels. */
export interface ValueScale {
  readonly low: number;
  readonly high: number;
  /** The values that get a label, lowest first. */
  readonly ticks: readonly number[];
}

/** Half of the largest number, so that the difference of two values is a number too. */
const HUGE = Number.MAX_VALUE / 8;

/** The least of 1, 2 or 5 times a power of ten that is at least `least`. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(least));
  return power * ([1, 2, 5].find((factor) => factor * power >= least * (1 - 1e-9)) ?? 10);
}

interface ScaleOptions {
  readonly min: number | undefined;
  readonly max: number | undefined;
  readonly fromZero: boolean;
  readonly rows: number;
}

/** A scale with round ends that holds every finite value, unless `min` or `max` sets an end. */
export function scaleOf(lists: readonly ArrayLike<number>[], { min, max, fromZero, rows }: ScaleOptions): ValueScale {
  let [least, most] = fromZero ? [0, 0] : [Infinity, -Infinity];
  let whole = true;
  for (const values of lists) {
    for (let index = 0; index < values.length; index++) {
      const value = values[index];
      if (!Number.isFinite(value)) continue;
      least = Math.min(least, value);
      most = Math.max(most, value);
      whole &&= Number.isInteger(value);
    }
  }
  if (least > most) [least, most] = [0, 0];
  const [fixedLow, fixedHigh] = [Number.isFinite(min), Number.isFinite(max)];
  least = clamp(fixedLow ? Number(min) : least, -HUGE, HUGE);
  most = clamp(fixedHigh ? Number(max) : most, -HUGE, HUGE);
  // Values that are all alike still need some room around them.
  if (!(most - least > Math.max(1e-300, Math.abs(most) * 1e-12))) {
    const room = Math.max(1, Math.abs(fixedLow ? least : most) / 2);
    if (fixedLow || (!fixedHigh && least === 0)) most = least + room;
    else [least, most] = [most - room, fixedHigh ? most : most + room];
  }
  const step = Math.max(
    whole && most - least >= 1 ? 1 : 0,
    roundStep((most - least) / clamp(Math.floor(rows / 2), clamp(rows - 1, 1, 3), 8)),
  );
  const exact = (steps: number): number => Number((steps * step).toPrecision(15));
  const low = fixedLow ? least : exact(Math.floor(least / step + 1e-9));
  const high = fixedHigh ? most : exact(Math.ceil(most / step - 1e-9));
  const first = Math.ceil(low / step);
  const inner = Array.from({ length: Math.ceil(high / step) - first }, (_, index) => exact(first + index));
  return { low, high, ticks: [low, ...inner.filter((tick) => tick > low && tick < high), high] };
}

/** A number in few cells: `1200` is `1.2k`. */
export function shortNumber(value: number): string {
  const size = Math.abs(value);
  if (size >= 1e15 || (size > 0 && size < 1e-4)) return Number(value.toPrecision(4)).toExponential();
  const thousands = clamp(Math.floor(Math.log10(size) / 3), 0, 4);
  const short = String(Number((value / 1000 ** thousands).toPrecision(6))) + ['', 'k', 'M', 'G', 'T'][thousands];
  const whole = String(Number(value.toPrecision(6)));
  return size < 1e6 && whole.length <= short.length ? whole : short;
}
