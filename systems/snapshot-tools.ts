import { Border, CanvasContent, Cursor, Fill, Opacity, Style, TextContent } from '../components/appearance.ts';
import { Aria, AriaSource, AriaState, AriaValue } from '../components/aria.ts';
import { figureKinds } from '../components/figure.ts';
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
import { type OwnedTimer, type TimerState, Timing } from '../src/app/owned-timers.ts';
import { Random, type SeededRandom } from '../src/app/random.ts';
import { type Run, Runes } from '../src/core/runes.ts';
import { type AnyComponent, definedComponents } from '../src/ecs/component.ts';
import { type Entity, NONE } from '../src/ecs/entity.ts';
import { definedEvents } from '../src/ecs/events.ts';
import { needsInbox } from '../src/ecs/inboxes.ts';
import { Name } from '../src/ecs/names.ts';
import type { Query } from '../src/ecs/query.ts';
import type { Token } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';
import { ENGINE } from './engine.ts';
import { inboxesOf, type SystemInbox } from './unread.ts';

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
  /** The seconds that have passed towards the next fixed step. Once it is set, the rest of the frame takes no time; after a set-up, it has no updates either. */
  sinceStep: number;
  /** The entities that share a name, in the order in which `world.find` would come to them. */
  namesakes: readonly Entity[];
  /** Whether the caller is inside `setUp`, and is no hook. */
  readonly settingUp: boolean;
  /** Runs what a loaded game runs again, such as a scene's `enter`. */
  setUp<Result>(work: () => Result): Result;
  /** Calls back when the set-up that is running has ended, or else at once. */
  afterSetUp(callback: () => void): void;
  /** Calls back when the frame that is running has ended without an error, or else at once. */
  betweenFrames(callback: () => void): void;
  /** Throws unless so many more entities fit. */
  checkRoom(spawns: number): void;
  /** Throws if values lack a field that has no default, or are of a figure that could not be drawn. */
  checkValues(component: AnyComponent, values: object): void;
  /** The components or events of a name, the newest first. Those that this world has met come before the others. */
  named(kind: 'component' | 'event', name: string): Token[];
  /** An entity's components, but for what the engine keeps its timers in. */
  componentsOf(entity: Entity): AnyComponent[];
  /** The timers of some owners, in the order in which they would come if all were due together. */
  timers(includes: (owner: Entity) => boolean): OwnedTimer[];
  /** Sets a timer that may be partway through its time. */
  resumeTimer(state: TimerState): OwnedTimer;
  /** What waits for each system. */
  inboxes(): SystemInbox[];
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
  /**
   * Loads so many entities, or throws first if they do not fit. No hook or change query sees what `spawn` makes, and returns.
   * Then come `finish` and the `onLoad` hooks. If anything throws, all that was spawned meanwhile goes.
   */
  load(spawns: number, spawn: () => readonly Entity[], finish: () => void): void;
  /** Calls back whenever state, a resource or a service is changed. */
  onChange(token: Token, callback: () => void): void;
}

const WORKED_OUT: readonly AnyComponent[] = [Placement, Bounds, Inset, ViewStatus];
const BUILT_INS: readonly AnyComponent[] = [
  ...WORKED_OUT,
  ...[Name, Position, Layer, Sizing, Padding, Stack, Scroll, Hidden, Anchor, Zoom, Grid, GridCell],
  ...[Style, Border, TextContent, Fill, CanvasContent, Cursor, Opacity, NodeTransition, ViewContent],
  ...[Focusable, Modal, Inert, OnKey, OnPaste, OnMouse, OnMouseEnter, OnMouseLeave, OnScroll],
  ...[Aria, AriaState, AriaValue, AriaSource],
];

