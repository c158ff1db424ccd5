import {
  Bounds,
  type Child,
  Color,
  type Component,
  darkTheme,
  type Entity,
  hstack,
  Log,
  type NodeKeyInput,
  type Resource,
  runes,
  type Schema,
  Sizing,
  type StateHandle,
  Style,
  ViewStatus,
  view,
  type World,
} from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { List, LogView, Table, type TableColumn } from 'runeframe/widgets';
import { details } from './details.ts';
import { isOwn, labelOf, matches } from './entity-names.ts';
import type { Inspector } from './inspector.ts';
import { describe, type Line, summary } from './values.ts';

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
const MAX_REFERRERS = 20;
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

function relationsOf({ schema }: { readonly schema: Schema }): string[] {
  return Object.keys(schema).filter((field) => 'onGone' in schema[field]);
}

/** A line for each entity that this one points at, and for each that points at it. */
function linksOf({ app }: Inspector, entity: Entity): Line[] {
  const { world } = app;
  const lines: Line[] = [];
  for (const component of toolsOf(app).components()) {
    for (const field of relationsOf(component)) {
      const add = (arrow: string, link: Entity): unknown =>
        lines.push({ text: `${component.name}.${field} ${arrow} ${link} ${labelOf(world, link)}`, link });
      const target = world.has(entity, component) ? (world.get(entity, component)[field] as Entity) : undefined;
      if (target !== undefined) add('→', target);
      const referrers = world.referrers(entity, component, field as never);
      for (const referrer of referrers.slice(0, MAX_REFERRERS)) add('←', referrer);
      if (referrers.length > MAX_REFERRERS) lines.push({ text: `  and ${referrers.length - MAX_REFERRERS} more` });
    }
  }
  return lines;
}

function detailsOf(inspector: Inspector, entity: Entity): Line[] {
  const { world } = inspector.app;
  const ref = world.ref(entity);
  const lines: Line[] = [{ text: `Entity ${entity}: ${labelOf(world, entity)}` }];
  if (world.has(entity, ViewStatus)) {
    const { runs, reason } = world.get(entity, ViewStatus);
    lines.push({ text: `Runs: ${runs}, the last because of: ${reason}` });
  }
  const show = (component: ReturnType<World['components']>[number]): void => {
    const write = (values: unknown, field: unknown): void => {
      if (ref.entity === undefined || !world.has(entity, component)) throw new Error(`Its ${component.name} is gone.`);
      world.set(entity, component as Component, { [field as string]: Reflect.get(values as object, field as string) });
    };
    const value = withoutUnset(component, world.get(entity, component));
    describe({ label: component.name, value, write }, inspector.unfolded, lines);
  };
  const all = new Set([
    ...world.components(entity),
    ...[Sizing, Style, Bounds].filter((each) => world.has(entity, each)),
  ]);
  const components = [...all].filter(({ name }) => name !== ViewStatus.name);
  for (const component of components.filter(isOwn)) show(component);
  lines.push(...linksOf(inspector, entity));
  for (const component of components.reverse()) if (!isOwn(component)) show(component);
  return lines;
}

/** The entity tree, and the components of the chosen entity. */
export function entitiesPage(inspector: Inspector): Child {
  const { folded, filter } = inspector;
  const { world } = inspector.app;
  for (const entity of folded) if (!world.alive(entity)) folded.delete(entity);
  const items = filter
    ? rowsOf(world).flatMap(({ entity }) => (matches(world, entity, filter) ? { entity, depth: 0, parent: false } : []))
    : rowsOf(world, folded);
  const value = Math.max(
    0,
    items.findIndex(({ entity }) => entity === inspector.entity),
  );
  const row = items.at(value);
  const label = ({ entity, depth, parent }: Row): string =>
    `${' '.repeat(Math.min(depth, MAX_INDENT))}${!parent ? ' ' : folded.has(entity) ? '▸' : '▾'} ${labelOf(world, entity)}`;
  const onKey = (key: NodeKeyInput): boolean => {
    if (!row || filter) return false;
    if (key.is('right')) folded.delete(row.entity);
    else if (!key.is('left')) return false;
    else if (row.parent && !folded.has(row.entity)) folded.add(row.entity);
    else inspector.choose(world.parent(row.entity) ?? row.entity);
    return true;
  };
  return hstack({ key: 'entities', width: 'fill', grow: 1, onKey }, [
    view(List<Row>, {
      ...MASTER,
      items,
      value,
      label,
      placeholder: 'No entity matches',
      onChange: (_, { entity }) => inspector.choose(entity),
    }),
    row && details(inspector, `${row.entity}`, detailsOf(inspector, row.entity)),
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
      inspector.reveal(entity);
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
  const write = (changed: unknown): void => {
    if (token?.kind === 'state') (injected as StateHandle<unknown>).set(changed);
    else inspector.app.insertResource(token as Resource<unknown>, changed);
  };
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
    token && details(inspector, token.name, describe({ label: token.name, value, write }, inspector.unfolded)),
  ]);
}

/** The latest events that were sent. */
export function eventsPage({ events, filter }: Inspector): Child {
  const lines = events
    .latest()
    .map(
      ({ frame, name, payload }) =>
        `${String(frame).padStart(6)}  ${name} ${payload === undefined ? '' : summary(payload)}`,
    )
    .filter((line) => line.toLowerCase().includes(filter.toLowerCase()));
  const shown = lines.length > 0 ? lines : [filter ? 'No event matches.' : 'No event has been sent.'];
  return view(LogView, { ...FULL, key: 'events', lines: shown, padding: [0, 0, 0, 1] });
}

/** The app's log. */
export function logPage({ app }: Inspector): Child {
  const lines = app.world.inject(Log).entries.map(({ level, text }) => runes(text).fg(LOG_COLORS[level]));
  const shown = lines.length > 0 ? lines : ['Nothing has been logged.'];
  return view(LogView, { ...FULL, key: 'log', lines: shown, padding: [0, 0, 0, 1] });
}
