import { NO_COLOR } from '../../src/core/color.ts';
import type { Damage } from '../../src/core/damage.ts';
import { shownAnchors } from '../boxes/anchored.ts';
import { ANCHORED, type Box, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import { type ScreenArea, screenPosition } from '../boxes/screen-space.ts';

/** An anchored box, with a stand-in for its host that has the host's place and style, and the screen's clip. */
export interface Stage extends ScreenArea {
  readonly box: Box;
  readonly host: Group;
  /** It is painted once all inside this box is. */
  readonly after: Box;
}

/**
 * A child of the root that is `Inert` and fills the screen, as a covered scene does, keeps its anchored boxes beneath
 * what covers it. The painter visits such a box for any stale cell, and the mouse reaches nothing in it.
 */
function keepsAnchored(boxTree: BoxTree, top: Box): boolean {
  const { root, zoomed } = boxTree;
  const fills = top.x <= 0 && top.y <= 0 && top.x + top.width >= root.width && top.y + top.height >= root.height;
  const isVisited = fills && top.role !== ANCHORED && top.extras?.opacity !== 0 && !zoomed.has(top);
  return isVisited && boxTree.isInert(top.entity);
}

/** A host for a box that puts it at `x`, `y` on cells of some size, in the style that it inherits. */
export function standInFor(box: Box, x: number, y: number, width: number, height: number): Group {
  const host = new Group(box);
  const { painted } = host;
  painted.originX = x - box.x;
  painted.originY = y - box.y;
  painted.right = width;
  painted.bottom = height;
  for (const { look } of boxesAround(box).reverse()) {
    if (look.fg !== NO_COLOR) painted.fg = look.fg;
    painted.attrs = (painted.attrs | look.attrsOn) & ~look.attrsOff;
    painted.link = look.link || painted.link;
  }
  return host;
}

function boxesAround(box: Box): Box[] {
  const around: Box[] = [];
  for (let at = box.host; at !== undefined; at = at.box.host) around.push(at.box);
  return around;
}

function stageOf(boxTree: BoxTree, box: Box): Stage {
  const { x, y } = screenPosition(box);
  const host = standInFor(box, x, y, boxTree.screen.painted.right, boxTree.screen.painted.bottom);
  const top = boxesAround(box).find((each) => each.host?.box === boxTree.root);
  const after = top !== undefined && keepsAnchored(boxTree, top) ? top : boxTree.root;
  return { box, host, after, left: x, top: y, right: x + box.width, bottom: y + box.height };
}

function looksSame(a: Stage | undefined, b: Stage | undefined): boolean {
  if (a === undefined || b === undefined || a.box !== b.box || a.after !== b.after) return false;
  const sameArea = a.left === b.left && a.top === b.top && a.right === b.right && a.bottom === b.bottom;
  return (
    sameArea &&
    a.host.painted.fg === b.host.painted.fg &&
    a.host.painted.attrs === b.host.painted.attrs &&
    a.host.painted.link === b.host.painted.link
  );
}

/** The anchored boxes to paint now. Where they differ from those of the last frame, the cells are marked as stale. */
export function restage(boxTree: BoxTree, before: readonly Stage[], stale: Damage): readonly Stage[] {
  const { changedAnchors } = boxTree.chores;
  const now = shownAnchors(boxTree).map((box) => stageOf(boxTree, box));
  for (let index = 0; index < Math.max(before.length, now.length); index++) {
    if (looksSame(before[index], now[index]) && !changedAnchors.has(now[index].box)) continue;
    for (const stage of [before[index], now[index]])
      if (stage) stale.add(stage.left, stage.top, stage.right, stage.bottom);
  }
  changedAnchors.clear();
  return now;
}
