import { type FrameProfile, type FrameSummary, type Profiler, type Span, type SpanStats, textWidth } from 'runeframe';
import { printable } from 'runeframe/lowlevel';

const MAX_ROWS = 24;
/** The engine's own bookkeeping, and tasks, get a row only from this share of the time of all frames. */
const LEAST_SHARE = 0.01;

/** Microseconds as milliseconds. */
export function milliseconds(microseconds: number): string {
  return (microseconds / 1000).toFixed(2);
}

/** A number with its noun. */
export function counted(count: number, noun: string, plural = `${noun}s`): string {
  return `${count} ${count === 1 ? noun : plural}`;
}

/** Lines of columns. The first `left` lie to the left, the others to the right. */
export function columns(rows: readonly (readonly string[])[], left: number): string[] {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => textWidth(row[column]))));
  const pad = (cell: string, column: number): string => {
    const space = ' '.repeat(widths[column] - textWidth(cell));
    return column < left ? cell + space : space + cell;
  };
  return rows.map((row) => row.map(pad).join('  ').trimEnd());
}

function costTable(stats: readonly SpanStats[]): string[] {
  const whole = stats.find(({ kind }) => kind === 'frame')?.total || 1;
  const row = ({ name, kind, calls, total, mean, p50, p99, max }: SpanStats): string[] => [
    printable(name),
    kind === 'frame' ? '' : kind,
    `${calls}`,
    kind === 'tool' || kind === 'task' ? '' : `${Math.round((100 * total) / whole)}%`,
    ...[mean, p50, p99, max].map(milliseconds),
  ];
  const isMinor = ({ name, kind, total }: SpanStats): boolean =>
    (kind === 'task' || name.startsWith('engine:')) && total < LEAST_SHARE * whole;
  const own = stats.filter((each) => each.kind !== 'phase' && each.kind !== 'tool' && !isMinor(each));
  const shown = [...own.slice(0, MAX_ROWS), ...stats.filter(({ kind }) => kind === 'tool')];
  const lines = columns([['name', 'kind', 'calls', 'share', 'mean', 'p50', 'p99', 'max'], ...shown.map(row)], 2);
  return own.length > MAX_ROWS ? [...lines, `and ${own.length - MAX_ROWS} cheaper ones`] : lines;
}

/** The path to the spans that took most time themselves, not counting the spans inside them. */
function culpritOf({ spans }: FrameProfile): string {
  const ownTimes = new Map<string, number>();
  const paths: string[] = [];
  const add = (path: string, time: number): unknown => ownTimes.set(path, (ownTimes.get(path) ?? 0) + time);
  const pathOf = ({ name, kind, depth }: Span): string =>
    kind === 'frame' || kind === 'phase' ? '' : `${paths[depth - 1] ? `${paths[depth - 1]} > ` : ''}${printable(name)}`;
  for (const span of spans) {
    paths[span.depth] = pathOf(span);
    if (span.kind !== 'tool') add(paths[span.depth], span.time);
    if (span.depth > 0) add(paths[span.depth - 1], -span.time);
  }
  const [path, time] = [...ownTimes].reduce((most, each) => (each[1] > most[1] ? each : most));
  return `${path || 'between systems'} (${milliseconds(time)})`;
}

function countsLine(frames: readonly FrameSummary[]): string {
  const mean = (name: keyof FrameSummary['counts']): number =>
    Number((frames.reduce((sum, { counts }) => sum + counts[name], 0) / frames.length).toFixed(1));
  return (
    `Per frame: views run ${mean('viewsRun')}, nodes laid out ${mean('nodesLaidOut')}, cells ${mean('cellsChanged')}, ` +
    `bytes ${mean('bytes')},\nfixed steps ${mean('fixedSteps')}, entities ${mean('entities')}.`
  );
}

/** Where the time went, as plain text. */
export function formatReport(profiler: Profiler, fps: number): string {
  const frames = profiler.frames();
  if (frames.length === 0) return 'No frame was profiled.\n';
  const budget = 1e6 / fps;
  const over = frames.filter(({ time }) => time > budget).length;
  const skipped = frames.filter(({ counts }) => counts.skipped).length;
  const paused = frames.reduce((sum, { gc }) => sum + gc, 0);
  const worst = profiler
    .worst()
    .map((frame) => [
      `frame ${frame.frame}`,
      milliseconds(frame.time),
      `${culpritOf(frame)}${frame.gc > 0 ? `, garbage collection ${milliseconds(frame.gc)}` : ''}`,
    ]);
  const stalls = profiler
    .stalls()
    .filter(({ time }) => time > budget)
    .map(({ frame, time, name }) => [
      frame < 0 ? 'before frame 0' : `after frame ${frame}`,
      milliseconds(time),
      printable(name),
    ]);
  return [
    `Frames ${frames[0].frame} to ${frames[frames.length - 1].frame}: ${over} over the budget of ${milliseconds(budget)} ms, ` +
      `${skipped} skipped for a slow link.`,
    `Times are ms per frame. Garbage collection paused frames for ${milliseconds(paused)} in all.`,
    '',
    ...costTable(profiler.stats()),
    '',
    countsLine(frames),
    '',
    'Slowest frames of the run, and what took most of each:',
    ...columns(worst, 3),
    ...(stalls.length > 0 ? ['', 'Longest stalls between frames:', ...columns(stalls, 3)] : []),
    '',
  ].join('\n');
}
