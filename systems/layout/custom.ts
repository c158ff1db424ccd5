import type { LayoutBox } from '../../components/extensions.ts';
import { FILL, MAX_CELLS } from '../../components/length.ts';
import { type PointLike, Size, type SizeLike, toPoint } from '../../src/core/geometry.ts';
import { show } from '../../src/core/show.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import { type Box, FLOW, type Group } from '../boxes/box.ts';
import type { LayoutExtension, Use } from '../boxes/extras.ts';
import { FREE, type Measure } from '../boxes/layout-state.ts';
import { clamp, floorCells, givenIn, innerLimit, sizingOf } from './lengths.ts';
import type { Sizer, Steps } from './sizer.ts';

/** What a user's layout needs from the built-in one. */
export interface LayoutHost {
  readonly sizer: Sizer;
  readonly world: World;
  /** How many layouts are running, one inside the other. */
  nesting: number;
  /** Runs steps to their end, laying out each box that they yield. */
  finish<Result>(steps: Steps<Result>): Result;
}

/** Past so many layouts inside each other, one that needs a child laid out is left, and run again when that is done. */
const MAX_NESTING = 50;

const LEAVE = new Error('A layout was left, to be run again. Let this error pass.');

function offsetOf(cells: number): number {
  return Math.max(-MAX_CELLS, Math.min(MAX_CELLS, Math.floor(cells))) | 0;
}

/** A user's layout at work on one group. */
class Arrangement implements LayoutBox {
  readonly width: number;
  readonly height: number;
  readonly hugsWidth: boolean;
  readonly hugsHeight: boolean;
  readonly children: readonly Entity[];
  readonly world: World;
  /** The error of something inside a child, which has been named already. */
  innerFailure: unknown = undefined;
  /** Set when the layout was left: the child that it waits for, and the steps that go on from there. */
  waitsFor: { readonly child: Box; readonly steps: Steps<unknown> } | undefined = undefined;

  private readonly host: LayoutHost;
  private readonly group: Group;
  private readonly lastMeasures = new Map<Box, Measure>();
  private readonly placed = new Set<Box>();
  /** Where it may be left: the results of its steps so far, which it is given again, and how many this run has had. */
  private readonly answers: unknown[] | undefined;
  private answered = 0;

  constructor(host: LayoutHost, group: Group) {
    const { box } = group;
    this.host = host;
    this.group = group;
    this.world = host.world;
    this.width = innerLimit(box, true);
    this.height = innerLimit(box, false);
    this.hugsWidth = box.layout.givenWidth === FREE;
    this.hugsHeight = box.layout.givenHeight === FREE;
    this.children = group.flow.map(({ entity }) => entity);
    this.answers = host.nesting < MAX_NESTING ? undefined : [];
  }

  measure(child: Entity, room: SizeLike = this): Size {
    const { width, height } = this.measureBox(this.boxOf(child, 'measure'), Size.from(room));
    return new Size(width, height);
  }

  place(child: Entity, position: PointLike, size?: SizeLike): void {
    const box = this.boxOf(child, 'place');
    const { x, y } = toPoint(position);
    if (size === undefined) {
      const last = this.lastMeasures.get(box) ?? this.measureBox(box, this);
      this.run(this.settle(box, last.givenWidth, last.givenHeight, last.offerWidth, last.offerHeight));
    } else {
      const { width, height } = Size.from(size);
      const givenWidth = clamp(box, true, floorCells(width), this.width);
      this.run(this.settle(box, givenWidth, clamp(box, false, floorCells(height), this.height), 0, 0));
    }
    const { edges } = this.group.box;
    this.host.sizer.boxTree.placements.move(box, edges.left + offsetOf(x), edges.top + offsetOf(y));
    this.placed.add(box);
  }

  /** Finishes the steps that it was left in, and gets ready to be run again. */
  *resume(): Steps {
    if (this.waitsFor === undefined) return;
    yield this.waitsFor.child;
    this.answers?.push(yield* this.waitsFor.steps);
    this.waitsFor = undefined;
    this.answered = 0;
    this.lastMeasures.clear();
  }

  /** Leaves nothing to see of the children that were not placed. */
  *hideTheRest(): Steps {
    for (const box of this.group.flow) {
      if (this.placed.has(box)) continue;
      yield* this.settle(box, 0, 0, 0, 0);
      this.host.sizer.boxTree.placements.move(box, 0, 0);
    }
  }

  private measureBox(box: Box, room: { readonly width: number; readonly height: number }): Measure {
    const width = floorCells(room.width);
    const height = floorCells(room.height);
    const given = (horizontal: boolean, base: number): number =>
      sizingOf(box, horizontal).size === FILL ? FREE : givenIn(box, horizontal, base);
    const measure = this.run(this.host.sizer.measure(box, given(true, width), given(false, height), width, height));
    this.lastMeasures.set(box, measure);
    return measure;
  }

  private *settle(box: Box, givenWidth: number, givenHeight: number, offerWidth: number, offerHeight: number): Steps {
    if (!this.host.sizer.request(box, givenWidth, givenHeight, offerWidth, offerHeight)) yield box;
  }

  private run<Result>(steps: Steps<Result>): Result {
    const { answers } = this;
    if (answers !== undefined) return this.answer(steps, answers) as Result;
    try {
      return this.host.finish(steps);
    } catch (error) {
      this.innerFailure = error;
      throw error;
    }
  }

  private answer(steps: Steps<unknown>, answers: unknown[]): unknown {
    if (this.waitsFor === undefined && this.answered === answers.length) {
      const step = steps.next();
      if (step.done) answers.push(step.value);
      else this.waitsFor = { child: step.value, steps };
    }
    if (this.waitsFor !== undefined) throw LEAVE;
    return answers[this.answered++];
  }

  private boxOf(child: Entity, method: string): Box {
    const box = this.host.sizer.boxTree.boxes[child];
    if (box?.host === this.group && box.role === FLOW) return box;
    throw new Error(`${method}() got ${show(child)}, which is not its to lay out. Give it one of box.children.`);
  }
}

/** Calls a user's layout, and returns the size of its content, or nothing if it was left. */
function call(host: LayoutHost, arrangement: Arrangement, entity: Entity, use: Use<LayoutExtension>): Size | undefined {
  const { extension, reads } = use;
  const { runner } = host.sizer.boxTree.extensions;
  const values = runner.enter(extension, entity, reads);
  let content: Size | undefined;
  host.nesting++;
  try {
    const returned = extension.run(arrangement, values, entity);
    if (returned === undefined)
      throw new TypeError('It returned nothing. Return the size of its content, as [width, height].');
    content = Size.from(returned);
  } catch (error) {
    if (arrangement.waitsFor === undefined) {
      const failure = runner.failure(extension, entity, error);
      throw error === arrangement.innerFailure ? error : failure;
    }
  } finally {
    host.nesting--;
  }
  runner.leave();
  return arrangement.waitsFor === undefined ? content : undefined;
}

/** Has a user's layout size and place the flow of a group. */
export function* runLayout(host: LayoutHost, group: Group, use: Use<LayoutExtension>): Steps {
  const { sizer } = host;
  const arrangement = new Arrangement(host, group);
  let content: Size | undefined;
  while (content === undefined) {
    yield* arrangement.resume();
    content = call(host, arrangement, group.box.entity, use);
  }
  yield* arrangement.hideTheRest();
  if (!use.reads.empty) sizer.boxTree.extensions.readingLayouts.add(group.box);
  sizer.contentWidth = floorCells(content.width);
  sizer.contentHeight = floorCells(content.height);
}
