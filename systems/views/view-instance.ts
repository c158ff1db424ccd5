import { filled, fitted, HandBuiltStack } from '../../components/drawing.ts';
import { ChildList, hstack, text, vstack } from '../../components/nodes.ts';
import type { AnimateOptions, Child, StackBuilder, View, ViewContext } from '../../components/view.ts';
import { Commands, Stop } from '../../src/app/commands.ts';
import type { IoHub } from '../../src/app/io-hub.ts';
import type { Timer, TimerQueue } from '../../src/app/timers.ts';
import type { ColorLike } from '../../src/core/color.ts';
import { type PointLike, Rect, type RectLike, Size, type SizeLike, toPoint } from '../../src/core/geometry.ts';
import type { AnyIo, LoadedStream } from '../../src/core/io.ts';
import { type Content, Runes } from '../../src/core/runes.ts';
import { show } from '../../src/core/show.ts';
import type { ReadableComponent, Schema, Values } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { needsInbox } from '../../src/ecs/inboxes.ts';
import type { NodeSpec } from '../../src/ecs/node-spec.ts';
import { type Reader, Signal, StateCell } from '../../src/ecs/signal.ts';
import { nextStateSerial, type State, type StateHandle, type Token } from '../../src/ecs/tokens.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box, BoxView } from '../boxes/box.ts';
import { type AnimationClock, Animations } from './animations.ts';
import { Loads } from './loads.ts';
import { Mutation } from './mutation.ts';
import type { Described } from './reconciler.ts';
import { Watches } from './watches.ts';

/** The focus or the hover, as views watch it. */
export interface Pointer {
  /** Whether it is on or inside an entity. */
  isWithin(entity: Entity): boolean;
  /** Fires when that changes for this entity. */
  signalFor(entity: Entity): Signal;
}

/** What a view needs from its app. */
export interface ViewHost {
  readonly world: World;
  readonly timers: TimerQueue;
  readonly clock: AnimationClock;
  readonly io: IoHub;
  readonly focus: Pointer;
  readonly hover: Pointer;
  /** Runs a view, and makes its entities match. */
  run(view: ViewInstance): void;
  /** Has a stale view run by the next layout. */
  schedule(view: ViewInstance): void;
  /** Asks for a frame after this one. */
  invalidate(): void;
  /** The views that watch entities, events or changes, which are asked in each pass whether they have news. */
  readonly watching: Set<ViewInstance>;
}

/** One mounted view: its context, its local state, and what its last run used. */
export class ViewInstance implements ViewContext, BoxView, Reader, Described {
  readonly entity: Entity;
  readonly box: Box;
  readonly depth: number;
  readonly name: string;
  fn: View<never>;
  props: object;
  children: Described['children'] = [];
  drew = false;
  mounted = true;
  /** Whether it is on its way out, and so never runs again. */
  frozen = false;
  stale = true;
  /** Why it runs next, or ran last. */
  reason = 'mounted';
  runs = 0;
  /** The state that it uses, or that came down in its props, which was changed in place since its last run. */
  mutation: Mutation | undefined = undefined;
  /** The same, for the run that is going on. */
  runMutation: Mutation | undefined = undefined;

  watches: Watches | undefined = undefined;

  private cleanUps: (() => unknown)[] | undefined = undefined;
  private cleanUpsOfRun = 0;
  private readonly host: ViewHost;
  /** What it listens to. A run mostly uses what the last one did, in the same order, and then only counts them off. */
  private readonly signals: Signal[] = [];
  private signalsUsed = 0;
  private locals: Map<Token, unknown> | undefined = undefined;
  /** States from this serial on were defined during its current run. */
  private firstOwnState = 0;
  /** The state that it defined itself, by name. */
  private ownStates: Map<string, Token> | undefined = undefined;
  private animations: Animations | undefined = undefined;
  private loads: Loads | undefined = undefined;
  private timer: Timer | undefined = undefined;
  /** What it is drawing, while it runs. */
  private output: ChildList | undefined = undefined;
  /** Each kind of drawing has its own slots, so that an extra text does not remount the views after it. */
  private texts = 0;
  private fills = 0;
  private parts = 0;
  private width = 0;
  private height = 0;
  private readSize = false;
  /** Its padding. Drawing counts from inside it, as `size()` does, while `x` and `y` count from the border. */
  private left = 0;
  private top = 0;

