import { Modal } from '../../components/input.ts';
import type { Entity, EntityRef } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import type { BoxTree } from '../boxes/box-tree.ts';

/** Where the focus was when a view replaced what had it: an entity that stayed, and the way down from there. */
export interface FocusClaim {
  readonly parent: EntityRef;
  readonly way: string;
}

/** The views and slots from `parent` down to an entity. There is none unless views described all of it, outside modals. */
export function wayDown({ boxes, slots, registry }: BoxTree, parent: Entity, entity: Entity): string | undefined {
  const steps: unknown[] = [];
  for (let at = entity; at !== parent; at = registry.tree.parent[at]) {
    if (slots[at] === undefined || registry.store(Modal).members[at] === 1) return undefined;
    steps.push(slots[at], boxes[at]?.view?.name);
  }
  return JSON.stringify(steps);
}

/** The claim of a focused entity whose subtree, from `top` down, is about to go. */
export function claimOf(boxTree: BoxTree, world: World, top: Entity, focused: Entity): FocusClaim | undefined {
  const parent = boxTree.registry.tree.parent[top];
  const way = wayDown(boxTree, parent, focused);
  return way === undefined ? undefined : { parent: world.ref(parent), way };
}
