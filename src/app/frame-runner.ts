import type { Frame } from '../core/backend.ts';
import type { AppEvent, DeviceEvent } from '../core/events.ts';
import type { World } from '../ecs/world.ts';
import { CommandQueue } from './commands.ts';
import { Display } from './display.ts';
import type { Guests, PlayerArrival, ScreenEvent } from './guests.ts';
import { IoHub } from './io-hub.ts';
import { FrameProfiler } from './profiler.ts';
import { anyActive, Schedule, type ScheduledSystem } from './schedule.ts';
import { Settler } from './settler.ts';
import type { Phase } from './system.ts';
import { Clock, EPSILON } from './time.ts';
import { TimerQueue } from './timers.ts';

/** What a backend tells an app. */
export type Arrival = ScreenEvent | PlayerArrival;

/** All that a frame takes from outside. The same ticks from the same seed give the same screens. */
export interface Tick {
  /** Seconds since the last frame. */
  delta: number;
  /** Whether the app slept through them. */
  slept: boolean;
  events: readonly Arrival[];
}

/**
 * Stands around each frame. `next` runs the frame and returns its picture; the wrapper may give it another tick, or
 * not call it. What the wrapper returns is shown. The tick is reused, so read it during the call only.
 */
export type FrameWrapper = (tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame) => Frame;

/** From the inside out. A recorder must see the ticks that the app really gets, whatever was added first. */
const LAYERS: readonly WrapperLayer[] = ['room', 'record', 'replay', 'panel'];

/** Where a wrapper stands among the others. */
export type WrapperLayer = 'room' | 'record' | 'replay' | 'panel';

/** The error for a player who comes to an app that has no place for any. */
export const NO_PLAYERS = 'This app has no players. Call app.use(players((player) => createApp(…))) first.';

/** Runs the phases of one frame. It reads no clock and does no I/O. */
export class FrameRunner {
  readonly schedule: Schedule;
  readonly clock: Clock;
  readonly timers: TimerQueue;
  readonly unscaledTimers: TimerQueue;
  readonly commands: CommandQueue;
  readonly io: IoHub;
  readonly profiler = new FrameProfiler();
  readonly display = new Display();
  readonly settler: Settler;
  /** The event that the `input` phase is running for, until something consumes it. */
  event: AppEvent | undefined = undefined;
  /** Sees each event before any system can consume it. */
  observe: (event: DeviceEvent) => void = () => {};
  /** A tool's look at each event, once it is settled where the event will go. */
  beforeEvent: ((event: AppEvent) => void) | undefined = undefined;
  /** Whether the app had a use for the last key: it was consumed, or a chord matched it. */
  keyUsed = false;
  /** Whether a chord matched it by a place where the layout has another key. It is then not the quit key. */
  placeUsed = false;
  /** The code of the last press, if that changed the screen. Its repeats are dropped. */
  spentKey: string | undefined = undefined;
  /** Rises with each event. */
  deliveries = 0;
  /** Whether one more frame could change the screen, though nothing else happened. */
  unsettled = false;
  /** Set by `Stop`: the events that are left are dropped. */
  stopping = false;
  /** Whether it was Ctrl+C that sent `Stop`. */
  interrupted = false;

  /** The players' apps, which run inside its frames. */
  guests: Guests | undefined = undefined;
  /** In a player's app: the clock of the host, and whether this is the second frame in one of the host's. */
  hostClock: Clock | undefined = undefined;
  again = false;
  /** Runs a frame through the wrappers, if there are any. */
  wrapped: ((tick: Readonly<Tick>) => Frame) | undefined = undefined;

  private readonly world: World;
  /** While a frame runs: what waits for its end. */
  private afterwards: (() => void)[] | undefined = undefined;
  private readonly wrappers: FrameWrapper[][] = LAYERS.map(() => []);

  constructor(world: World, fps: number, fixedHz: number, wake: () => void) {
    this.world = world;
    this.schedule = new Schedule(world);
    this.clock = new Clock(fps, fixedHz, wake);
    this.timers = new TimerQueue(this.profiler, wake, (work) => world.supervise(work, 'A timer failed'));
    this.unscaledTimers = new TimerQueue(this.profiler, wake, (work) => world.supervise(work, 'A timer failed'));
    this.commands = new CommandQueue(wake, this.profiler);
    this.io = new IoHub(this.profiler, wake);
    this.settler = new Settler(world.registry, this.profiler, (system) => this.runSystem(system));
  }

  /** Whether a `fixed` or `update` system wants frames to keep coming, or results wait for one. */
  get busy(): boolean {
    const { plan } = this.schedule;
    return anyActive(plan.fixed) || anyActive(plan.update) || this.io.pending.length > 0;
  }

  /** Real seconds until a timer is due. */
  get wait(): number {
    const { scale } = this.clock;
    return Math.min(this.unscaledTimers.wait, scale > 0 ? this.timers.wait / scale : Number.POSITIVE_INFINITY);
  }