  constructor(host: ViewHost, box: Box, fn: View<never>, props: object, depth: number) {
    this.host = host;
    this.box = box;
    this.entity = box.entity;
    this.fn = fn;
    this.props = props;
    this.depth = depth;
    this.name = fn.name || '(anonymous)';
  }

  get world(): World {
    return this.host.world;
  }

  hear(signal: Signal, mutated: unknown): void {
    // What it has not yet read in this run, it will read fresh.
    if (this.output === undefined || !this.signals.includes(signal, this.signalsUsed))
      this.markStale(signal.name, mutated);
  }

  markStale(cause: string, mutated?: unknown): void {
    if (typeof mutated === 'object' && mutated !== null) {
      this.mutation ??= new Mutation();
      this.mutation.add(mutated);
    }
    if (this.stale || !this.mounted) return;
    this.stale = true;
    this.reason = cause;
    this.host.schedule(this);
  }

  refresh(width: number, height: number): void {
    const { left, top, border } = this.box.edges;
    const shifted = this.drew && (left - border !== this.left || top - border !== this.top);
    const resized = shifted || (this.readSize && (width !== this.width || height !== this.height));
    this.width = width;
    this.height = height;
    if (resized && !this.stale) this.reason = 'size';
    if (resized || this.stale) this.host.run(this);
  }

  /** Calls the function, and returns what it drew followed by what it returned. */
  describe(): ChildList {
    const output = new ChildList();
    this.cancelTimer();
    this.signalsUsed = 0;
    this.stale = this.readSize = false;
    this.texts = this.fills = this.parts = 0;
    const { left, top, border } = this.box.edges;
    this.left = left - border;
    this.top = top - border;
    this.runs++;
    this.loads?.review();
    this.firstOwnState = nextStateSerial();
    this.output = output;
    this.watches?.begin();
    this.animations?.begin();
    let returned: ReturnType<View>;
    try {
      returned = this.fn(this, this.props as never);
    } finally {
      this.output = undefined;
      this.watches?.end();
    }
    this.dropUnusedSignals();
    this.drew = output.nodes.length > 0;
    return output.add(returned as Child);
  }

  /** Calls its clean-ups, once. */
  cleanUp(): void {
    const { cleanUps = [], name } = this;
    this.cleanUps = undefined;
    for (const cleanUp of cleanUps) this.world.hooks.defer(`The clean-up of the view ${name}`, cleanUp);
  }

  /** Stops listening to what the last run used. */
  release(): void {
    this.watches?.release();
    this.host.watching.delete(this);
    this.loads?.review();
    this.signalsUsed = 0;
    this.dropUnusedSignals();
    this.cancelTimer();
  }

  size(): Size {
    this.readSize = true;
    return new Size(this.width, this.height);
  }

  insert(position: PointLike, content: Content): void {
    const { x, y } = toPoint(position);
    this.draw(text(content, { x: x + this.left, y: y + this.top }), `t${this.texts++}`);
  }

  setRune(position: PointLike, rune: Runes | ColorLike): void {
    if (rune instanceof Runes) this.insert(position, rune);
    else this.fill([toPoint(position), 1], rune);
  }

  fill(rect: RectLike, paint: Runes | ColorLike): void {
    this.draw(filled(this.areaOf(rect), paint), `f${this.fills++}`);
  }

  fillAll(paint: Runes | ColorLike): void {
    this.fill(this.size(), paint);
  }

  component(rect: RectLike, item: View | NodeSpec | StackBuilder): void {
    this.draw(fitted(item, this.areaOf(rect)), `c${this.parts++}`);
  }

  verticalStack(size: SizeLike): StackBuilder {
    return new HandBuiltStack(vstack, size);
  }

  horizontalStack(size: SizeLike): StackBuilder {
    return new HandBuiltStack(hstack, size);
  }

  inject<Injected>(token: Token<Injected>): Injected {
    const { world } = this.host;
    // Outside a run, as in a handler, the view's output does not depend on it.
    if (this.output === undefined) return world.inject(token);
    if (needsInbox(token)) return this.openWatches().inbox(token) as Injected;
    const injected = world.resolve(token) as Injected;
    if (token.kind === 'state') this.checkLasts(token as Token as State<unknown>);
    this.listen(world.signalOf(token));
    return injected;
  }

  watch<S extends Schema>(entity: Entity | undefined, component: ReadableComponent<S, unknown>): Values<S> | undefined {
    const { world } = this;
    if (entity === undefined) return undefined;
    const values = world.has(entity, component) ? world.get(entity, component) : undefined;
    if (this.output !== undefined && world.alive(entity)) this.openWatches().entity(entity, component, values);
    return values;
  }

