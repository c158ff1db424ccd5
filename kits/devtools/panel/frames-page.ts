import { type App, type Child, darkTheme, hstack, Profiler, text, type ViewContext, view, vstack } from 'runeframe';
import { Sparkline, Table, type TableColumn } from 'runeframe/widgets';
import type { Inspector } from './inspector.ts';

type Cost = ReturnType<Profiler['stats']>[number];

/** How many of the latest frames the page covers. */
const WINDOW = 120;
/** Without one of these, the app could not be drawn or left. */
const BUILT_IN = ['focus', 'input', 'layout', 'alignment', 'render'];
const UNUSED = { frames: 0, calls: 0, total: 0, mean: 0, p50: 0, p99: 0, max: 0 };

const ms = (microseconds: number): string => (microseconds / 1000).toFixed(2);
const idOf = ({ kind, name }: Cost): string => `${kind} ${name}`;

/** What ran, costliest first, and then the systems that did not. */
function costsOf(app: App, stats: readonly Cost[]): Cost[] {
  const ran = stats.filter(({ kind }) => kind !== 'frame' && kind !== 'phase' && kind !== 'tool');
  const seen = new Set(ran.map(idOf));
  const systems = app.systems().map(({ name }): Cost => ({ name, kind: 'system', ...UNUSED }));
  return [...ran, ...systems.filter((system) => !seen.has(idOf(system)))];
}

function toggle(inspector: Inspector, { name, kind }: Cost): true {
  const system = kind === 'system' ? inspector.app.systems().find((each) => each.name === name) : undefined;
  if (system && !BUILT_IN.includes(name)) inspector.app.enableSystem(name, !system.enabled);
  else inspector.notice = `${name} cannot be switched off. Choose one of the app's own systems.`;
  return true;
}

function Graph(
  ctx: ViewContext,
  { inspector, stats }: { readonly inspector: Inspector; readonly stats: readonly Cost[] },
): Child {
  const { app, travel } = inspector;
  const { width } = ctx.size();
  const frames = app.world.inject(Profiler).frames(WINDOW);
  const budget = 1e6 / app.options.fps;
  const over = frames.filter(({ time }) => time > budget).length;
  // A column shows the slowest of its frames, so that no spike is lost.
  const each = Math.ceil(WINDOW / Math.max(1, width));
  const slowest = new Map<number, number>();
  for (const { frame, time } of frames) {
    const column = Math.floor(frame / each);
    slowest.set(column, Math.max(time, slowest.get(column) ?? 0));
  }
  const { mean, max } = stats.find(({ kind }) => kind === 'frame') ?? UNUSED;
  const own = frames.reduce((sum, { tools }) => sum + tools, 0) / Math.max(1, frames.length);
  const counts = frames.at(-1)?.counts;
  const color = over > 0 ? darkTheme.danger : darkTheme.success;
  const stall = app.world
    .inject(Profiler)
    .stalls()
    .find(({ time }) => time > budget);
  const line = { width: 'fill', wrap: 'ellipsis' } as const;
  return [
    text(`╌ budget ${ms(budget)} ms, ${over} over `.padEnd(width, '╌'), { fg: darkTheme.muted }),
    view(Sparkline, { values: [...slowest.values()], max: budget, color, width: 'fill', height: 'fill' }),
    text(`app   ${ms(mean)} ms, max ${ms(max)}`),
    stall && text(`stall ${ms(stall.time)} ms, ${stall.name}`, { ...line, fg: darkTheme.warning }),
    travel &&
      text(
        `slowest frames ${travel
          .slowest()
          .map(([frame]) => frame)
          .join(' ')}`,
        line,
      ),
    text(`tools ${ms(own)} ms, not counted`, { fg: darkTheme.muted }),
    counts && text(`${counts.entities} entities, ${counts.viewsRun} views run`, { fg: darkTheme.muted }),
  ];
}

/** The time of the latest frames against the budget, and what took it. */
export function framesPage(inspector: Inspector): Child {
  const { app } = inspector;
  const stats = app.world.inject(Profiler).stats(WINDOW);
  const items = costsOf(app, stats);
  const off = new Set(app.systems().flatMap(({ name, enabled }) => (enabled ? [] : [`system ${name}`])));
  const value = Math.max(0, items.map(idOf).indexOf(inspector.cost));
  const time = (title: 'mean' | 'p99' | 'max'): TableColumn<Cost> => ({
    title,
    align: 'right',
    cell: (cost) => (cost.frames > 0 ? ms(cost[title]) : '-'),
  });
  const columns: TableColumn<Cost>[] = [
    { title: 'name', width: 'fill', cell: ({ name }) => name },
    { title: 'kind', cell: (cost) => (off.has(idOf(cost)) ? 'OFF' : cost.kind) },
    time('mean'),
    time('p99'),
    time('max'),
  ];
  const onChange = (_index: number, cost: Cost): void => {
    inspector.cost = idOf(cost);
  };
  const onKey = (key: { is(chord: string): boolean }): boolean => {
    if (!key.is('enter')) return false;
    onChange(value, items[value]);
    return toggle(inspector, items[value]);
  };
  return hstack({ key: 'frames', width: 'fill', grow: 1, onKey }, [
    vstack({ width: '40%', height: 'fill', padding: [0, 1] }, view(Graph, { inspector, stats })),
    view(Table<Cost>, { items, columns, value, onChange, sortable: false, autofocus: true, grow: 1, height: 'fill' }),
  ]);
}
