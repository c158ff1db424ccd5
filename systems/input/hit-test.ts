import { NO_COLOR } from '../../src/core/color.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Box } from '../scene/box.ts';
import type { Scene } from '../scene/scene.ts';
import { pushChildren } from '../scene/screen-space.ts';
import { WorkList } from '../scene/work.ts';

/**
 * The topmost entity at a cell of the screen. A box that paints nothing and is not `interactive`
 * lets the mouse through to its siblings beneath, so a full-screen HUD does not block the game.
 */
export function hitTest(
  scene: Scene,
  x: number,
  y: number,
  interactive: (entity: Entity) => boolean,
): Entity | undefined {
  const { root } = scene;
  if (!(x >= 0 && y >= 0 && x < root.width && y < root.height)) return undefined;
  const stack = new WorkList<Box>();
  // The cell in the coordinates of each group's children.
  const cells = new Map([[scene.screen, { x: Math.floor(x), y: Math.floor(y) }]]);
  let hit = root;
  for (let box: Box | undefined = root; box !== undefined; box = stack.pop()) {
    const cell = box.host && cells.get(box.host);
    if (cell === undefined || scene.boxes[box.entity] !== box) continue;
    const { border } = box.edges;
    const paints = box.hasContent || box.bg !== NO_COLOR || box.fill !== undefined || border === 1;
    if (paints || box.host?.box === hit || interactive(box.entity)) hit = box;
    const left = cell.x - box.x;
    const top = cell.y - box.y;
    const { group } = box;
    if (
      group === undefined ||
      left < border ||
      top < border ||
      left >= box.width - border ||
      top >= box.height - border
    )
      continue;
    const inner = { x: left + group.scrollX, y: top + group.scrollY };
    cells.set(group, inner);
    pushChildren(group, inner.x, inner.y, inner.x + 1, inner.y + 1, stack);
  }
  return hit.entity;
}
