import { type Box, NO_BOXES } from './box.ts';
import type { BoxTree } from './box-tree.ts';
import { isShown } from './screen-space.ts';

/** The anchored boxes that show, in painting order: by `z`, and then in tree order. */
export function shownAnchors({ membership, boxes, registry, root }: BoxTree): readonly Box[] {
  if (membership.anchored.size === 0) return NO_BOXES;
  const shown = [...membership.anchored].filter((box) => isShown(box, root)).map(({ entity }) => entity);
  return registry.tree
    .sort(shown, root.entity)
    .flatMap((entity) => boxes[entity] ?? [])
    .sort((a, b) => a.z - b.z);
}
