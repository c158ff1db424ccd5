import { Placement } from '../../components/layout.ts';
import { MAX_CELLS } from '../../components/length.ts';
import type { Changes } from '../../src/ecs/changes.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';
import { type Box, FLOW } from './box.ts';
import { type Table, tableOf } from './box-reader.ts';
import type { Chores } from './chores.ts';
import { Extras } from './extras.ts';

const [X, Y, WIDTH, HEIGHT] = [0, 1, 2, 3];

/** Keeps `Placement` and the boxes' copies of it the same, whichever of the two is written. */
export class Placements {
  private readonly store: Store;
  private readonly table: Table<typeof Placement.schema>;
  private readonly chores: Chores;
  private readonly changes: Changes;

  /** `changes` is the reader that need not hear of these writes. */
  constructor(registry: Registry, chores: Chores, changes: Changes) {
    this.store = registry.store(Placement);
    this.table = tableOf(registry, Placement);
    this.chores = chores;
    this.changes = changes;
  }

  /** Gives a box its place in its host. */
  move(box: Box, x: number, y: number): void {
    if (box.placed && box.x === x && box.y === y) return;
    const { chores, store } = this;
    const layers = box.slot < 0 ? undefined : box.host?.layers;
    chores.repaint(box);
    const indexed = layers?.leaving(box);
    box.x = x;
    box.y = y;
    box.placed = true;
    if (indexed) layers?.landed(box);
    chores.repaint(box);
    chores.moved?.push(box.entity);
    if (this.isFollowed()) {
      store.write(box.entity, X, x, this.changes);
      store.write(box.entity, Y, y, this.changes);
    } else {
      const { columns } = this.table;
      columns.x[box.entity] = x;
      columns.y[box.entity] = y;
    }
  }

  resize(box: Box, width: number, height: number): void {
    if (box.width === width && box.height === height) return;
    const { chores, store } = this;
    const layers = box.slot < 0 ? undefined : box.host?.layers;
    chores.repaint(box);
    layers?.leaving(box);
    box.width = width;
    box.height = height;
    layers?.landed(box);
    chores.repaint(box);
    chores.moved?.push(box.entity);
    if (this.isFollowed()) {
      store.write(box.entity, WIDTH, width, this.changes);
      store.write(box.entity, HEIGHT, height, this.changes);
    } else {
      const { columns } = this.table;
      columns.width[box.entity] = width;
      columns.height[box.entity] = height;
    }
  }

  /** The columns, if a move needs nothing more than to be written to them and to its box. */
  unfollowedColumns(): Table<typeof Placement.schema>['columns'] | undefined {
    const tracked = !this.chores.repaintsAll || this.chores.moved !== undefined || this.isFollowed();
    return tracked ? undefined : this.table.columns;
  }

  /** Puts the defaults back for the next entity with this id: the store has not seen the writes to its columns. */
  clear({ entity }: Box): void {
    if (this.store.exposed) return;
    const { x, y, width, height } = this.table.columns;
    x[entity] = y[entity] = width[entity] = height[entity] = 0;
  }

  /** Notes that `Bounds` changed with no `Placement`, as by scrolling. */
  shifted(box: Box): void {
    this.chores.moved?.push(box.entity);
    this.revise();
  }

  /** Has those who read `Bounds` read them again. */
  revise(): void {
    this.store.log.revise();
  }

  /** Takes over what a user's system wrote. */
  read(box: Box): void {
    const { chores } = this;
    const { entity, host } = box;
    const { columns } = this.table;
    const x = columns.x[entity];
    const y = columns.y[entity];
    const width = Math.max(0, Math.min(MAX_CELLS, columns.width[entity]));
    const height = Math.max(0, Math.min(MAX_CELLS, columns.height[entity]));
    const moved = x !== box.x || y !== box.y;
    const resized = width !== box.width || height !== box.height;
    if (!moved && !resized) return;
    if (box.loose) {
      box.extras = new Extras();
      box.extras.pinned = true;
    }
    if (moved) {
      const { placed } = box;
      if (box.role === FLOW) host?.scatter(true);
      this.move(box, x, y);
      box.placed = placed;
    }
    if (resized) {
      this.resize(box, width, height);
      box.layout.overridden = true;
      chores.resized(box);
    }
    if (host === undefined) return;
    host.extentStale = true;
    chores.scroll(host);
  }

  /** Whether a write must go through the store, for a reader or a shadow copy. If not, it is counted here. */
  private isFollowed(): boolean {
    const { store } = this;
    if (store.exposed || store.log.shared) return true;
    store.log.revise();
    return false;
  }
}
