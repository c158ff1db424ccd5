import { Bounds } from '../../components/layout.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Deriver } from '../../src/ecs/store.ts';
import { ANCHORED, type Box } from '../boxes/box.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { ChoreList } from '../boxes/chores.ts';
import { isShown, screenPosition } from '../boxes/screen-space.ts';
import { magnified } from '../boxes/zoom.ts';
import { FIELDS, HEIGHT, WIDTH, X, Y } from '../figures/figure-table.ts';

/** A rectangle by its top left and its size. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const NOWHERE: Area = { x: 0, y: 0, width: 0, height: 0 };

/** The box that shows an entity: its own, or for a figure without one its parent's. There is none while it is hidden. */
export function shownIn({ boxes, figures, root }: BoxTree, entity: Entity): Box | undefined {
  const box = boxes[entity] ?? figures.loose.parentOf(entity);
  return isShown(box, root) ? box : undefined;
}

/** Where an entity lies on the screen. A transparent view lies around what it returned. */
export function areaOf(boxTree: BoxTree, entity: Entity): Area {
  const box = shownIn(boxTree, entity);
  if (box === undefined) return NOWHERE;
  const area = box.entity === entity ? plainAreaOf(boxTree, box) : figureAreaOf(boxTree, entity, box);
  return boxTree.zoomed.size === 0 || area === NOWHERE ? area : magnified(box, area);
}

function figureAreaOf({ figures }: BoxTree, entity: Entity, parent: Box): Area {
  const { numbers } = figures.loose.table;
  const { edges, group } = parent;
  const { x, y } = screenPosition(parent);
  const at = FIELDS * entity;
  return {
    x: x + edges.border + numbers[at + X] - (group?.scrollX ?? 0),
    y: y + edges.border + numbers[at + Y] - (group?.scrollY ?? 0),
    width: numbers[at + WIDTH],
    height: numbers[at + HEIGHT],
  };
}

function plainAreaOf(boxTree: BoxTree, box: Box): Area {
  const { x, y } = screenPosition(box);
  if (!box.transparent) return { x, y, width: box.width, height: box.height };
  const { tree } = boxTree.registry;
  let [left, top, right, bottom] = [Infinity, Infinity, -Infinity, -Infinity];
  let item: Box | undefined = box;
  for (
    let entity = box.entity;
    entity !== NONE;
    entity = tree.following(entity, box.entity, item?.transparent === true && !item.hidden)
  ) {
    item = boxTree.boxes[entity];
    if (item === undefined || !item.placed || item.role === ANCHORED) continue;
    left = Math.min(left, item.x);
    top = Math.min(top, item.y);
    right = Math.max(right, item.x + item.width);
    bottom = Math.max(bottom, item.y + item.height);
  }
  return left > right ? NOWHERE : { x: x + left, y: y + top, width: right - left, height: bottom - top };
}

/**
 * Fills the columns of `Bounds`. The engine never reads them, so until something else has had the
 * columns it works out only what `world.get` asks for, and scrolling 100,000 lines writes none.
 */
export class BoundsWriter implements Deriver {
  private readonly boxTree: BoxTree;
  private readonly bounds: Table<typeof Bounds.schema>;

  constructor(boxTree: BoxTree) {
    this.boxTree = boxTree;
    this.bounds = tableOf(boxTree.registry, Bounds);
    boxTree.registry.store(Bounds).deriver = this;
  }

  one(entity: Entity): void {
    const { x, y, width, height } = this.bounds.columns;
    const area = areaOf(this.boxTree, entity);
    x[entity] = area.x;
    y[entity] = area.y;
    width[entity] = area.width;
    height[entity] = area.height;
  }

  all(): void {
    this.boxTree.chores.moved = new ChoreList();
    this.boxTree.chores.moved.push(this.boxTree.root.entity);
    this.run();
  }

  /** Writes the subtrees of what moved. */
  run(): void {
    const { boxTree } = this;
    const { moved } = boxTree.chores;
    if (moved === undefined || moved.count === 0) return;
    const { tree, alive } = boxTree.registry;
    const written = new Set<Entity>();
    const wrappers = new Set<Box>();
    for (let top = moved.pop(); top !== undefined; top = moved.pop()) {
      if (alive[top] === 0) continue;
      for (let entity = top, fresh = false; entity !== NONE; entity = tree.following(entity, top, fresh)) {
        fresh = written.size < written.add(entity).size;
        if (fresh) this.one(entity);
      }
      for (
        let parent = boxTree.boxes[tree.parent[top]];
        parent?.transparent && !wrappers.has(parent);
        parent = boxTree.parentOf(parent)
      )
        wrappers.add(parent);
    }
    for (const wrapper of wrappers) this.one(wrapper.entity);
  }
}
