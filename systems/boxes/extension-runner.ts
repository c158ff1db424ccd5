import type { FrameProfiler } from '../../src/app/profiler.ts';
import { blame } from '../../src/core/show.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Extension } from './extras.ts';

/** Calls users' layouts, painters and effects: timed, named in errors, and with what they read noted. */
export class ExtensionRunner {
  private readonly registry: Registry;
  private readonly profiler: FrameProfiler;
  private readonly outer: (Reads | undefined)[] = [];

  constructor(registry: Registry, profiler: FrameProfiler) {
    this.registry = registry;
    this.profiler = profiler;
  }

  /** Comes before a call, and returns the entity's values. The caller must call `leave`, or throw `failure`. */
  enter({ component }: Extension, entity: Entity, reads: Reads | undefined): object {
    const { registry } = this;
    this.profiler.begin(component.name, 'user');
    this.outer.push(registry.reads);
    reads?.clear();
    registry.reads = reads;
    return registry.store(component).read(entity);
  }

  leave(): void {
    this.registry.reads = this.outer.pop();
    this.profiler.end();
  }

  failure({ kind, component }: Extension, entity: Entity, error: unknown): Error {
    this.leave();
    return blame(`The ${kind} "${component.name}" of entity ${entity} threw`, error);
  }
}
