// An app with three faults to find with the profiler: a slow system, a view that re-runs for nothing, and a task that stalls
import {
  createApp,
  defineSystem,
  Log,
  Profiler,
  Random,
  state,
  type Task,
  Time,
  Timers,
  type ViewContext,
} from 'runeframe';

const TRACK = 40;
const STOPS = 300;
const FRAMES_PER_PLAN = 45;
const ADDRESSES = 3000;

const Courier = state('Courier', () => ({ x: 0 }));
const Route = state('Route', () => ({ plans: 0, length: 0 }));

interface Stop {
  readonly x: number;
  readonly y: number;
}

/** The length of a tour that always goes on to the nearest stop. Sorting to find it is what makes this slow. */
function tourLength(stops: readonly Stop[]): number {
  let left = stops;
  let here: Stop = { x: 0, y: 0 };
  let length = 0;
  const distance = (stop: Stop) => Math.hypot(stop.x - here.x, stop.y - here.y);
  for (;;) {
    const [nearest, ...rest] = [...left].sort((a, b) => distance(a) - distance(b));
    if (!nearest) return length;
    length += distance(nearest);
    here = nearest;
    left = rest;
  }
}

const drive = defineSystem({
  name: 'drive',
  inject: { time: Time, courier: Courier },
  run({ time, courier }) {
    courier.set({ x: (courier.get().x + 12 * time.delta) % TRACK });
  },
});

// The first fault: it does all its work in one frame.
const planRoute = defineSystem({
  name: 'planRoute',
  inject: { time: Time, random: Random, route: Route, profiler: Profiler },
  run({ time, random, route, profiler }) {
    if (time.frame % FRAMES_PER_PLAN !== FRAMES_PER_PLAN - 1) return;
    const stops = Array.from({ length: STOPS }, () => ({ x: random.range(0, 100), y: random.range(0, 100) }));
    const length = profiler.span('tourLength', () => tourLength(stops));
    route.set({ plans: route.get().plans + 1, length });
  },
});

function Road(ctx: ViewContext) {
  return <text fg="yellow">{`${'·'.repeat(ctx.inject(Courier).get().x)}@`.padEnd(TRACK, '·')}</text>;
}

// The second fault: it injects Time and never uses it, so it runs on every frame.
function Summary(ctx: ViewContext) {
  ctx.inject(Time);
  const { plans, length } = ctx.inject(Route).get();
  return <text>{plans === 0 ? 'No route yet' : `Route ${plans}: ${Math.round(length)} km`}</text>;
}

// The third fault: being async does not take work off the thread. No frame is slow, but none can run meanwhile.
const checkAddresses: Task = async ({ signal, world }) => {
  const addresses = Array.from({ length: ADDRESSES }, (_, index) => `${index % 2900} Mill Lane`);
  while (!signal.aborted) {
    await new Promise<void>((wake) => world.inject(Timers).after(2, wake));
    const isFirst = (address: string, index: number) =>
      addresses.findIndex((other) => other.localeCompare(address) === 0) === index;
    world.inject(Log).write(`${addresses.filter(isFirst).length} different addresses`);
  }
};

function Depot() {
  return (
    <vstack border title="Courier" padding={[1, 2]} gap={1}>
      <Road />
      <Summary />
      <text dim wrap="word" width="fill">
        The @ stutters. Run with RUNEFRAME_DEVTOOLS=1 and press F12. q quits.
      </text>
    </vstack>
  );
}

const app = createApp(Depot, { minSize: [46, 12] })
  .addSystem(drive, planRoute)
  .task(checkAddresses);
await app.run();
