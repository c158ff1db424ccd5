import { type ColorLike, Surface } from 'runeframe';
import { clamp } from '../common.ts';
import type { ValueScale } from './chart-scale.ts';

/** One series as it is drawn. */
export interface Trace {
  readonly values: ArrayLike<number>;
  readonly color: ColorLike;
}

/** What a plot is drawn from. `count` is the length of the longest series. */
export interface PlotInput {
  readonly traces: readonly Trace[];
  readonly count: number;
  readonly scale: ValueScale;
  readonly width: number;
  readonly height: number;
}

/** The marks of a chart, and how its cells map to its data. */
export interface Plot {
  readonly surface: Surface;
  /** The column in the middle of an index's marks. */
  columnOf(index: number): number;
  indexAt(column: number): number;
  /** The row that a value reaches. */
  rowOf(value: number): number;
}

/** The bit of each dot of a braille cell, by its row and then its column. */
const DOTS = [0x01, 0x08, 0x02, 0x10, 0x04, 0x20, 0x40, 0x80];
const BARS = ' ▁▂▃▄▅▆▇█';

function shareOf(value: number, { low, high }: ValueScale): number {
  return clamp((value - low) / (high - low), 0, 1);
}

/** Lines of braille dots. A value that is not finite leaves a gap. */
export function plotLines({ traces, count, scale, width, height }: PlotInput): Plot {
  const surface = new Surface(width, height);
  const dots = new Uint8Array(width * height);
  const across = width * 2 - 1;
  const xOf = (index: number): number => Math.round(count > 1 ? (index * across) / (count - 1) : across / 2);
  const yOf = (value: number): number => Math.round((1 - shareOf(value, scale)) * (height * 4 - 1));
  for (const { values, color } of traces) {
    const touched = new Set<number>();
    let [lastX, lastY] = [-1, -1];
    for (let index = 0; index < values.length; index++) {
      const isGap = !Number.isFinite(values[index]);
      const [x, y] = isGap ? [-1, -1] : [xOf(index), yOf(values[index])];
      const steps = lastX < 0 ? 1 : Math.max(Math.abs(x - lastX), Math.abs(y - lastY));
      for (let step = 0; !isGap && step < steps; step++) {
        const dotX = Math.round(x + ((lastX - x) * step) / steps);
        const dotY = Math.round(y + ((lastY - y) * step) / steps);
        const cell = (dotY >> 2) * width + (dotX >> 1);
        dots[cell] |= DOTS[(dotY & 3) * 2 + (dotX & 1)];
        touched.add(cell);
      }
      [lastX, lastY] = [x, y];
    }
    for (const cell of touched)
      surface.write([cell % width, Math.floor(cell / width)], String.fromCharCode(0x2800 + dots[cell]), { fg: color });
  }
  return {
    surface,
    columnOf: (index) => xOf(index) >> 1,
    indexAt: (column) => Math.round(clamp(column / Math.max(1, width - 1), 0, 1) * (count - 1)),
    rowOf: (value) => yOf(value) >> 2,
  };
}

/** The finite value furthest from 0 among some that share a bar, so that a peak is never lost. */
function peakOf(values: ArrayLike<number>, from: number, to: number): number {
  let peak = 0;
  for (let index = from; index < to; index++)
    if (Number.isFinite(values[index]) && Math.abs(values[index]) > Math.abs(peak)) peak = values[index];
  return peak;
}

/** Bars from 0, with the series side by side. */
export function plotBars({ traces, count, scale, width, height }: PlotInput): Plot {
  const surface = new Surface(width, height);
  const series = Math.max(1, traces.length);
  const perSlot = Math.max(1, Math.ceil(count / Math.max(1, Math.floor(width / series))));
  const slots = Math.max(1, Math.ceil(count / perSlot));
  const slotWidth = Math.max(1, Math.floor(width / slots));
  const barWidth = Math.max(1, Math.floor((slotWidth - 1) / series));
  const leftOf = (slot: number): number =>
    Math.floor((slot * width) / slots) + Math.max(0, (slotWidth - barWidth * series + 1) >> 1);
  // The bars start at the edge of a row, because a cell can be filled only from its top or its bottom.
  const zero = shareOf(0, scale);
  const below = zero === 0 ? 0 : zero === 1 ? height : Math.min(height - 1, Math.max(1, Math.round(zero * height)));
  const above = height - below;
  const rowsOf = (value: number): number => {
    const share = shareOf(value, scale) - zero;
    return share === 0 ? 0 : share > 0 ? (share / (1 - zero)) * above : (share / zero) * below;
  };
  for (const [at, { values, color }] of traces.entries()) {
    for (let slot = 0; slot < slots; slot++) {
      const rows = rowsOf(peakOf(values, slot * perSlot, (slot + 1) * perSlot));
      const eighths = rows === 0 ? 0 : Math.max(1, Math.round(Math.abs(rows) * 8));
      for (let row = 0; row * 8 < eighths; row++) {
        const level = Math.min(8, eighths - row * 8);
        const glyph = rows > 0 ? BARS[level] : level > 6 ? '█' : level > 2 ? '▀' : '▔';
        const y = rows > 0 ? above - 1 - row : above + row;
        surface.write([leftOf(slot) + at * barWidth, y], glyph.repeat(barWidth), { fg: color });
      }
    }
  }
  return {
    surface,
    columnOf: (index) => Math.min(width - 1, leftOf(Math.floor(index / perSlot)) + ((barWidth * series - 1) >> 1)),
    indexAt: (column) => clamp(Math.floor(((column + 0.99) * slots) / width) * perSlot, 0, count - 1),
    rowOf: (value) =>
      clamp(above - Math.max(Math.ceil(rowsOf(value) - 1e-9), value >= 0 ? 1 : -Infinity), 0, height - 1),
  };
}