  onUnmount(cleanUp: () => unknown): void {
    if (typeof cleanUp !== 'function') throw new TypeError(`ctx.onUnmount() got ${show(cleanUp)}. Give it a function.`);
    if (this.cleanUps === undefined || (this.output !== undefined && this.cleanUpsOfRun !== this.runs))
      this.cleanUps = [];
    this.cleanUpsOfRun = this.runs;
    this.cleanUps.push(cleanUp);
    if (!this.mounted) this.cleanUp();
  }

  local<Value>(token: State<Value>): StateHandle<Value> {
    this.locals ??= new Map();
    let cell = this.locals.get(token) as StateCell<Value> | undefined;
    if (cell === undefined) {
      if (token?.kind !== 'state') throw new TypeError(`ctx.local() got ${show(token)}. Give it a token from state().`);
      this.checkLasts(token);
      const signal = new Signal(`local ${token.name}`, () => {});
      signal.subscribe(this);
      cell = new StateCell(token.create(), token.create, signal, this.host.world.registry);
      this.locals.set(token, cell);
    }
    return cell;
  }

  load(io: AnyIo, input?: unknown, options?: { readonly keep?: number }): LoadedStream<never> {
    if (this.output === undefined)
      throw new Error('ctx.load() was called after the view had returned. Use world.io().');
    this.loads ??= new Loads(this.host.io, this);
    return this.loads.use(io, input, options) as LoadedStream<never>;
  }

  mutated(value: object): boolean {
    return this.runMutation?.touches([value]) ?? false;
  }

  focused(): boolean {
    return this.follow(this.host.focus);
  }

  hovered(): boolean {
    return this.follow(this.host.hover);
  }

  invalidate(seconds = 0): void {
    if (!(seconds >= 0))
      throw new RangeError(`ctx.invalidate() got ${show(seconds)}. Give a number of seconds from 0.`);
    if (!this.mounted) return;
    if (seconds === 0) {
      this.listen(this.host.world.everyFrame);
      this.host.invalidate();
    } else {
      this.cancelTimer();
      this.timer = this.host.timers.set(seconds, () => this.markStale('invalidate'));
    }
  }

  animate(target: number | string, options: AnimateOptions<number | string> = {}): number {
    if (this.output === undefined)
      throw new Error('ctx.animate() was called after the view had returned. Change state instead.');
    this.animations ??= new Animations();
    const value = this.animations.valueFor(target, options, this.host.clock);
    if (this.animations.moving) this.invalidate();
    return value;
  }

  exit(): void {
    this.host.world.inject(Commands).send(Stop);
  }

  /** State that is defined on every run would be back at its initial value each time. */
  private checkLasts(token: State<unknown>): void {
    if (token.serial < this.firstOwnState) return;
    this.ownStates ??= new Map();
    if ((this.ownStates.get(token.name) ?? token) !== token) {
      throw new Error(`It defines the state "${token.name}" anew on each run. Call state() once, outside the view.`);
    }
    this.ownStates.set(token.name, token);
  }

  private openWatches(): Watches {
    this.watches ??= new Watches(this.world);
    this.host.watching.add(this);
    return this.watches;
  }

  private areaOf(rect: RectLike): Rect {
    const area = Rect.from(rect);
    if (this.left === 0 && this.top === 0) return area;
    return new Rect(area.x + this.left, area.y + this.top, area.width, area.height);
  }

  private follow(pointer: Pointer): boolean {
    if (this.output !== undefined) this.listen(pointer.signalFor(this.entity));
    return pointer.isWithin(this.entity);
  }

  private listen(signal: Signal): void {
    const { signals } = this;
    if (this.signalsUsed < signals.length && signals[this.signalsUsed] === signal) {
      this.signalsUsed++;
      return;
    }
    this.dropUnusedSignals();
    if (signal.subscribe(this)) this.signalsUsed = signals.push(signal);
  }

  private dropUnusedSignals(): void {
    while (this.signals.length > this.signalsUsed) this.signals.pop()?.unsubscribe(this);
  }

  private cancelTimer(): void {
    this.timer?.cancel();
    this.timer = undefined;
  }

  private draw(node: NodeSpec, slot: string): void {
    if (this.output === undefined) {
      throw new Error(
        `The view ${this.name} drew after it had returned. Change state instead, and draw when the view re-runs.`,
      );
    }
    this.output.push(node, slot);
  }
}
