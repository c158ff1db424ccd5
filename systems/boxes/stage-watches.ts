import type { Revised } from '../../src/ecs/reads.ts';
import type { Box } from './box.ts';

interface Watch extends Revised {
  changes: number;
}

/** Counts the changes to the picture of each box that a viewport looks at, wherever in it they are. */
export class StageWatches {
  private readonly watches = new WeakMap<Box, Watch>();
  /** Those whose count has been read since it last rose. While there are none, a change needs no look at its ancestors. */
  private readonly read = new Set<Watch>();

  get waiting(): boolean {
    return this.read.size > 0;
  }

  of(stage: Box): Revised {
    const { read } = this;
    const watch = this.watches.get(stage) ?? {
      changes: 0,
      get revision() {
        read.add(this);
        return this.changes;
      },
    };
    this.watches.set(stage, watch);
    return watch;
  }

  /** Notes that a box, or something in it, looks different. */
  touch(box: Box): void {
    if (this.read.size === 0) return;
    for (let at: Box | undefined = box; at !== undefined; at = at.host?.box) {
      const watch = this.watches.get(at);
      if (watch !== undefined && this.read.delete(watch)) watch.changes++;
    }
  }

  touchAll(): void {
    for (const watch of this.read) watch.changes++;
    this.read.clear();
  }
}
