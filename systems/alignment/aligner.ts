import { CENTER, END, MAX_CELLS } from '../../components/length.ts';
import type { Box, Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Chores } from '../boxes/chores.ts';
import { crossEdge, liesInView } from '../boxes/screen-space.ts';

/** Up to this many boxes that enter or leave the view are noted one by one. For more, culling all is cheaper. */
const FEW_CROSSINGS = 16;

/** Where a box at `'center'` or `'end'` starts, given the cells that it leaves free. NaN is far off the screen. */
function anchor(stored: number, free: number): number {
  return stored === CENTER ? free >> 1 : stored === END ? free : -2 * MAX_CELLS;
}

/** Gives boxes their places in their hosts. It never resizes one. Places are relative, so moving a box leaves its subtree alone. */
export class Aligner {
  private readonly boxTree: BoxTree;
  private readonly chores: Chores;
  private readonly boxes: BoxTree['boxes'];
  private readonly position: BoxTree['reader']['position'];

  constructor(boxTree: BoxTree) {
    this.boxTree = boxTree;
    this.chores = boxTree.chores;
    this.boxes = boxTree.boxes;
    this.position = boxTree.reader.position;
  }

  run(): void {
    const { toArrange, toPlace } = this.chores;
    this.chores.expectMoves(toPlace.count);
    for (let group = toArrange.pop(); group !== undefined; group = toArrange.pop()) {
      group.arranging = false;
      if (group.box.group === group) this.arrange(group);
    }
    const { boxes } = this;
    const { entities, count } = toPlace;
    let crossings = 0;
    let last: Group | undefined;
    for (let index = 0; index < count; index++) {
      const entity = entities[index];
      toPlace.take(entity);
      const box = boxes[entity];
      const host = box?.host;
      if (box === undefined || host === undefined || !box.placed) continue;
      if (box.floating) this.placeFloat(box, host);
      else this.placeInFlow(box, host, host.row ? box.x : box.y);
      if (!host.cullAgain && (box.floating || box.z !== 0) && box.inView !== liesInView(box, host)) {
        if (crossings++ < FEW_CROSSINGS) crossEdge(box, host);
        else host.cullAgain = true;
      }
      if (host === last) continue;
      last = host;
      host.extentStale = true;
      if (host.scrolls) this.chores.scroll(host);
    }
    toPlace.count = 0;
  }

  private arrange(group: Group): void {
    const { box, flow, row, gap, justify } = group;
    const { edges } = box;
    let free =
      (row ? box.width - edges.left - edges.right : box.height - edges.top - edges.bottom) - (flow.length - 1) * gap;
    if (justify !== 'start') for (const child of flow) free -= row ? child.width : child.height;
    const spread = justify === 'between' && free > 0 && flow.length > 1 ? free / (flow.length - 1) : 0;
    let along = (row ? edges.left : edges.top) + (justify === 'center' ? free >> 1 : justify === 'end' ? free : 0);
    for (let index = 0; index < flow.length; index++) {
      const child = flow[index];
      this.placeInFlow(child, group, spread === 0 ? along : along + ((spread * index + 1e-6) | 0));
      along = Math.min(along + gap + (row ? child.width : child.height), 4 * MAX_CELLS);
    }
    for (const child of group.layers) if (child.floating) this.placeFloat(child, group);
    group.cullAgain = group.extentStale = true;
    this.chores.scroll(group);
  }

  private placeInFlow(box: Box, { box: parent, row, align }: Group, along: number): void {
    const { edges } = parent;
    const free = row
      ? parent.height - edges.top - edges.bottom - box.height
      : parent.width - edges.left - edges.right - box.width;
    const across = (free * align) >> 1;
    if (row) this.move(box, along, edges.top + across);
    else this.move(box, edges.left + across, along);
  }

  private placeFloat(box: Box, { box: parent }: Group): void {
    const { border } = parent.edges;
    const { columns } = this.position;
    const { placedBy } = this.boxTree;
    const x = Math.floor(columns.x[box.entity]);
    const y = Math.floor(columns.y[box.entity]);
    placedBy[2 * box.entity] = x;
    placedBy[2 * box.entity + 1] = y;
    this.move(
      box,
      border + (Math.abs(x) < MAX_CELLS ? x | 0 : anchor(x, parent.width - 2 * border - box.width)),
      border + (Math.abs(y) < MAX_CELLS ? y | 0 : anchor(y, parent.height - 2 * border - box.height)),
    );
  }

  private move(box: Box, x: number, y: number): void {
    if (box.placed && box.x === x && box.y === y) return;
    const { chores } = this;
    chores.repaint(box);
    box.x = x;
    box.y = y;
    box.placed = true;
    chores.repaint(box);
    chores.moved?.push(box);
  }
}
