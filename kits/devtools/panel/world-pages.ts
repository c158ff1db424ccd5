import {
  CanvasContent,
  type Child,
  Color,
  darkTheme,
  type Entity,
  Hidden,
  hstack,
  Log,
  Name,
  type NodeKeyInput,
  runes,
  Sizing,
  Stack,
  type StateHandle,
  Style,
  TextContent,
  ViewStatus,
  view,
  type World,
} from 'runeframe';
import { List, LogView, Table, type TableColumn } from 'runeframe/widgets';
import type { Inspector } from './inspector.ts';
import { brief, describe } from './values.ts';

interface Row {
  readonly entity: Entity;
  readonly depth: number;
  readonly parent: boolean;
}

interface ViewRow {
  readonly entity: Entity;
  readonly name: string;
  readonly runs: number;
  readonly reason: string;
}

const MAX_INDENT = 12;
const LOG_COLORS = { debug: darkTheme.muted, info: darkTheme.text, warn: darkTheme.warning, error: darkTheme.danger };
const FULL = { autofocus: true, width: 'fill', grow: 1 } as const;
const MASTER = { autofocus: true, width: '42%', height: 'fill' } as const;

/** The tree from the top down, without what lies in folded entities. */
function rowsOf(world: World, folded?: ReadonlySet<Entity>): Row[] {
  const rows: Row[] = [];
  const waiting: [Entity, number][] = [[world.root, 0]];
  for (let next = waiting.pop(); next; next = waiting.pop()) {
    const [entity, depth] = next;
    const children = world.children(entity);
    rows.push({ entity, depth, parent: children.length > 0 });
    if (!folded?.has(entity)) for (const child of children.reverse()) waiting.push([child, depth + 1]);
  }
  return rows;
}

function kindOf(world: World, entity: Entity): string {
  if (entity === world.root) return 'screen';
  if (world.has(entity, ViewStatus)) return `<${world.get(entity, ViewStatus).name}>`;
  if (world.has(entity, TextContent)) return brief(String(world.get(entity, TextContent).content));
  if (world.has(entity, CanvasContent)) return 'canvas';
  return world.has(entity, Stack) ? 'stack' : 'rect';
}

function labelOf(world: World, entity: Entity): string {
  const name = world.has(entity, Name) ? ` #${world.get(entity, Name).value}` : '';
  return `${kindOf(world, entity)}${name}${world.has(entity, Hidden) ? ' (hidden)' : ''}`;
}

/** Only what a style sets, with colours as they are written. */
function setStyles(style: object): object {
  const colour = (value: number): string =>
    value === Color.default ? 'default' : `#${Color.toRgb(value).toString(16).padStart(6, '0')}`;
  const isColour = (name: string): boolean => name === 'fg' || name === 'bg';
  const set = Object.entries(style).filter(([name, value]) =>
    isColour(name) ? value !== undefined && value !== Color.none : value,
  );
  return Object.fromEntries(set.map(([name, value]) => [name, isColour(name) ? colour(value) : value]));
}

/** The components of every node have many fields and set few. */
function withoutUnset(component: unknown, values: object): object {
  if (component === Style) return setStyles(values);
  if (component !== Sizing) return values;
  return Object.fromEntries(Object.entries(values).filter(([name, value]) => value !== (name === 'grow' ? 0 : 'auto')));
}

function detailsOf(world: World, entity: Entity): string[] {
  const lines = [`Entity ${entity}: ${labelOf(world, entity)}`];
  if (world.has(entity, ViewStatus)) {
    const { runs, reason } = world.get(entity, ViewStatus);
    lines.push(`Runs: ${runs}, the last because of: ${reason}`);
  }
  // The engine's components come first in the world, and the app's own matter more.
  for (const component of world.components(entity).reverse()) {
    if (component.name === ViewStatus.name) continue;
    describe(component.name, withoutUnset(component, world.get(entity, component)), lines);
  }
  return lines;
}

function details(key: string, items: readonly string[]): Child {
  return view(List<string>, { key, items, grow: 1, height: 'fill', placeholder: '' });
}

/** The entity tree, and the components of the chosen entity. */
export function entitiesPage(inspector: Inspector): Child {
  const { folded } = inspector;
  const { world } = inspector.app;
  for (const entity of folded) if (!world.alive(entity)) folded.delete(entity);
  const items = rowsOf(world, folded);
  const value = Math.max(
    0,
    items.findIndex(({ entity }) => entity === inspector.entity),
  );
  const row = items[value];
  const label = ({ entity, depth, parent }: Row): string =>
    `${' '.repeat(Math.min(depth, MAX_INDENT))}${!parent ? ' ' : folded.has(entity) ? '▸' : '▾'} ${labelOf(world, entity)}`;
  const onKey = (key: NodeKeyInput): boolean => {
    if (key.is('right')) folded.delete(row.entity);
    else if (!key.is('left')) return false;
    else if (row.parent && !folded.has(row.entity)) folded.add(row.entity);
    else inspector.choose(world.parent(row.entity) ?? row.entity);
    return true;
  };
  return hstack({ key: 'entities', width: 'fill', grow: 1, onKey }, [
    view(List<Row>, { ...MASTER, items, value, label, onChange: (_, { entity }) => inspector.choose(entity) }),
    details(`${row.entity}`, detailsOf(world, row.entity)),
  ]);
}

/** Every view, the one that ran most often first, with why it last did. */
export function viewsPage(inspector: Inspector): Child {
  const { world } = inspector.app;
  const items = rowsOf(world)
    .filter(({ entity }) => world.has(entity, ViewStatus))
    .map(({ entity }): ViewRow => ({ entity, ...world.get(entity, ViewStatus) }))
    .sort((a, b) => b.runs - a.runs);
  const columns: TableColumn<ViewRow>[] = [
    { title: 'view', width: 'fill', cell: ({ name }) => name },
    { title: 'runs', align: 'right', cell: ({ runs }) => runs },
    { title: 'last because of', width: 'fill', cell: ({ reason }) => reason },
  ];
  return view(Table<ViewRow>, {
    ...FULL,
    key: 'views',
    items,
    columns,
    sortable: false,
    placeholder: 'No views',
    value: Math.max(
      0,
      items.findIndex(({ entity }) => entity === inspector.entity),
    ),
    onChange: (_, { entity }) => inspector.choose(entity),
    onSelect({ entity }) {
      inspector.choose(entity);
      inspector.page = 'Entities';
    },
  });
}

/** The app's state and resources, and the value of the chosen one. */
export function statePage(inspector: Inspector): Child {
  const { world } = inspector.app;
  const items = world.tokens().filter(({ kind }) => kind !== 'service');
  const token = items.at(Math.min(inspector.token, items.length - 1));
  const injected = token && world.inject(token);
  const value = token?.kind === 'state' ? (injected as StateHandle<unknown>).get() : injected;
  return hstack({ key: 'state', width: 'fill', grow: 1 }, [
    view(List<(typeof items)[number]>, {
      ...MASTER,
      items,
      value: inspector.token,
      placeholder: 'No state or resources',
      label: ({ kind, name }) => `${name} (${kind})`,
      onChange(index) {
        inspector.token = index;
      },
    }),
    token && details(token.name, describe(token.name, value)),
  ]);
}

/** The app's log. */
export function logPage({ app }: Inspector): Child {
  const lines = app.world.inject(Log).entries.map(({ level, text }) => runes(text).fg(LOG_COLORS[level]));
  const shown = lines.length > 0 ? lines : ['Nothing has been logged.'];
  return view(LogView, { ...FULL, key: 'log', lines: shown, padding: [0, 0, 0, 1] });
}
