import { printable, show } from 'runeframe/lowlevel';
import { readText, ToolError } from '../files.ts';
import { columns, counted, milliseconds } from './report.ts';

/** The options of `compareTraces`. */
export interface CompareOptions {
  /** How many per cent slower a name may get. The default is 25. */
  readonly tolerance?: number | undefined;
}

/** A name that got slower. Times are in microseconds. */
export interface Slowdown {
  readonly name: string;
  readonly kind: string;
  /** Work in frames is measured per frame, and I/O and stalls per call. */
  readonly per: 'frame' | 'call';
  /** 0 if the first trace does not have it. */
  readonly before: number;
  readonly after: number;
}

/** How a second trace differs from a first. */
export interface TraceComparison {
  /** What added most time comes first. */
  readonly slower: readonly Slowdown[];
  /** The same as a table. */
  readonly text: string;
}

interface Cost extends Pick<Slowdown, 'name' | 'kind' | 'per'> {
  total: number;
  calls: number;
}

interface TraceEvent {
  readonly name: string;
  readonly cat: string;
  readonly ph: string;
  readonly ts: number;
  readonly dur: number;
  readonly id: number;
  readonly tid: number;
}

/** A slowdown that adds less to the whole run is noise: microseconds, and a share of the time of all frames. */
const LEAST_ADDED = 5000;
const LEAST_SHARE = 0.02;
const FRAME = 'frame frame';
/** Phases only add up their systems, and the other two are not the app's doing. */
const IGNORED = ['phase', 'tool', 'gc'];

function eventsOf(path: string | URL): TraceEvent[] {
  const text = readText(path, 'trace');
  try {
    const { traceEvents } = JSON.parse(text);
    if (traceEvents.some((event: TraceEvent) => event?.cat === 'frame')) return traceEvents.filter(Boolean);
  } catch {
    // One message serves for all that the file might be instead.
  }
  throw new ToolError(`${path} is not a trace with frames. Give a file made by RUNEFRAME_PROFILE.`);
}

function costsOf(path: string | URL): Map<string, Cost> {
  const costs = new Map<string, Cost>();
  const begun = new Map<number, number>();
  const add = (name: string, kind: string, per: Cost['per'], time: number): void => {
    if (!(time >= 0)) return;
    const key = per === 'frame' ? `${kind} ${name}` : `${per} ${kind} ${name}`;
    const cost = costs.get(key) ?? { name: String(name), kind: String(kind), per, total: 0, calls: 0 };
    cost.total += time;
    cost.calls++;
    costs.set(key, cost);
  };
  for (const { name, cat, ph, ts, dur, id, tid } of eventsOf(path)) {
    if (ph === 'b') begun.set(id, ts);
    else if (ph === 'e') add(name, 'io', 'call', ts - (begun.get(id) ?? ts));
    else if (ph === 'X' && !IGNORED.includes(cat)) add(name, cat, tid === 1 ? 'frame' : 'call', dur);
  }
  return costs;
}

function tableOf(slower: readonly Slowdown[]): string[] {
  const row = ({ name, kind, per, before, after }: Slowdown): string[] => [
    printable(name),
    kind === 'frame' ? '' : printable(kind),
    per,
    milliseconds(before),
    milliseconds(after),
    before === 0 ? 'new' : `+${Math.round(100 * (after / before - 1))}%`,
  ];
  return columns([['name', 'kind', 'ms per', 'before', 'after', 'change'], ...slower.map(row)], 3);
}

/** Lists what got slower from one trace to another. Replay one recording for both, so that they do the same work. */
export function compareTraces(
  before: string | URL,
  after: string | URL,
  { tolerance = 25 }: CompareOptions = {},
): TraceComparison {
  if (!(tolerance >= 0)) throw new RangeError(`The tolerance is ${show(tolerance)}. Give a percentage from 0.`);
  const [old, now] = [costsOf(before), costsOf(after)];
  const framesOf = (costs: Map<string, Cost>): number => costs.get(FRAME)?.calls ?? 1;
  const unitsOf = (cost: Cost, costs: Map<string, Cost>): number =>
    cost.per === 'call' ? cost.calls : framesOf(costs);
  const noise = Math.max(LEAST_ADDED, (LEAST_SHARE * (old.get(FRAME)?.total ?? 0) * framesOf(now)) / framesOf(old));
  const found: [added: number, Slowdown][] = [];
  for (const [key, cost] of now) {
    const was = old.get(key);
    // A stall without a name may as well be another program's, which had the processor.
    if (cost.name === '(unknown)') continue;
    const [from, to] = [was ? was.total / unitsOf(was, old) : 0, cost.total / unitsOf(cost, now)];
    const added = (to - from) * unitsOf(cost, now);
    if (added > noise && to > from * (1 + tolerance / 100))
      found.push([added, { name: cost.name, kind: cost.kind, per: cost.per, before: from, after: to }]);
  }
  const slower = found.sort(([a], [b]) => b - a).map(([, slowdown]) => slowdown);
  const scope = `${counted(framesOf(old), 'frame')} before, ${framesOf(now)} after`;
  const lines =
    slower.length === 0
      ? [`Nothing got over ${tolerance}% slower (${scope}).`]
      : [`${counted(slower.length, 'name')} got over ${tolerance}% slower (${scope}):`, '', ...tableOf(slower)];
  return { slower, text: `${lines.join('\n')}\n` };
}
