import { Border, CanvasContent, Cursor, Fill, Opacity, Style, TextContent } from '../components/appearance.ts';
import { Grid, GridCell } from '../components/grid.ts';
import {
  Focusable,
  Inert,
  Modal,
  OnKey,
  OnMouse,
  OnMouseEnter,
  OnMouseLeave,
  OnPaste,
  OnScroll,
} from '../components/input.ts';
import {
  Anchor,
  Bounds,
  Hidden,
  Inset,
  Layer,
  Padding,
  Placement,
  Position,
  Scroll,
  Sizing,
  Stack,
  Zoom,
} from '../components/layout.ts';
import { hasSecondParameter } from '../components/parameters.ts';
import { NodeTransition } from '../components/transition.ts';
import { type View, ViewContent, ViewStatus } from '../components/view.ts';
import { Random, type SeededRandom } from '../src/app/random.ts';
import { type Run, Runes } from '../src/core/runes.ts';
import type { AnyComponent } from '../src/ecs/component.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { Name } from '../src/ecs/names.ts';
import type { Query } from '../src/ecs/query.ts';
import type { Token } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';
import { ENGINE } from './engine.ts';

/** How far `Random` has got: its seed, and how many numbers it has given since. */
export interface RandomPosition {
  readonly seed: number;
  readonly draws: number;
}

/** The order in which a query's loop visits its entities. It depends on all that has come and gone. */
export interface QueryOrder {
  readonly required: readonly AnyComponent[];
  readonly excluded: readonly AnyComponent[];
  readonly choices: readonly (readonly AnyComponent[])[];
  readonly entities: readonly Entity[];
}

/** What copying a world out, and putting it back exactly, needs beside the world's own methods. */
export interface SnapshotTools {
  /** The engine's own components. */
  readonly builtIns: readonly AnyComponent[];
  /** Where `Random` stands. Setting it makes the same numbers follow again. */
  random: RandomPosition;
  /** Whether a view made an entity, and so would make it again. */
  isDescribed(entity: Entity): boolean;
  /** The fields of a built-in component that say something: not defaults, and not what the engine works out. */
  ownValues(entity: Entity, component: AnyComponent): Record<string, unknown>;
  /** The parts of styled text, or `undefined` for any other value. `runes(text, style)` takes each. */
  runsOf(value: unknown): readonly Run[] | undefined;
  /** The orders of the queries that are in use. */
  orders(): QueryOrder[];
  /** Gives those of a query's entities that are listed this order. */
  reorder(order: QueryOrder): void;
  /** Makes an edit that spawns so many entities. It throws first if they do not fit, and hooks run after it. */
  edit(spawns: number, work: () => void): void;
  /** Calls back whenever state, a resource or a service is changed. */
  onChange(token: Token, callback: () => void): void;
}

const WORKED_OUT: readonly AnyComponent[] = [Placement, Bounds, Inset, ViewStatus];
const BUILT_INS: readonly AnyComponent[] = [
  ...WORKED_OUT,
  ...[Name, Position, Layer, Sizing, Padding, Stack, Scroll, Hidden, Anchor, Zoom, Grid, GridCell],
  ...[Style, Border, TextContent, Fill, CanvasContent, Cursor, Opacity, NodeTransition, ViewContent],
  ...[Focusable, Modal, Inert, OnKey, OnPaste, OnMouse, OnMouseEnter, OnMouseLeave, OnScroll],
];

/** The snapshot tools of a world. */
export function snapshotToolsOf(world: World): SnapshotTools {
  const { registry } = world;
  const { slots } = world.inject(ENGINE).boxTree;
  const random = world.inject(Random) as SeededRandom;
  return {
    builtIns: BUILT_INS,
    get random() {
      return { seed: random.seed, draws: random.draws };
    },
    set random({ seed, draws }) {
      random.reseed(seed);
      random.skip(draws);
    },
    isDescribed: (entity) => slots[entity] !== undefined,
    ownValues(entity, component) {
      if (WORKED_OUT.includes(component)) return {};
      const values = registry.store(component).readSet(entity);
      // The props of a view that takes none have become its components.
      if (component === ViewContent && !hasSecondParameter(values.view as View)) values.props = {};
      return values;
    },
    runsOf: (value) => (value instanceof Runes ? value.runs : undefined),
    orders: () =>
      registry.queries
        .orders()
        .map(([{ required, excluded, choices }, entities]) => ({ required, excluded, choices, entities })),
    reorder: ({ required, excluded, choices, entities }) =>
      registry.query({ required, excluded, choices, watched: [] } as Partial<Query> as Query).reorder(entities),
    edit(spawns, work) {
      registry.checkRoom(spawns);
      world.hooks.hold(work);
    },
    onChange: (token, callback) => void world.singletons.signal(token).subscribe({ hear: callback }),
  };
}