  wrap(wrapper: FrameWrapper, layer: WrapperLayer): void {
    this.wrappers[LAYERS.indexOf(layer)].push(wrapper);
    this.wrapped = this.wrappers.flat().reduce<(tick: Readonly<Tick>) => Frame>(
      (next, outer) => (tick) => outer(tick, next),
      (tick) => this.run(tick),
    );
  }

  /** Does some work when the frame that is running has ended without an error, or else at once. */
  betweenFrames(work: () => void): void {
    if (this.afterwards) this.afterwards.push(work);
    else work();
  }

  /** Everything from input to a finished picture on the display. */
  run({ delta, slept, events }: Readonly<Tick>): Frame {
    const { clock, timers, unscaledTimers, schedule, world, display } = this;
    this.profiler.beginFrame(clock.frame + 1);
    const afterwards: (() => void)[] = [];
    this.afterwards = afterwards;
    clock.advance(delta, slept);
    timers.beginFrame(clock.elapsed, slept);
    unscaledTimers.beginFrame(clock.unscaled, slept);
    // A recording has only the results that waited when the host's frame began.
    if (!this.again) this.io.deliver();
    if (clock.frame === 0) this.runPhase('startup', schedule.plan.startup);
    this.commands.flush();
    for (const event of events) if (!this.stopping) this.deliver(event);
    this.runGuests('runInput', delta, slept);
    this.runTimers();
    this.runFixedSteps();
    this.runPhase('update', schedule.plan.update);

    world.everyFrame.notify();
    world.registry.scan('all');
    this.settler.settle(this.schedule.plan);
    display.beginRender();
    this.render();
    this.runGuests('runScreens', delta, slept);
    this.profiler.chore('engine:clean-up', 'engine');
    display.endRender();
    this.io.endFrame();
    this.unsettled = this.settler.unfinished || (this.settler.selfFed && !display.damage.empty);

    world.registry.endFrame();
    clock.endFrame();
    timers.endFrame();
    unscaledTimers.endFrame();
    this.afterwards = undefined;
    for (const work of afterwards) work();
    this.profiler.counts.entities = world.size;
    this.profiler.chore('present', 'output');
    return display;
  }

  private runGuests(part: 'runInput' | 'runScreens', delta: number, slept: boolean): void {
    if (this.guests === undefined) return;
    this.profiler.begin('players', 'phase');
    this.guests[part](delta, slept);
    this.profiler.end();
    this.commands.flush();
  }

  private runTimers(): void {
    const { timers, unscaledTimers, profiler } = this;
    const timed = profiler.enabled && Math.min(timers.wait, unscaledTimers.wait) <= EPSILON;
    if (timed) profiler.begin('timers', 'system');
    unscaledTimers.run();
    timers.run();
    if (timed) profiler.end();
    this.commands.flush();
  }

  private deliver(event: Arrival): void {
    const { registry } = this.world;
    if (event.type === 'player') {
      if (this.guests === undefined) throw new Error(NO_PLAYERS);
      this.guests.receive(event);
      return;
    }
    if (event.type === 'capabilities') {
      this.display.setCapabilities(event.capabilities);
      return;
    }
    if (event.type === 'pad') {
      this.observe(event);
      return;
    }
    if (event.type === 'resize') this.display.resize(event.width, event.height);
    registry.scan('all');
    if (registry.changed) this.settler.settle(this.schedule.plan);
    this.beforeEvent?.(event);
    this.event = event;
    this.deliveries++;
    this.observe(event);
    this.profiler.begin('input', 'phase');
    for (const system of this.schedule.plan.input) if (this.event !== undefined) this.runSystem(system);
    this.profiler.end();
    this.event = undefined;
  }

  private runFixedSteps(): void {
    const { clock, schedule } = this;
    if (clock.spent) return;
    if (clock.scale === 0 || !anyActive(schedule.plan.fixed)) {
      clock.skipSteps();
      return;
    }
    while (clock.nextStep()) {
      this.profiler.counts.fixedSteps++;
      this.runPhase('fixed', schedule.plan.fixed);
    }
  }

  private runPhase(phase: Phase, systems: readonly ScheduledSystem[]): void {
    if (systems.length === 0) return;
    this.profiler.begin(phase, 'phase');
    for (const system of systems) if (phase === 'startup' || !this.clock.spent) this.runSystem(system);
    this.profiler.end();
  }

  private render(): void {
    this.profiler.begin('render', 'phase');
    for (const system of this.schedule.plan.render) {
      this.runSystem(system);
      this.world.registry.scan(system.isPipeline ? 'given' : 'all');
    }
    this.profiler.end();
  }

  private runSystem(system: ScheduledSystem): void {
    if (!system.isActive()) return;
    this.profiler.begin(system.name, 'system');
    system.run();
    this.profiler.end();
    if (this.commands.pending) this.commands.flush();
  }
}
