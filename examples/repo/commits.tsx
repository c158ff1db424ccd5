import { runes, state, type ViewContext } from 'runeframe';
import { Split, Table, type TableColumn, TextView, toast } from 'runeframe/widgets';
import { diffLines } from './colours.ts';
import { Changes, type Commit, MAX_COMMITS } from './git.ts';
import { Settings } from './model.ts';
import { Waiting } from './waiting.tsx';

const Selected = state('SelectedCommit', () => 0);

const COLUMNS: TableColumn<Commit>[] = [
  { title: 'Subject', cell: ({ subject }) => subject, width: 'fill' },
  { title: 'Author', cell: ({ author }) => author, width: 14 },
  { title: 'Date', cell: ({ date }) => runes(date).fg('muted') },
  { title: 'Commit', cell: ({ id }) => runes(id.slice(0, 7)).fg('warning') },
];
const NARROW_COLUMNS = COLUMNS.slice(0, 3);

function Diff(ctx: ViewContext, { id }: { id: string }) {
  const { wrap } = ctx.inject(Settings).get();
  const { value, error } = ctx.load(Changes, id);
  const title = id.slice(0, 7);
  if (value === undefined) return <Waiting title={title} error={error} />;
  const onCopy = () => toast(ctx, 'Copied', { tone: 'success' });
  return <TextView title={title} content={diffLines(value)} wrap={wrap ? 'word' : 'none'} onCopy={onCopy} />;
}

export function History(ctx: ViewContext, { commits, width }: { commits: readonly Commit[]; width: number }) {
  const selected = ctx.local(Selected);
  const commit = commits[selected.get()];
  const { length } = commits;
  return (
    <Split direction={width < 150 ? 'vertical' : 'horizontal'} value={0.42} min={4} focusable={false}>
      <Table
        title={length === MAX_COMMITS ? `The latest ${length} commits` : `${length} commit${length === 1 ? '' : 's'}`}
        items={commits}
        columns={width < 80 ? NARROW_COLUMNS : COLUMNS}
        value={selected.get()}
        onChange={(index) => selected.set(index)}
        autofocus
      />
      {commit !== undefined && <Diff key={commit.id} id={commit.id} />}
    </Split>
  );
}
