import { Bounds } from '../../components/layout.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { Deriver } from '../../src/ecs/store.ts';
import { ANCHORED, type Box } from '../boxes/box.ts';
import { type Table, tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { ChoreList } from '../boxes/chores.ts';
import { isShown, screenPosition } from '../boxes/screen-space.ts';
import { magnified } from '../boxes/zoom.ts';

/** A rectangle by its top left and its size. */
export interface Area {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
}

const NOWHERE: Area = { x: 0, y: 0, width: 0, height: 0 };

/** Where a box lies on the screen. A transparent view lies around what it returned. */
export function areaOf(boxTree: BoxTree, box: Box | undefined): Area {
  if (box === undefined || !isShown(box, boxTree.root)) return NOWHERE;
  const area = plainAreaOf(boxTree, box);
  return boxTree.zoomed.size === 0 || area === NOWHERE ? area : magnified(box, area);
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
    const area = areaOf(this.boxTree, this.boxTree.boxes[entity]);
    x[entity] = area.x;
    y[entity] = area.y;
    width[entity] = area.width;
    height[entity] = area.height;
  }

  all(): void {
    this.boxTree.chores.moved = new ChoreList();
    this.boxTree.chores.moved.push(this.boxTree.root);
    this.run();
  }

  /** Writes the subtrees of what moved. */
  run(): void {
    const { boxTree } = this;
    const { moved } = boxTree.chores;
    if (moved === undefined || moved.count === 0) return;
    const { tree } = boxTree.registry;
    const written = new Set<Entity>();
    const wrappers = new Set<Box>();
    for (let box = moved.pop(); box !== undefined; box = moved.pop()) {
      if (boxTree.boxes[box.entity] !== box) continue;
      for (
        let entity = box.entity, fresh = false;
        entity !== NONE;
        entity = tree.following(entity, box.entity, fresh)
      ) {
        fresh = written.size < written.add(entity).size;
        if (fresh) this.one(entity);
      }
      for (
        let parent = boxTree.parentOf(box);
        parent?.transparent && !wrappers.has(parent);
        parent = boxTree.parentOf(parent)
      )
        wrappers.add(parent);
    }
    for (const wrapper of wrappers) this.one(wrapper.entity);
  }
}
