import type { ViewContext } from 'runeframe';
import { Chart, Split, Table, type TableColumn } from 'runeframe/widgets';
import type { Commit } from './git.ts';

const DAY = 86_400_000;
const SPANS = { day: 1, week: 7, '4 weeks': 28, quarter: 91, year: 365 };

const COLUMNS: TableColumn<[string, number]>[] = [
  { title: 'Author', cell: ([author]) => author, width: 'fill' },
  { title: 'Commits', cell: ([, count]) => count, align: 'right' },
];

/** The commits of each span of time, in the shortest span that leaves at most `most` bars. */
function activityOf(commits: readonly Commit[], most: number) {
  const days = commits.map(({ date }) => Date.parse(date) / DAY).filter(Number.isFinite);
  const first = days.reduce((a, b) => Math.min(a, b), days[0] ?? 0);
  const length = days.reduce((a, b) => Math.max(a, b), first) - first + 1;
  const [name, span] = Object.entries(SPANS).find(([, span]) => length / span <= most) ?? ['year', 365];
  const values = Array.from({ length: Math.ceil(length / span) }, () => 0);
  for (const day of days) {
    const at = Math.floor((day - first) / span);
    values[at] = (values[at] ?? 0) + 1;
  }
  const labels = values.map((_, at) => new Date((first + at * span) * DAY).toISOString().slice(0, 10));
  return { name, values, labels };
}

export function Activity(_ctx: ViewContext, { commits, width }: { commits: readonly Commit[]; width: number }) {
  const { name, values, labels } = activityOf(commits, width / 2);
  const authors = new Map<string, number>();
  for (const { author } of commits) authors.set(author, (authors.get(author) ?? 0) + 1);
  return (
    <Split direction={width < 120 ? 'vertical' : 'horizontal'} value={0.7} min={4} focusable={false}>
      <Chart title={`Commits by ${name}`} type="bar" series={[{ values }]} labels={labels} height="fill" autofocus />
      <Table title="Authors" items={[...authors]} columns={COLUMNS} sort={{ column: 1, descending: true }} />
    </Split>
  );
}
