import type { Registry } from '../ecs/registry.ts';
import type { FrameProfiler } from './profiler.ts';
import type { Plan, ScheduledSystem } from './schedule.ts';
import type { Phase } from './system.ts';

const MAX_PASSES = 400;
/** A user's system that has run this often in one frame is taken to go on for ever, as an animation would. */
const MAX_RUNS = 32;

/**
 * The one loop that brings a frame to rest. The `layout` and `alignment` phases run once, and then again for as long as
 * the world changes. A user's system takes part in a later pass if something else has changed what it read.
 */
export class Settler {
  /** Rises each time that settling starts. */
  settles = 0;
  /** Whether a system was left with more to do, so that the app must not sleep. */
  unfinished = false;
  /** Whether a system changed what it had read itself, so that its next run may differ. */
  selfFed = false;

  private plan: Plan | undefined = undefined;
  /** The users' systems of both phases, and of the first. */
  private watched: readonly ScheduledSystem[] = [];
  private watchedInLayout: readonly ScheduledSystem[] = [];
  private readonly registry: Registry;
  private readonly profiler: FrameProfiler;
  private readonly runSystem: (system: ScheduledSystem) => void;

  constructor(registry: Registry, profiler: FrameProfiler, runSystem: (system: ScheduledSystem) => void) {
    this.registry = registry;
    this.profiler = profiler;
    this.runSystem = runSystem;
  }

  settle(plan: Plan): void {
    const { registry } = this;
    const { layout, alignment } = plan;
    if (plan !== this.plan) this.adopt(plan);
    this.settles++;
    for (let pass = 0; pass < MAX_PASSES; pass++) {
      registry.changed = false;
      this.runPhase('layout', layout);
      // Handlers hear of places, so alignment waits for the sizes to be final.
      if (registry.changed || this.anyDue(this.watchedInLayout)) continue;
      this.runPhase('alignment', alignment);
      if (registry.changed || this.anyDue(this.watched)) continue;
      this.conclude();
      return;
    }
    throw new Error(
      `Layout did not settle in ${MAX_PASSES} passes. A layout, an onScroll or a command handler changes the world each time; make it stop.`,
    );
  }

  private adopt(plan: Plan): void {
    this.plan = plan;
    this.watchedInLayout = plan.layout.filter((system) => !system.isPipeline);
    this.watched = [...this.watchedInLayout, ...plan.alignment.filter((system) => !system.isPipeline)];
  }

  private runPhase(phase: Phase, systems: readonly ScheduledSystem[]): void {
    this.profiler.begin(phase, 'phase');
    for (let index = 0; index < systems.length; index++) {
      const system = systems[index];
      if (system.isPipeline) {
        this.runSystem(system);
        this.registry.scan('given');
      } else if (this.isDue(system)) {
        this.runWatched(system);
      }
    }
    this.profiler.end();
  }

  private runWatched(system: ScheduledSystem): void {
    const { registry } = this;
    const { turn } = system;
    turn.runs = turn.settle === this.settles ? turn.runs + 1 : 1;
    turn.settle = this.settles;
    turn.restless ||= turn.runs === MAX_RUNS;
    turn.reads.clear();
    system.noteInjected(turn.reads);
    registry.noteHandedOut(turn.reads);
    registry.reads = turn.reads;
    try {
      this.runSystem(system);
    } finally {
      registry.reads = undefined;
    }
    // The next system must see what this one wrote directly to a column.
    registry.scan('handedOut');
    turn.selfFed = turn.reads.outdated;
    turn.reads.catchUp();
  }

  private isDue({ turn }: ScheduledSystem): boolean {
    return turn.settle !== this.settles || (!turn.restless && turn.reads.outdated);
  }

  private anyDue(systems: readonly ScheduledSystem[]): boolean {
    for (let index = 0; index < systems.length; index++) if (this.isDue(systems[index])) return true;
    return false;
  }

  private conclude(): void {
    this.unfinished = this.selfFed = false;
    for (let index = 0; index < this.watched.length; index++) {
      const { turn } = this.watched[index];
      turn.restless &&= turn.reads.outdated;
      this.unfinished ||= turn.restless;
      this.selfFed ||= turn.selfFed;
    }
  }
}
