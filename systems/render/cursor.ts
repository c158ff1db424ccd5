import { Cursor } from '../../components/appearance.ts';
import type { Frame } from '../../src/core/backend.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { query } from '../../src/ecs/query.ts';
import type { World } from '../../src/ecs/world.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { isShown, isUnclipped, screenPosition } from '../boxes/screen-space.ts';
import { magnified } from '../boxes/zoom.ts';

const CURSORS = query(Cursor);

/** Where the real cursor goes: to a visible `Cursor` inside the focused entity, or else to any visible one. */
export function findCursor(boxTree: BoxTree, world: World, focused: Entity | undefined): Frame['cursor'] {
  let found: Frame['cursor'];
  for (const entity of world.registry.query(CURSORS)) {
    const box = boxTree.boxes[entity];
    if (box === undefined || !isShown(box, boxTree.root)) continue;
    const { x, y, shape } = world.get(entity, Cursor);
    const left = box.edges.left + Math.floor(x);
    const top = box.edges.top + Math.floor(y);
    if (!isUnclipped(box, left, top)) continue;
    const origin = screenPosition(box);
    const cell = magnified(box, { x: origin.x + left, y: origin.y + top, width: 1, height: 1 });
    if (cell.x >= boxTree.screen.painted.right || cell.y >= boxTree.screen.painted.bottom) continue;
    const cursor = { x: cell.x, y: cell.y, shape };
    if (focused !== undefined && world.registry.tree.contains(focused, entity)) return cursor;
    found ??= cursor;
  }
  return found;
}
