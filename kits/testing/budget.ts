import { type App, Profiler, Time } from 'runeframe';
import { show, type TimedFrame, toolsOf } from 'runeframe/lowlevel';

/** Work that is counted, not timed, and so is the same on every machine. */
export interface Work {
  readonly viewsRun: number;
  readonly nodesLaidOut: number;
  readonly fixedSteps: number;
  readonly cellsChanged: number;
  /** What a true-colour terminal is sent for the cells and the cursor's place. */
  readonly bytes: number;
}

const COUNTED = ['viewsRun', 'nodesLaidOut', 'fixedSteps', 'cellsChanged', 'bytes'] as const;

/** Adds up the work of the frames that `action` runs, and throws if any count is over its limit. */
export function holdToBudget(app: App, limits: Partial<Work>, action: () => unknown): Work {
  for (const [name, limit] of Object.entries(limits)) {
    if (COUNTED.includes(name as keyof Work) && typeof limit === 'number' && limit >= 0) continue;
    throw new TypeError(
      `The budget has ${name}: ${show(limit)}. Give numbers from 0 for any of: ${COUNTED.join(', ')}.`,
    );
  }
  const profiler = app.world.inject(Profiler);
  const time = app.world.inject(Time);
  const { enabled } = profiler;
  const { frame } = time;
  const work = { viewsRun: 0, nodesLaidOut: 0, fixedSteps: 0, cellsChanged: 0, bytes: 0 };
  const views = new Map<string, number>();
  const listener = {
    frame({ tracks, length }: TimedFrame): void {
      for (const name of COUNTED) work[name] += profiler.counts[name];
      for (const { name, kind } of tracks.slice(0, length))
        if (kind === 'view') views.set(name, (views.get(name) ?? 0) + 1);
    },
  };
  profiler.enabled = true;
  const stopListening = toolsOf(app).listen(listener);
  try {
    if (action() instanceof Promise)
      throw new TypeError("budget() got an async action. The driver's methods need no await.");
  } finally {
    profiler.enabled = enabled;
    stopListening();
  }
  if (time.frame === frame)
    throw new Error('No frame ran inside budget(). Call a method of the driver there, such as step().');
  const over = COUNTED.filter((name) => work[name] > (limits[name] ?? Number.POSITIVE_INFINITY));
  if (over.length === 0) return work;
  const figures = over.map((name) => `${name} is ${work[name]}, at most ${limits[name]} allowed`);
  const ran = [...views].sort((a, b) => b[1] - a[1]).map(([name, runs]) => `${name} ×${runs}`);
  throw new Error(`Over budget: ${figures.join('; ')}. Views that ran: ${ran.slice(0, 12).join(', ') || 'none'}.`);
}
