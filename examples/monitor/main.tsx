// A live system monitor: graphs, a table to sort and filter, and a dialog.
import { createApp, Focus, type Handler, type NodeKeyInput, state, Theme, Timers, type ViewContext } from 'runeframe';
import { Button, Dialog, KeyHelp, ProgressBar, Sparkline, Table, type TableColumn, TextInput } from 'runeframe/widgets';
import { addSample, type Core, type Reading, TakeSample } from './readings.ts';

const Machine = state<Reading>('Machine', () => ({ cores: [], cpu: [], memory: [] }));
/** Rises each second. A new input makes `ctx.load` ask again. */
const Round = state('Round', () => 0);
const Paused = state('Paused', () => false);
const Filter = state('Filter', () => '');
/** The name of the core whose details show. */
const Opened = state<string | undefined>('Opened', () => undefined);

const percent = (share: number) => `${Math.round(share * 100)}%`;
const gibibytes = (bytes: number) => (bytes / 2 ** 30).toFixed(1);
const duration = (seconds: number) =>
  `${Math.floor(seconds / 86_400)}d ${Math.floor(seconds / 3600) % 24}h ${Math.floor(seconds / 60) % 60}m`;

const shareColumn = (title: string, share: (core: Core) => number): TableColumn<Core> => ({
  title,
  align: 'right',
  cell: (core) => percent(share(core)),
  sortBy: share,
});

const COLUMNS: TableColumn<Core>[] = [
  { title: 'Core', cell: ({ name }) => name },
  shareColumn('Busy', ({ busy }) => busy),
  shareColumn('User', ({ user }) => user),
  shareColumn('System', ({ system }) => system),
  { title: 'MHz', align: 'right', cell: ({ megahertz }) => megahertz },
  { title: 'Model', width: 'fill', cell: ({ model }) => model },
];

function Graph(ctx: ViewContext, { title, history }: { title: string; history: readonly number[] }) {
  const theme = ctx.inject(Theme).get();
  const now = history.at(-1) ?? 0;
  const color = now > 0.9 ? theme.danger : now > 0.7 ? theme.warning : theme.success;
  return (
    <vstack title={title} border="round" borderColor={theme.border} grow={1} height="fill" padding={[0, 1]}>
      <Sparkline values={history} max={1} width="fill" height="fill" color={color} />
      <ProgressBar value={now} width="fill" label={percent(now).padStart(4)} color={color} />
    </vstack>
  );
}

function Details(ctx: ViewContext, { core }: { core: Core }) {
  const close = () => ctx.inject(Opened).reset();
  return (
    <Dialog title={core.name} width={56} onClose={close}>
      <text wrap="word">{core.model}</text>
      <Sparkline values={core.history} max={1} width="fill" height={4} />
      <text>
        Now {percent(core.busy)}, peak {percent(Math.max(...core.history))}
      </text>
      <Button label="Close" onPress={close} />
    </Dialog>
  );
}

/** Starts a round each second for as long as it is mounted. It injects nothing that changes, so it runs once. */
function Ticker(ctx: ViewContext) {
  const round = ctx.world.inject(Round);
  const timer = ctx.world.inject(Timers).every(1, () => round.set(round.get() + 1));
  ctx.onUnmount(() => timer.cancel());
  return undefined;
}

function Monitor(ctx: ViewContext) {
  const theme = ctx.inject(Theme).get();
  const machine = ctx.inject(Machine);
  const { value: latest, error } = ctx.load(TakeSample, ctx.inject(Round).get());
  if (latest && latest !== machine.get().sample) machine.set(addSample(machine.get(), latest));
  const { cores, cpu, memory, sample } = machine.get();
  const { host = '', totalBytes = 0, load = [], uptime = 0 } = sample ?? {};
  const paused = ctx.inject(Paused);
  const filter = ctx.inject(Filter);
  const opened = ctx.inject(Opened);
  const wanted = filter.get().toLowerCase();
  const shown = cores.filter(({ name, model }) => `${name} ${model}`.toLowerCase().includes(wanted));
  const core = cores.find(({ name }) => name === opened.get());
  const used = `${gibibytes((memory.at(-1) ?? 0) * totalBytes)} of ${gibibytes(totalBytes)} GiB`;

  // It gets only the keys that the focused widget leaves, so a "p" in the filter pauses nothing.
  const onKey: Handler<NodeKeyInput> = (key, { world }) => {
    const focus = (name: string) => world.inject(Focus).focus(world.find(name) ?? world.root);
    if (key.is('/')) focus('filter');
    else if (key.is('enter', 'down', 'escape')) focus('cores');
    else if (key.is('p')) paused.set(!paused.get());
    if (key.is('escape')) filter.reset();
  };

  return (
    <vstack bg={theme.background} fg={theme.text} onKey={onKey}>
      <hstack width="fill" justify="between" padding={[0, 1]} gap={2}>
        {error ? <text fg={theme.danger}>{error.message}</text> : <text bold>{host}</text>}
        <text fg={theme.muted}>
          {paused.get() && 'paused · '}up {duration(uptime)} · load {load.map((each) => each.toFixed(2)).join(' ')}
        </text>
      </hstack>
      <hstack width="fill" height="40%">
        <Graph title="CPU" history={cpu} />
        <Graph title={`Memory ${used}`} history={memory} />
      </hstack>
      <TextInput
        name="filter"
        width="fill"
        padding={[0, 1]}
        placeholder="Filter"
        value={filter.get()}
        onChange={(text) => filter.set(text)}
      />
      <Table
        name="cores"
        border="round"
        grow={1}
        width="fill"
        autofocus
        items={shown}
        columns={COLUMNS}
        sort={{ column: 0 }}
        placeholder="No core matches"
        onSelect={({ name }) => opened.set(name)}
      />
      <KeyHelp
        padding={[0, 1]}
        keys={{ '←→': 'sort', space: 'reverse', '/': 'filter', enter: 'details', p: 'pause', q: 'quit' }}
      />
      {!paused.get() && <Ticker key="ticker" />}
      {core && <Details core={core} />}
    </vstack>
  );
}

await createApp(Monitor).run();
