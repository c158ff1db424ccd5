import { headless } from '../backends/headless.ts';
import type { Backend } from '../core/backend.ts';
import { show } from '../core/show.ts';
import type { App } from './app.ts';
import { quantile } from './profile-history.ts';

/** The options of `benchmark`. */
export interface BenchmarkOptions {
  /** The default is `headless()`, which writes no bytes. */
  readonly backend?: Backend | undefined;
  /** The default is 40. */
  readonly frames?: number | undefined;
  /** Lets frames cost only what changed. By default each re-runs every view, lays out and repaints everything. */
  readonly incremental?: boolean | undefined;
}

/** What `benchmark` measured, in microseconds. It prints as a table. */
export interface BenchmarkResult {
  /** Fewer than asked for if the app stopped itself. */
  readonly frames: number;
  readonly average: number;
  readonly median: number;
  readonly p99: number;
  readonly min: number;
  readonly max: number;
  /** All frames together. */
  readonly totalRender: number;
  /** The same, with starting and stopping the backend. */
  readonly total: number;
  /** The bytes that the backend wrote in all frames. */
  readonly bytes: number;
  toString(): string;
}

type Figures = Omit<BenchmarkResult, 'toString'>;

function formatTable(figures: Figures): string {
  const micros = (value: number): string => `${value.toFixed(1)} µs`;
  const rows = [
    ['frames', `${figures.frames}   `],
    ['average', micros(figures.average)],
    ['median', micros(figures.median)],
    ['p99', micros(figures.p99)],
    ['min', micros(figures.min)],
    ['max', micros(figures.max)],
    ['total render', micros(figures.totalRender)],
    ['total', micros(figures.total)],
    ['bytes', `${figures.bytes}   `],
  ];
  const width = Math.max(...rows.map(([, value]) => value.length));
  return rows.map(([label, value]) => `${label.padEnd(14)}${value.padStart(width)}`.trimEnd()).join('\n');
}

/** Starts an app, times some frames of it and stops it. */
export async function benchmark(app: App, options: BenchmarkOptions = {}): Promise<BenchmarkResult> {
  const { backend = headless(), frames = 40, incremental = false } = options;
  if (!(Number.isInteger(frames) && frames > 0))
    throw new RangeError(`The option frames is ${show(frames)}. Give a whole number from 1.`);
  const { display, profiler } = app.runner;
  const times: number[] = [];
  let bytes = 0;
  const startedAt = performance.now();
  app.start(backend);
  // Skipped frames would flatter the result.
  while (times.length < frames && app.running) {
    if (backend.ready?.() === false) {
      await new Promise((resolve) => setTimeout(resolve, 1));
      continue;
    }
    if (!incremental) {
      display.epoch++;
      display.redraw = true;
    }
    const frameAt = performance.now();
    app.step();
    times.push((performance.now() - frameAt) * 1000);
    bytes += profiler.counts.bytes;
  }
  await app.stop();
  const total = (performance.now() - startedAt) * 1000;

  times.sort((a, b) => a - b);
  const totalRender = times.reduce((sum, time) => sum + time, 0);
  const figures: Figures = {
    frames: times.length,
    average: totalRender / Math.max(1, times.length),
    median: quantile(times, 0.5),
    p99: quantile(times, 0.99),
    min: quantile(times, 0),
    max: quantile(times, 1),
    totalRender,
    total,
    bytes,
  };
  const print = { value: () => formatTable(figures) };
  return Object.defineProperties(figures, { toString: print, [Symbol.for('nodejs.util.inspect.custom')]: print });
}