function checkValues(component: AnyComponent, values: object): void {
  const { shape } = component;
  for (const [index, name] of shape.names.entries()) {
    if ('required' in shape.fields[index] && shape.initial[index] === undefined && !(name in values))
      throw new Error(`It lacks ${shape.labels[index]}, which has no default.`);
  }
  const pictureOf = figureKinds.get(component);
  if (pictureOf === undefined) return;
  const stored = shape.encodeAll(values);
  pictureOf(Object.fromEntries(shape.names.map((name, index) => [name, [stored[index]]])) as never, NONE);
}

function load(world: World, spawns: number, spawn: () => readonly Entity[], finish: () => void): void {
  const { registry, hooks } = world;
  registry.catchUp();
  registry.checkRoom(spawns);
  const wasAlive = registry.alive.slice(0, registry.length);
  try {
    let loaded: readonly Entity[] = [];
    hooks.silently(() => {
      loaded = spawn();
    });
    world.inboxes.forget(new Set(loaded));
    finish();
    hooks.announceLoad(loaded);
  } catch (error) {
    hooks.silently(() => {
      for (let entity = 1; entity < registry.length; entity++)
        if (registry.alive[entity] === 1 && wasAlive[entity] !== 1) registry.destroy(entity);
    });
    throw error;
  }
  hooks.flush();
}

/** The snapshot tools of a world. */
export function snapshotToolsOf(world: World): SnapshotTools {
  const { registry } = world;
  const { app, boxTree } = world.inject(ENGINE);
  const { slots } = boxTree;
  const { clock, schedule } = app.runner;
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
    get sinceStep() {
      return clock.sinceStep;
    },
    set sinceStep(seconds) {
      clock.resume(seconds, world.hooks.settingUp);
    },
    get namesakes() {
      return world.names.namesakes();
    },
    set namesakes(entities) {
      world.names.reorder(entities);
    },
    get settingUp() {
      return world.hooks.settingUp;
    },
    setUp: (work) => world.hooks.setUp(work),
    afterSetUp: (callback) => world.hooks.afterSetUp(callback),
    betweenFrames: (callback) => app.runner.betweenFrames(callback),
    checkRoom: (spawns) => registry.checkRoom(spawns),
    checkValues,
    named(kind, name) {
      const defined: readonly WeakRef<Token>[] = kind === 'event' ? definedEvents : definedComponents;
      const all = defined.map((held) => held.deref()).filter((token): token is Token => token?.name === name);
      const isMet = (token: Token): boolean =>
        world.inboxes.knows(token) || registry.stores.some(({ type }) => type === token);
      return all.reverse().sort((a, b) => Number(isMet(b)) - Number(isMet(a)));
    },
    componentsOf(entity) {
      const found: AnyComponent[] = [];
      for (const { type } of registry.storesOf(entity)) if (type !== Timing) found.push(type);
      return found;
    },
    timers: (includes) => app.timers.list(includes),
    resumeTimer: (state) => app.timers.resume(state),
    inboxes: () => inboxesOf(schedule),
    isDescribed: (entity) => slots[entity] !== undefined,
    ownValues(entity, component) {
      if (WORKED_OUT.includes(component)) return {};
      const values = registry.store(component).readSet(entity);
      // The props of a view that takes none have become its components.
      if (component === ViewContent && !hasSecondParameter(values.view as View)) values.props = {};
      return values;
    },
    runsOf: (value) => (value instanceof Runes ? value.runs : undefined),
    orders() {
      // A system that has yet to run would find its entities by id, and a loaded game has other ids.
      for (const { system } of Object.values(schedule.plan).flat())
        for (const token of Object.values(system.inject))
          if (token.kind === 'query' && !needsInbox(token)) world.resolve(token);
      return registry.queries
        .orders()
        .map(([{ required, excluded, choices }, entities]) => ({ required, excluded, choices, entities }));
    },
    reorder: ({ required, excluded, choices, entities }) =>
      registry.query({ required, excluded, choices, watched: [] } as Partial<Query> as Query).reorder(entities),
    load: (spawns, spawn, finish) => load(world, spawns, spawn, finish),
    onChange: (token, callback) => void world.singletons.signal(token).subscribe({ hear: callback }),
  };
}
