import type { Surface } from '../src/core/surface.ts';
import type { Entity } from '../src/ecs/entity.ts';
import { Reads } from '../src/ecs/reads.ts';
import type { World } from '../src/ecs/world.ts';
import { ENGINE } from './engine.ts';
import type { StageView } from './render/stage-painter.ts';

/**
 * Paints all that a stage holds on some cells. Call it in an effect, inside `readAcross` if the stage is another world's,
 * and that runs again when anything in the stage changes.
 */
export function paintStage(world: World, stage: Entity, cells: Surface, view: StageView): void {
  world.inject(ENGINE).painter.paintStage(stage, cells, view);
}

/** Runs some of a painter, an effect or a layout of `reader`, so that it also follows what it reads of another world. */
export function readAcross<Result>(reader: World, world: World, work: () => Result): Result {
  return noting(world, reader.registry.reads, work);
}

function noting<Result>(world: World, reads: Reads | undefined, work: () => Result): Result {
  const outer = world.registry.reads;
  world.registry.reads = reads;
  try {
    return work();
  } finally {
    world.registry.reads = outer;
  }
}

/** What some code has read of a world. */
export interface Reading {
  /** Whether any of it has changed since. */
  readonly outdated: boolean;
  /** Runs code, and adds what it reads. */
  add<Result>(work: () => Result): Result;
  clear(): void;
}

/** Starts an empty `Reading` of a world. */
export function readingOf(world: World): Reading {
  const reads = new Reads(true);
  return {
    get outdated() {
      return reads.outdated;
    },
    add: (work) => noting(world, reads, work),
    clear: () => reads.clear(),
  };
}
