import type { Changes } from './changes.ts';
import type { Entity } from './entity.ts';
import { grown } from './grown.ts';

/** The bits that a reader wants an entity marked with, for each kind of change. With 0 it is not told. */
export interface Interest {
  readonly added: number;
  readonly written: number;
  readonly removed: number;
}

interface Subscription extends Interest {
  readonly changes: Changes;
}

/**
 * The changes to one component, for any number of readers. Each reader has a set of its own, which holds an entity
 * once however often it changes, so one that falls behind cannot hoard.
 */
export class ChangeLog {
  /** Differs after each change. */
  revision = 0;
  private readers: readonly Subscription[] = [];
  /** For each entity, the revision of its last change. They are kept from when one is first asked for. */
  private stamps: Int32Array | undefined = undefined;

  /** Whether anything but this reader must hear of a change to a single entity. */
  hasReadersBeside(changes: Changes): boolean {
    const { readers } = this;
    return this.stamps !== undefined || readers.length > 1 || (readers.length === 1 && readers[0].changes !== changes);
  }

  subscribe(changes: Changes, { added, written, removed }: Interest): void {
    this.readers = [...this.readers, { changes, added, written, removed }];
  }

  unsubscribe(changes: Changes): void {
    this.readers = this.readers.filter((reader) => reader.changes !== changes);
  }

  stampOf(entity: Entity): number {
    this.stamps ??= new Int32Array(0);
    return entity < this.stamps.length ? this.stamps[entity] : 0;
  }

  added(entity: Entity): void {
    this.stamp(entity);
    for (const { changes, added } of this.readers) if (added !== 0) changes.mark(entity, added);
  }

  /** `writer` is a reader that made the change itself, and so is not told. */
  written(entity: Entity, writer?: Changes): void {
    const { readers } = this;
    this.stamp(entity);
    for (let index = 0; index < readers.length; index++) {
      const { changes, written } = readers[index];
      if (written !== 0 && changes !== writer) changes.mark(entity, written);
    }
  }

  removed(entity: Entity): void {
    this.stamp(entity);
    for (const { changes, removed } of this.readers) if (removed !== 0) changes.mark(entity, removed);
  }

  /** Counts a change that no reader needs the entity of. */
  revise(): void {
    // It wraps while it is still a small integer.
    this.revision = (this.revision + 1) & 0x3fffffff;
  }

  private stamp(entity: Entity): void {
    this.revise();
    if (this.stamps === undefined) return;
    if (entity >= this.stamps.length) this.stamps = grown(this.stamps, 2 * entity);
    this.stamps[entity] = this.revision;
  }
}
