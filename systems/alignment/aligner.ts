import { CENTER, END, MAX_CELLS } from '../../components/length.ts';
import { ANCHORED, type Box, FLOAT, FLOW, type Group } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Chores } from '../boxes/chores.ts';
import type { Placements } from '../boxes/placements.ts';
import { breakLines } from '../layout/flex.ts';
import { insetOf, sizeOf } from '../layout/lengths.ts';

/** Where a box at `'center'` or `'end'` starts, given the cells that it leaves free. NaN is far off the screen. */
export function alignedAt(stored: number, free: number): number {
  return stored === CENTER ? free >> 1 : stored === END ? free : -2 * MAX_CELLS;
}

/** Gives boxes their places in their hosts. It never resizes one. Places are relative, so moving a box leaves its subtree alone. */
export class Aligner {
  private readonly boxTree: BoxTree;
  private readonly chores: Chores;
  private readonly placements: Placements;
  private readonly boxes: BoxTree['boxes'];
  private readonly position: BoxTree['reader']['position'];

  constructor(boxTree: BoxTree) {
    this.boxTree = boxTree;
    this.chores = boxTree.chores;
    this.placements = boxTree.placements;
    this.boxes = boxTree.boxes;
    this.position = boxTree.reader.position;
  }

  run(): void {
    const { toArrange, toPlace } = this.chores;
    if (toArrange.count + toPlace.count === 0) return;
    this.chores.expectMoves(toPlace.count);
    for (let group = toArrange.pop(); group !== undefined; group = toArrange.pop()) {
      const from = group.arrangeFrom;
      group.arrangeFrom = -1;
      if (group.box.group === group) this.arrange(group, from);
    }
    const { boxes } = this;
    const { entities, count } = toPlace;
    for (let index = this.placeSprites(0); index < count; index = this.placeSprites(index + 1)) {
      const entity = entities[index];
      toPlace.take(entity);
      const box = boxes[entity];
      const host = box?.host;
      if (box === undefined || host === undefined) continue;
      const { placed } = box;
      if (box.role === FLOAT) this.placeFloat(box, host);
      else if (box.role === FLOW && placed && !host.layout.adaptive)
        this.placeInFlow(box, host, host.layout.row ? box.x : box.y);
      if (placed) host.extentStale = true;
      else if (box.placed) host.extendTo(box);
      if (host.scrolls) this.chores.scroll(host);
    }
    toPlace.count = 0;
  }

  /** Takes the boxes that wait for a place as they are, where a user's system gives the places. */
  accept(): void {
    const { toArrange, toPlace } = this.chores;
    const accept = (box: Box | undefined): void => {
      if (box?.host === undefined || box.transparent || box.role === ANCHORED) return;
      this.placements.move(box, box.x, box.y);
      box.host.extentStale = true;
      this.chores.scroll(box.host);
    };
    for (let group = toArrange.pop(); group !== undefined; group = toArrange.pop()) {
      group.arrangeFrom = -1;
      group.extentStale = true;
      group.scatter(true);
      group.members().forEach(accept);
      this.chores.scroll(group);
    }
    for (let index = 0; index < toPlace.count; index++) accept(this.boxes[toPlace.entities[index]]);
    toPlace.clear();
  }

  /**
   * While all is repainted anyway and nothing follows single places, it moves the waiting boxes that float at plain numbers,
   * from one of them on. It returns the index of the first other.
   */
  private placeSprites(from: number): number {
    const { boxes, chores } = this;
    const placement = from < chores.toPlace.count ? this.placements.unfollowedColumns() : undefined;
    if (placement === undefined) return from;
    const { toPlace } = chores;
    const { entities, count } = toPlace;
    const { x: wantedX, y: wantedY } = this.position.columns;
    const { x: placedX, y: placedY } = placement;
    const { placedBy } = this.boxTree;
    let host: Group | undefined;
    let border = 0;
    let index = from;
    for (; index < count; index++) {
      const entity = entities[index];
      const box = boxes[entity];
      const x = Math.floor(wantedX[entity]);
      const y = Math.floor(wantedY[entity]);
      if (box === undefined || box.role !== FLOAT || !(Math.abs(x) < MAX_CELLS && Math.abs(y) < MAX_CELLS)) break;
      if (box.host !== host) {
        host = box.host;
        if (host === undefined || !host.layers?.expectMoves(count - index)) break;
        chores.stages.touch(host.box);
        border = host.box.edges.border;
        host.extentStale = true;
        if (host.scrolls) chores.scroll(host);
      }
      toPlace.take(entity);
      box.placed = true;
      placedX[entity] = box.x = border + (x | 0);
      placedY[entity] = box.y = border + (y | 0);
      placedBy[2 * entity] = x;
      placedBy[2 * entity + 1] = y;
    }
    return index;
  }

