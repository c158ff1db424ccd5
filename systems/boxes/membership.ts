import { ANCHORED, type Box, FLOAT, FLOW, type Group, OUTSIDE } from './box.ts';
import type { Chores } from './chores.ts';
import type { Placements } from './placements.ts';

/** A group that is never laid out, as a hidden one is not, stops listing its arrivals at about this many. */
const SPARE_ARRIVALS = 256;

/** Which group each box belongs to. A child that floats comes and goes without a look at its siblings. */
export class Membership {
  /** The anchored boxes that have a host. */
  readonly anchored = new Set<Box>();
  private readonly chores: Chores;
  private readonly placements: Placements;

  constructor(chores: Chores, placements: Placements) {
    this.chores = chores;
    this.placements = placements;
  }

  /** Has the next layout take a box into the group of its parent in the tree. */
  arrive(box: Box, parent: Box | undefined): void {
    const group = parent?.transparent ? parent.host : parent?.group;
    if (
      group === undefined ||
      group.box.layout.uncollected ||
      group.layout.arrivals.length > group.size + SPARE_ARRIVALS
    ) {
      this.chores.collect(parent);
      return;
    }
    group.layout.arrivals.push(box);
    this.chores.visit(group.box);
  }

  /** Takes a box out of its group: at once if it floats, or else with the next layout. */
  leave(box: Box): void {
    const { host } = box;
    if (host === undefined) return;
    if (box.role !== FLOAT || host.layout.hugsFloats || host.box.layout.uncollected) {
      this.chores.collect(host.box);
      return;
    }
    if (host.reaches(box)) {
      host.extentStale = true;
      if (host.scrolls) this.chores.scroll(host);
    }
    this.rehost(box, undefined);
  }

  /** Makes a box a member of a group, whose lists must lack it. Its `order` must be set. */
  enlist(box: Box, group: Group): void {
    box.role = box.extras?.anchored ? ANCHORED : box.floating ? FLOAT : FLOW;
    if (box.role === ANCHORED) {
      group.anchored.push(box);
      this.anchored.add(box);
      return;
    }
    if (box.role === FLOW) group.flow.push(box);
    if (box.role === FLOAT || box.z !== 0 || group.scattered) group.layer(box);
    if (box.role === FLOW) group.noteShrinker(box);
  }

  rehost(box: Box, host: Group | undefined): void {
    this.chores.repaint(box);
    this.placements.shifted(box);
    if (box.slot >= 0) box.host?.layers?.remove(box);
    if (box.role === ANCHORED) this.anchored.delete(box);
    box.role = OUTSIDE;
    box.host = host;
    box.placed = false;
  }
}
