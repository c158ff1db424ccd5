import type { Display } from '../../src/app/display.ts';
import { Changes } from '../../src/ecs/changes.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import { ANCHORED, type Box, FLOW, type Group } from './box.ts';
import { StageWatches } from './stage-watches.ts';

/** Tracking one move costs about as much as repainting and comparing this many cells. */
const CELLS_PER_MOVE = 12;

/** A list that keeps its storage when emptied, where `length = 0` would make garbage of it on every frame. */
export class ChoreList<Item> {
  readonly items: (Item | undefined)[] = [];
  count = 0;

  push(item: Item): void {
    this.items[this.count++] = item;
  }

  /** Takes the item added last. */
  pop(): Item | undefined {
    if (this.count === 0) return undefined;
    const item = this.items[--this.count];
    this.items[this.count] = undefined;
    return item;
  }
}

/** What the next layout, alignment and render have to do. Nothing else is looked at, so a frame costs what changed. */
export class Chores {
  /** Groups whose children all need their places. */
  readonly toArrange = new ChoreList<Group>();
  /** Single boxes that need theirs. */
  readonly toPlace = new Changes();
  /** Boxes whose size a system wrote. */
  readonly toFit = new ChoreList<Box>();
  /** The anchored boxes that were changed. Their hosts say nothing of where they show. */
  readonly changedAnchors = new Set<Box>();
  readonly toScroll = new ChoreList<Group>();
  /** Entities whose subtree has new `Bounds`. It is kept only once something has had those columns. */
  moved: ChoreList<Entity> | undefined = undefined;

  readonly stages = new StageWatches();

  /** The first group that scrolled up or down since the last render, and by how many rows. */
  scrolled: Group | undefined = undefined;
  scrolledBy = 0;
  /** Rises each time that the stale cells have been painted. */
  renders = 1;

  private readonly display: Display;

  constructor(display: Display) {
    this.display = display;
  }

  get repaintsAll(): boolean {
    return this.display.stale.whole;
  }

  /** Leads the next layout from the screen down to this box. */
  visit(box: Box): void {
    for (let at: Box | undefined = box; at !== undefined && !at.layout.queued; at = at.host?.box) {
      at.layout.queued = true;
      at.layout.natural = undefined;
      at.layout.measured = false;
      at.host?.layout.stale.push(at);
    }
  }

  measure(box: Box): void {
    box.layout.unmeasured = true;
    this.visit(box);
  }

  /** The children of this box changed, or the way that one of them takes part. */
  collect(parent: Box | undefined): void {
    const box = parent?.transparent ? parent.host?.box : parent;
    if (box === undefined) return;
    box.layout.uncollected = true;
    this.measure(box);
  }

  /** Has the flow placed from one child on. From 0, the floating children are placed too. */
  arrange(group: Group, from = 0): void {
    if (group.arrangeFrom < 0) this.toArrange.push(group);
    group.arrangeFrom = group.arrangeFrom < 0 ? from : Math.min(from, group.arrangeFrom);
  }

  /** A system gave a box another size, so that it and its neighbours may lie elsewhere. */
  resized(box: Box): void {
    this.toFit.push(box);
    if (box.host) box.host.layout.lines = undefined;
    if (box.group) this.arrange(box.group);
    if (box.role === FLOW && box.host) this.arrange(box.host);
    else this.place(box.entity);
  }

  place(entity: Entity): void {
    this.toPlace.mark(entity, 1);
  }

  scroll(group: Group): void {
    if (!group.scrolling) this.toScroll.push(group);
    group.scrolling = true;
  }

  /**
   * Repaints the cells under a box. It goes by where its host was last painted: if the host has
   * moved since, all of the host is repainted anyway. Call it before and after a change of geometry.
   */
  repaint(box: Box): void {
    this.stages.touch(box);
    if (this.display.stale.whole) return;
    // Its host's cells hold its own, wherever it goes.
    if (box.host?.painted.staleIn !== this.renders || box.role === ANCHORED)
      this.repaintPart(box, 0, 0, box.width, box.height);
    if (box.group !== undefined && box.placed) box.group.painted.staleIn = this.renders;
  }

  /** Notes that a group's children show so many rows further up. */
  shift(group: Group, rows: number): void {
    this.stages.touch(group.box);
    if (this.scrolled === undefined) {
      this.scrolled = group;
      this.scrolledBy = 0;
    }
    if (this.scrolled === group) this.scrolledBy += rows;
    else this.repaint(group.box);
  }

  /** Whether to track so many moves would cost more than to repaint everything. */
  outnumbers(moves: number): boolean {
    const { stale } = this.display;
    return moves * CELLS_PER_MOVE > stale.width * stale.height;
  }

  /** Repaints everything if so many boxes are about to move that it pays. */
  expectMoves(count: number): void {
    if (this.outnumbers(count)) this.display.stale.addAll();
  }

  /** Whether all of a group's cells are known to be stale. */
  repaintsAllOf(group: Group | undefined): boolean {
    return this.display.stale.whole || group?.painted.staleIn === this.renders;
  }

  /** Repaints the cells between these edges, counted from the box's top left. */
  repaintPart(box: Box, left: number, top: number, right: number, bottom: number): void {
    const { host } = box;
    this.stages.touch(box);
    if (host === undefined || !box.placed) return;
    if (box.role === ANCHORED) {
      this.changedAnchors.add(box);
      return;
    }
    this.repaintIn(host, box.x + left, box.y + top, box.x + right, box.y + bottom);
  }

  /** Repaints the cells between these edges, counted as the places of a group's children are. */
  repaintIn(group: Group, left: number, top: number, right: number, bottom: number): void {
    const { originX, originY } = group.painted;
    this.display.stale.add(
      Math.max(originX + left, group.painted.left),
      Math.max(originY + top, group.painted.top),
      Math.min(originX + right, group.painted.right),
      Math.min(originY + bottom, group.painted.bottom),
    );
  }
}
