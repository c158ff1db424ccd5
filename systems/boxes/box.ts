import { AUTO } from '../../components/length.ts';
import { type Color, DEFAULT_COLOR, NO_COLOR } from '../../src/core/color.ts';
import type { ShapedText, Wrap } from '../../src/core/shaped-text.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';

/** A size that the parent leaves to the box. */
export const FREE = -1;

/** What a box asks for on one axis, as the columns of `Sizing` store it. */
export interface AxisSizing {
  readonly size: number;
  readonly min: number;
  readonly max: number;
}

/** The axis of a box that asks for nothing. Boxes share it, so identity tells. */
export const UNSIZED: AxisSizing = { size: AUTO, min: AUTO, max: AUTO };

/** A box's border and padding. The four sides count both. */
export interface Edges {
  readonly top: number;
  readonly right: number;
  readonly bottom: number;
  readonly left: number;
  /** 1 with a border, else 0. */
  readonly border: number;
  /** The border's glyphs: the corners clockwise from the top left, then the horizontal and the vertical line. */
  readonly lines: string;
  readonly color: Color;
  readonly title: ShapedText | undefined;
}

/** The edges of a box that has none. Boxes share it, so identity tells. */
export const NO_EDGES: Edges = {
  top: 0,
  right: 0,
  bottom: 0,
  left: 0,
  border: 0,
  lines: '',
  color: NO_COLOR,
  title: undefined,
};

/** What layout needs of a view. */
export interface BoxView {
  /** Whether its last run drew by coordinates. */
  readonly drew: boolean;
  /** How many views it lies in. */
  readonly depth: number;
  /** Runs it at this size, unless nothing that it used has changed. */
  refresh(width: number, height: number): void;
}

/** A surface on show. */
export interface BoxCanvas {
  readonly surface: Surface;
  release(): void;
}

/** The size that a stretched box would have had, and the limits that it was measured under. */
export interface NaturalSize {
  readonly givenMain: number;
  readonly offerMain: number;
  readonly offerCross: number;
  readonly row: boolean;
  readonly main: number;
  readonly cross: number;
}

/**
 * What layout, alignment and render know of one entity: its components, decoded when they change,
 * and the results of the last frame. Every field is set here, so that all boxes have one shape.
 */
export class Box {
  readonly entity: Entity;
  /** The group that lays it out, or none while it is hidden. Transparent views are skipped. */
  host: Group | undefined = undefined;
  /** From the host's top left, before scrolling. */
  x = 0;
  y = 0;
  width = 0;
  height = 0;
  /** Whether `x` and `y` hold in this host. */
  placed = false;
  floating = false;
  /** For a box in its host's `layers`: whether any of it lies inside the host. */
  inView = false;

  /** Text that is one line of ASCII, which needs no shaping. */
  plain: string | undefined = undefined;
  shaped: ShapedText | undefined = undefined;
  fg: Color = NO_COLOR;
  bg: Color = NO_COLOR;
  attrsOn = 0;
  attrsOff = 0;
  link = '';
  edges = NO_EDGES;
  group: Group | undefined = undefined;
  fill: ShapedText | undefined = undefined;
  canvas: BoxCanvas | undefined = undefined;
  view: BoxView | undefined = undefined;
  wrap: Wrap = 'none';
  /** Where its lines lie: 0 at the start, 1 in the middle, 2 at the end. */
  textAlign = 0;

  horizontal = UNSIZED;
  vertical = UNSIZED;
  grow = 0;
  z = 0;
  hidden = false;
  /** Whether it has, or may have, children. */
  container = false;
  /** A view whose children are laid out as its parent's own. */
  transparent = false;

  /** Whether it, or something inside it, waits for layout. */
  queued = true;
  /** Whether it must itself be measured again. */
  unmeasured = true;
  /** Whether its children must be collected again. */
  uncollected = true;
  /** What it was last measured under: a size from the parent or `FREE`, and the space on offer. */
  givenWidth = FREE;
  givenHeight = FREE;
  offerWidth = 0;
  offerHeight = 0;
  natural: NaturalSize | undefined = undefined;
  /** Its place among its host's items, and the collection that last saw it. */
  index = 0;
  stamp = 0;

  constructor(entity: Entity) {
    this.entity = entity;
  }

  /** Whether it shows text or a surface. */
  get hasContent(): boolean {
    return this.plain !== undefined || this.shaped !== undefined || this.canvas !== undefined;
  }

  /** Whether it has nothing but its text and a background. */
  get bare(): boolean {
    return this.edges === NO_EDGES && this.link === '' && this.canvas === undefined && this.group === undefined;
  }

  /** Whether it is a view that was given no size, place or look of its own. */
  get loose(): boolean {
    const unsized =
      this.horizontal === UNSIZED && this.vertical === UNSIZED && this.grow === 0 && !this.floating && this.z === 0;
    const unstyled =
      this.fg === NO_COLOR && this.bg === NO_COLOR && (this.attrsOn | this.attrsOff) === 0 && this.link === '';
    return this.view !== undefined && unsized && unstyled && this.edges === NO_EDGES;
  }
}

/** The children of a box, as laid out and as last painted. */
export class Group {
  readonly box: Box;
  /** Where its children's 0, 0 was on screen, and the edges that they were clipped to, when it was last painted. */
  originX = 0;
  originY = 0;
  left = 0;
  top = 0;
  right = 0;
  bottom = 0;
  /** The style that its children inherit. */
  fg: Color = DEFAULT_COLOR;
  attrs = 0;
  link = '';
  /** How far the painter has got in `flow`, or -1 before it began, and in `visibleLayers`. */
  nextInFlow = 0;
  nextLayer = 0;

  row = false;
  gap = 0;
  /** Across the stack: 0 at the start, 1 in the middle, 2 at the end. */
  align = 0;
  justify = 'start';

  /** All children that take part, in tree order. */
  items: readonly Box[] = [];
  /** Those in the flow. Their positions rise, so the visible ones are found by bisection. */
  flow: readonly Box[] = [];
  /** Those that float or have a `z`, in painting order. */
  layers: readonly Box[] = [];
  /** Those of `layers` that lie inside it, unless `cullAgain` is set. */
  readonly visibleLayers: Box[] = [];
  cullAgain = true;
  /** The loose views among its children, in tree order. */
  views: readonly Box[] = [];
  /** The children that wait for layout. */
  readonly stale: Box[] = [];
  /** The only node that a view returned, which takes the view's size. */
  heir: Box | undefined = undefined;
  /** Whether its size depends on its floating children, as that of a view without one does. */
  hugsFloats = false;
  /** Whether it waits for alignment. */
  arranging = false;

  /** The scroll that shows, and the most that it can be, unless `extentStale` is set. */
  scrollX = 0;
  scrollY = 0;
  maxScrollX = 0;
  maxScrollY = 0;
  extentStale = true;
  /** Whether it is scrolled, asks to be, or has a handler to tell. */
  scrolls = false;
  scrolling = false;

  constructor(box: Box) {
    this.box = box;
  }
}
