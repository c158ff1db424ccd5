import { Caught, ErrorBoundary } from '../../components/error-boundary.ts';
import { Keyboard } from '../../components/input.ts';
import { ViewContent, ViewStatus } from '../../components/view.ts';
import type { FrameRunner } from '../../src/app/frame-runner.ts';
import type { IoHub } from '../../src/app/io-hub.ts';
import { Log } from '../../src/app/log.ts';
import type { TimerQueue } from '../../src/app/timers.ts';
import { blame } from '../../src/core/show.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { AnimationClock } from './animations.ts';
import { Mutation } from './mutation.ts';
import { Reconciler, sameView } from './reconciler.ts';
import { Transitions } from './transitions.ts';
import { type Pointer, type ViewHost, ViewInstance } from './view-instance.ts';

/** Views can lie this deep in each other. The limit is there to catch a view that renders itself without end. */
const MAX_DEPTH = 5000;
const MAX_PASSES = 100;

/** What `Views` needs beside the box tree. */
export interface ViewParts {
  readonly world: World;
  readonly runner: FrameRunner;
  readonly focus: Pointer;
  readonly hover: Pointer;
  invalidate(): void;
}

/** Mounts, schedules and runs an app's views. */
export class Views implements ViewHost {
  readonly world: World;
  readonly timers: TimerQueue;
  readonly io: IoHub;
  readonly clock: AnimationClock;
  readonly focus: Pointer;
  readonly hover: Pointer;
  readonly invalidate: () => void;

  readonly watching = new Set<ViewInstance>();

  private readonly boxTree: BoxTree;
  private readonly runner: FrameRunner;
  private readonly reconciler: Reconciler;
  private readonly transitions: Transitions;
  private readonly content: Table<typeof ViewContent.schema>;
  private pending: ViewInstance[] = [];
  private passes = 0;
  private settle = 0;

  constructor(boxTree: BoxTree, { world, runner, focus, hover, invalidate }: ViewParts) {
    this.boxTree = boxTree;
    this.world = world;
    this.runner = runner;
    this.timers = runner.unscaledTimers;
    this.io = runner.io;
    this.focus = focus;
    this.hover = hover;
    this.invalidate = invalidate;
    this.reconciler = new Reconciler(world.registry, {
      mounted: (entity, slot) => boxTree.describe(entity, slot),
      keeps: (entity) => this.transitions.leave(entity) && this.freeze(entity),
    });
    this.transitions = new Transitions(world, () => runner.clock.unscaled);
    this.clock = {
      get now() {
        return runner.clock.unscaled;
      },
      get roles() {
        return runner.display.roles();
      },
    };
    this.content = tableOf(world.registry, ViewContent);
    boxTree.onViewChange = (box) => this.sync(box);
    world.registry.store(ViewStatus).deriver = {
      one: (entity) => this.writeStatus(entity),
      all: () => this.writeAllStatuses(),
    };
  }

  /** Whether any view waits to be handed to layout. */
  get unsettled(): boolean {
    this.pollWatches();
    return this.pending.length > 0 || this.transitions.pending;
  }

  schedule(view: ViewInstance): void {
    this.pending.push(view);
    this.world.registry.markChanged();
  }

  /** Moves the nodes that are on their way in or out. */
  animate(): void {
    if (this.transitions.run()) this.invalidate();
  }

  /** Hands the stale views to layout. They wait until now so that a pass is never disturbed from the side. */
  flush(): void {
    this.world.hooks.flush();
    this.pollWatches();
    if (this.pending.length === 0) return;
    const stale = this.pending;
    this.pending = [];
    this.passes = this.settle === this.runner.settler.settles ? this.passes + 1 : 1;
    this.settle = this.runner.settler.settles;
    if (this.passes > MAX_PASSES) {
      const names = [...new Set(stale.map((view) => `${view.name} (by ${view.reason})`))].slice(0, 8).join(', ');
      throw new Error(
        `Views did not come to rest in ${MAX_PASSES} passes: ${names}. ` +
          'A view changes state each time it runs. Call getMut() or set() only when something happened.',
      );
    }
    // One that has run since did so at one size only, and what was measured at others may no longer hold.
    for (const view of stale) if (view.mounted) this.boxTree.chores.visit(view.box);
  }

  run(view: ViewInstance): void {
    const { boxTree } = this;
    const { profiler } = this.runner;
    const { box, drew, mutation } = view;
    if (view.frozen) {
      view.stale = false;
      return;
    }
    const keptViews: Entity[] | undefined = mutation && [];
    view.mutation = undefined;
    view.runMutation = mutation;
    profiler.counts.viewsRun++;
    profiler.begin(view.name, 'view');
    // A view has its own way to follow what it reads, even inside a user's layout.
    const { registry } = this.world;
    const { reads } = registry;
    registry.reads = undefined;
    try {
      const { nodes, slots } = view.describe();
      view.runMutation = undefined;
      this.reconciler.keptViews = keptViews;
      this.reconciler.run(view, nodes, slots);
    } catch (error) {
      this.handle(box, error);
    }
    registry.reads = reads;
    profiler.end();
    this.world.hooks.flush();
    if (drew !== view.drew) {
      boxTree.chores.collect(box);
      if (box.loose && view.runs > 1) boxTree.chores.collect(boxTree.parentOf(box));
      this.world.registry.structure.revision++;
    }
    boxTree.sync();
    if (mutation && keptViews) this.passDown(mutation, keptViews);
    if (this.world.registry.store(ViewStatus).exposed) this.writeStatus(box.entity);
  }

