import type { Changes } from './changes.ts';
import type { Entity } from './entity.ts';
import { grown, NO_NUMBERS } from './grown.ts';

/** The bits that a reader wants an entity marked with, for each kind of change. With 0 it is not told. */
export interface Interest {
  readonly added: number;
  readonly written: number;
  readonly removed: number;
  /** Whether it is told of the removals that come of a despawn. The default is true. */
  readonly deaths?: boolean;
}

/** A reader of a change log. */
interface Subscription extends Interest {
  /** It needs `markAll` if it wants to hear of writes. */
  readonly changes: Pick<Changes, 'mark'> & Partial<Pick<Changes, 'markAll'>>;
}

/**
 * The changes to one component, for any number of readers. Each reader has a set of its own, which holds an entity
 * once however often it changes, so one that falls behind cannot hoard.
 */
export class ChangeLog {
  /** Differs after each change. */
  revision = 0;
  /** Whether more than its first reader must hear of a change to a single entity. */
  shared = false;
  private readers: readonly Subscription[] = [];
  /** For each entity, the revision of its last change. They are kept from when one is first asked for. */
  private stamps: Int32Array | undefined = undefined;

  subscribe(changes: Subscription['changes'], { added, written, removed, deaths = true }: Interest): void {
    this.readers = [...this.readers, { changes, added, written, removed, deaths }];
    this.shared ||= this.readers.length > 1;
  }

  unsubscribe(changes: Changes): void {
    this.readers = this.readers.filter((reader) => reader.changes !== changes);
  }

  stampOf(entity: Entity): number {
    this.shared = true;
    this.stamps ??= NO_NUMBERS;
    return entity < this.stamps.length ? this.stamps[entity] : 0;
  }

  added(entity: Entity): void {
    this.stamp(entity);
    const { readers } = this;
    for (let index = 0; index < readers.length; index++) {
      const { changes, added } = readers[index];
      if (added !== 0) changes.mark(entity, added);
    }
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

  /** `written`, for the first `count` of a list. */
  writtenAll(entities: Int32Array, count: number): void {
    const { readers } = this;
    this.revise();
    if (this.stamps !== undefined) for (let index = 0; index < count; index++) this.stamp(entities[index]);
    for (let index = 0; index < readers.length; index++) {
      const { changes, written } = readers[index];
      if (written !== 0) changes.markAll?.(entities, count, written);
    }
  }

  removed(entity: Entity, died: boolean): void {
    this.stamp(entity);
    const { readers } = this;
    for (let index = 0; index < readers.length; index++) {
      const { changes, removed, deaths } = readers[index];
      if (removed !== 0 && (deaths || !died)) changes.mark(entity, removed);
    }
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