  private arrange(group: Group, from: number): void {
    const { box, flow } = group;
    const { row, gap } = group.layout;
    const { edges } = box;
    if (from === 0) group.scatter(group.layout.laidOutByUser || group.layout.wraps);
    if (group.layout.wraps && !group.layout.laidOutByUser) {
      const room = row ? box.width - edges.left - edges.right : box.height - edges.top - edges.bottom;
      let across = row ? edges.top : edges.left;
      for (const line of group.layout.lines ?? breakLines(flow, (child) => sizeOf(child, row), room, gap)) {
        const thickness = line.reduce((most, child) => Math.max(most, sizeOf(child, !row)), 0);
        this.arrangeLine(group, line, 0, across, thickness);
        across = Math.min(across + thickness + gap, 4 * MAX_CELLS);
      }
    } else if (!group.layout.laidOutByUser) {
      this.arrangeLine(group, flow, from, row ? edges.top : edges.left, sizeOf(box, !row) - insetOf(box, !row));
    }
    if (from === 0) {
      for (const child of group.floats()) this.placeFloat(child, group);
      group.extentStale = true;
    } else {
      for (let index = from; index < flow.length; index++) group.extendTo(flow[index]);
    }
    this.chores.scroll(group);
  }

  /** Places a line of children, from one of them on, in a band across the stack. */
  private arrangeLine(group: Group, line: readonly Box[], from: number, across: number, thickness: number): void {
    const { box } = group;
    const { row, gap, justify, align } = group.layout;
    const { placements } = this;
    let free = sizeOf(box, row) - insetOf(box, row) - (line.length - 1) * gap;
    if (justify !== 'start') for (const child of line) free -= row ? child.width : child.height;
    const spread = justify === 'between' && free > 0 && line.length > 1 ? free / (line.length - 1) : 0;
    let along =
      (row ? box.edges.left : box.edges.top) + (justify === 'center' ? free >> 1 : justify === 'end' ? free : 0);
    if (from > 0) along = (row ? line[from - 1].x : line[from - 1].y) + sizeOf(line[from - 1], row) + gap;
    for (let index = from; index < line.length; index++) {
      const child = line[index];
      const main = spread === 0 ? along : along + ((spread * index + 1e-6) | 0);
      if (row) placements.move(child, main, across + (((thickness - child.height) * align) >> 1));
      else placements.move(child, across + (((thickness - child.width) * align) >> 1), main);
      along = Math.min(along + gap + (row ? child.width : child.height), 4 * MAX_CELLS);
    }
  }

  private placeInFlow(box: Box, { box: parent, layout: { row, align } }: Group, along: number): void {
    const { edges } = parent;
    const across = ((sizeOf(parent, !row) - insetOf(parent, !row) - sizeOf(box, !row)) * align) >> 1;
    if (row) this.placements.move(box, along, edges.top + across);
    else this.placements.move(box, edges.left + across, along);
  }

  private placeFloat(box: Box, { box: parent }: Group): void {
    const { border } = parent.edges;
    const { columns } = this.position;
    const { placedBy } = this.boxTree;
    const x = Math.floor(columns.x[box.entity]);
    const y = Math.floor(columns.y[box.entity]);
    placedBy[2 * box.entity] = x;
    placedBy[2 * box.entity + 1] = y;
    this.placements.move(
      box,
      border + (Math.abs(x) < MAX_CELLS ? x | 0 : alignedAt(x, parent.width - 2 * border - box.width)),
      border + (Math.abs(y) < MAX_CELLS ? y | 0 : alignedAt(y, parent.height - 2 * border - box.height)),
    );
  }
}