  /** Runs the views inside `scope` that injected `Keyboard`, in tree order, until one consumes the key. */
  deliverKey(scope: Entity): void {
    const { boxTree, runner, world } = this;
    const listeners = world.signalOf(Keyboard).readers as ReadonlySet<unknown> as ReadonlySet<ViewInstance>;
    if (listeners.size === 0) return;
    const entities = world.registry.tree.sort(
      [...listeners].map(({ entity }) => entity),
      scope,
    );
    for (const view of entities.map((entity) => this.viewOf(boxTree.boxes[entity]))) {
      if (runner.event === undefined) return;
      boxTree.sync();
      if (view?.mounted && this.pending.length > 0) this.catchUpWithout(view);
      if (!view?.mounted || !boxTree.takesInput(view.entity)) continue;
      view.reason = 'Keyboard';
      this.run(view);
    }
  }

  /** Calls the clean-ups of all views, when the app stops. */
  cleanUp(): void {
    for (const box of this.boxTree.boxes) this.viewOf(box)?.cleanUp();
    this.world.hooks.flush();
  }

  /** Marks every view as stale. */
  invalidateAll(): void {
    for (const box of this.boxTree.boxes) this.viewOf(box)?.markStale('benchmark');
  }

  /** Hands a view's error to the nearest boundary whose fallback does not show yet, or else throws it. */
  private handle(box: Box, cause: unknown): void {
    const error = blame(`The view ${this.pathOf(box)} threw`, cause);
    const catches = (outer: ViewInstance): boolean =>
      outer.fn === ErrorBoundary && outer.box !== box && (outer.stale || outer.local(Caught).get() === undefined);
    const caught = this.chainTo(box).findLast(catches)?.local(Caught);
    if (caught === undefined) throw error;
    this.world.inject(Log).write(error.stack ?? error.message, 'error');
    if (caught.get() === undefined) caught.set(cause instanceof Error ? cause : error);
  }

  /** Keeps the views in what is on its way out as they are: the state that they showed may be gone. */
  private freeze(root: Entity): true {
    const { tree } = this.world.registry;
    for (let at = root; at !== NONE; at = tree.following(at, root, true)) {
      const view = this.viewOf(this.boxTree.boxes[at]);
      if (view === undefined) continue;
      view.frozen = true;
      view.release();
    }
    return true;
  }

  private pollWatches(): void {
    if (this.watching.size === 0) return;
    for (const view of this.watching) {
      const news = view.stale ? undefined : view.watches?.news();
      if (news !== undefined) view.markStale(news);
    }
  }

  /** Re-runs the views whose props are the same objects as before, but lie in state that was changed in place. */
  private passDown(mutation: Mutation, entities: readonly Entity[]): void {
    for (const entity of entities) {
      const view = this.viewOf(this.boxTree.boxes[entity]);
      if (view === undefined || !(view.stale || mutation.touches(view.props))) continue;
      if (!view.stale) this.sync(view.box);
      view.mutation ??= new Mutation();
      view.mutation.addAll(mutation);
    }
  }

  /** Runs the stale views around one, without the key, so that it never runs with props that they would have withdrawn. */
  private catchUpWithout(view: ViewInstance): void {
    const { runner } = this;
    const { event } = runner;
    runner.event = undefined;
    for (const outer of this.chainTo(view.box).slice(0, -1)) if (outer.stale && outer.mounted) this.run(outer);
    runner.event = event;
  }

  private viewOf(box: Box | undefined): ViewInstance | undefined {
    return box?.view as ViewInstance | undefined;
  }

  /** The views from the root down to a box. */
  private chainTo(box: Box): ViewInstance[] {
    const chain: ViewInstance[] = [];
    for (let at: Box | undefined = box; at; at = this.boxTree.parentOf(at))
      if (at.view) chain.push(at.view as ViewInstance);
    return chain.reverse();
  }

  private pathOf(box: Box): string {
    const names = this.chainTo(box).map(({ name }) => name);
    if (names.length > 16) names.splice(8, names.length - 16, `… ${names.length - 16} more …`);
    return names.join(' > ');
  }

  /** Mounts, updates or unmounts the view of a box. */
  private sync(box: Box): void {
    const { entity } = box;
    const present = this.boxTree.boxes[entity] === box && this.content.members[entity] === 1;
    const fn = present ? this.content.columns.view[entity] : undefined;
    const props = this.content.columns.props[entity];
    const old = this.viewOf(box);
    if (old && fn && sameView(old.fn, fn)) {
      old.reason = old.stale ? old.reason : old.fn === fn ? 'props' : 'new function';
      old.stale = true;
      old.fn = fn;
      old.props = props;
    } else {
      if (old) this.unmount(old);
      box.view = fn && new ViewInstance(this, box, fn, props, this.depthOf(box));
    }
    this.boxTree.chores.visit(box);
  }

  private unmount(view: ViewInstance): void {
    view.mounted = false;
    view.release();
    view.cleanUp();
    if (this.boxTree.boxes[view.entity] === view.box) this.reconciler.run(view, [], []);
  }

  private depthOf(box: Box): number {
    let outer = this.boxTree.parentOf(box);
    while (outer !== undefined && outer.view === undefined) outer = this.boxTree.parentOf(outer);
    const depth = (outer?.view?.depth ?? 0) + 1;
    if (depth <= MAX_DEPTH) return depth;
    throw new RangeError(
      `Views are nested over ${MAX_DEPTH} deep: ${this.pathOf(box)}. Give the view that contains itself a way to stop.`,
    );
  }

  private writeStatus(entity: Entity): void {
    const view = this.viewOf(this.boxTree.boxes[entity]);
    const store = this.world.registry.store(ViewStatus);
    for (const [index, value] of [view?.name ?? '', view?.runs ?? 0, view?.reason ?? ''].entries())
      store.write(entity, index, value);
  }

  private writeAllStatuses(): void {
    for (const box of this.boxTree.boxes) if (box?.view) this.writeStatus(box.entity);
  }
}
