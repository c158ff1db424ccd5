import { AUTO } from '../../components/length.ts';
import { type Color, DEFAULT_COLOR, NO_COLOR } from '../../src/core/color.ts';
import type { ShapedText, Wrap } from '../../src/core/shaped-text.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { FigureLayer } from '../figures/figure-layer.ts';
import type { Extras } from './extras.ts';
import { Layers } from './layers.ts';

/** The part that a box takes in its host: none yet, in the flow, floating, anchored, or as a view that is looked through. */
export const OUTSIDE = 0;
/** See `OUTSIDE`. */
export const FLOW = 1;
/** See `OUTSIDE`. */
export const FLOAT = 2;
/** See `OUTSIDE`. */
export const ANCHORED = 3;
/** See `OUTSIDE`. */
export const VIEW = 4;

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
  readonly name: string;
  /** Runs it at this size, unless nothing that it used has changed. */
  refresh(width: number, height: number): void;
}

/** A surface on show. */
export interface BoxCanvas {
  readonly surface: Surface;
  /** Its surface, which is watched from now on. */
  show(): Surface;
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

/** The size that a box took under some limits. */
export interface Measure {
  readonly givenWidth: number;
  readonly givenHeight: number;
  readonly offerWidth: number;
  readonly offerHeight: number;
  readonly width: number;
  readonly height: number;
}

/**
 * The built-in systems' cache of one entity: its components, decoded when they change, `Placement` among them,
 * and the results of the last frame. Every field is set here, so that all boxes have one shape.
 */
export class Box {
  readonly entity: Entity;
  /** The group that lays it out, or none while it is hidden. Transparent views are skipped. */
  host: Group | undefined = undefined;
  role = OUTSIDE;
  /** Its `Placement`. Only `Placements` writes these. */
  x = 0;
  y = 0;
  width = 0;
  height = 0;
  /** Whether `x` and `y` hold in this host. */
  placed = false;
  /** Its place in its host's `layers`, or -1. */
  slot = -1;
  extras: Extras | undefined = undefined;

  /** Text that is one line of ASCII, which needs no shaping. */
  plain: string | undefined = undefined;
  fg: Color = NO_COLOR;
  bg: Color = NO_COLOR;
  attrsOn = 0;
  attrsOff = 0;
  link = '';
  edges = NO_EDGES;
  group: Group | undefined = undefined;
  canvas: BoxCanvas | undefined = undefined;
  z = 0;
  /** Its children that have no box. */
  figures: FigureLayer | undefined = undefined;
  shaped: ShapedText | undefined = undefined;
  fill: ShapedText | undefined = undefined;
  floating = false;
  view: BoxView | undefined = undefined;
  wrap: Wrap = 'none';
  /** Where its lines lie: 0 at the start, 1 in the middle, 2 at the end. */
  textAlign = 0;

  horizontal = UNSIZED;
  vertical = UNSIZED;
  grow = 0;
  shrink = 0;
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
  /** The sizes that its host has asked of it. They hold while `measured` is set. */
  measures: Measure[] | undefined = undefined;
  measured = false;
  /** Whether a system wrote its size, which layout then cannot take for its own. */
  overridden = false;
  /** It rises in tree order among its host's children. Newcomers take fractions, so that the others keep theirs. */
  order = 0.5;
  /** The collection that last saw it. */
  stamp = 0;

  constructor(entity: Entity) {
    this.entity = entity;
  }

  /** Whether it shows text or a surface. */
  get hasContent(): boolean {
    return (
      this.plain !== undefined ||
      this.shaped !== undefined ||
      this.canvas !== undefined ||
      this.extras?.size !== undefined
    );
  }

  /** Whether it may give up space in a stack. Text that wraps does in a row, unless it has a width. */
  get shrinks(): boolean {
    return this.shrink > 0 || (this.shaped !== undefined && this.wrap !== 'none' && this.horizontal.size === AUTO);
  }

  /** Whether it has nothing but its text and a background. */
  get bare(): boolean {
    return (
      this.edges === NO_EDGES &&
      this.link === '' &&
      this.canvas === undefined &&
      this.group === undefined &&
      this.extras === undefined
    );
  }

  /** Whether it is a view that was given no size, place or look of its own. */
  get loose(): boolean {
    if (this.view === undefined) return false;
    const unsized =
      this.horizontal === UNSIZED &&
      this.vertical === UNSIZED &&
      this.grow + this.shrink === 0 &&
      !this.floating &&
      this.z === 0;
    const unstyled =
      this.fg === NO_COLOR && this.bg === NO_COLOR && (this.attrsOn | this.attrsOff) === 0 && this.link === '';
    return unsized && unstyled && this.edges === NO_EDGES && this.extras === undefined;
  }
}

/** An empty list that boxes share. */
export const NO_BOXES: readonly Box[] = [];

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
  /** The render for which all of its cells are known to be stale. */
  staleIn = 0;
  /** The style that its children inherit. */
  fg: Color = DEFAULT_COLOR;
  attrs = 0;
  link = '';
  /** How far the painter has got in `flow`, or -1 before it began, and in the layers that it found. */
  nextInFlow = 0;
  nextLayer = 0;
  painting: readonly Box[] = NO_BOXES;

  row = false;
  gap = 0;
  /** Across the stack: 0 at the start, 1 in the middle, 2 at the end. */
  align = 0;
  justify = 'start';
  wraps = false;
  /** The lines that layout wrapped its flow into, while the sizes are layout's own. */
  lines: readonly (readonly Box[])[] | undefined = undefined;
  /** Whether a child in the flow may shrink in a row, and whether one has a `shrink` of its own. */
  shrinks = false;
  weighted = false;
  /** Whether its last layout asked children for their sizes before it gave them theirs. */
  adaptive = false;
  /** Whether a user's layout places its flow. */
  laidOutByUser = false;

  /** The children in the flow, in tree order. Unless it is `scattered` their positions rise, so the visible ones are found by bisection. */
  flow: Box[] = [];
  scattered = false;
  /** Those that float or have a `z`, and while it is `scattered` those in the flow too. */
  layers: Layers<Box> | undefined = undefined;
  anchored: Box[] = [];
  /** The boxes that may have become its children since its last layout. */
  readonly arrivals: Box[] = [];
  /** The loose views among its children, in tree order. */
  views: readonly Box[] = [];
  /** The children that wait for layout. */
  readonly stale: Box[] = [];
  /** The only node that a view returned, which takes the view's size. */
  heir: Box | undefined = undefined;
  /** Whether its size depends on its floating children, as that of a view without one does. */
  hugsFloats = false;
  /** How many of the flow were measured, and their extent along and across it, if more can be added to that. Else -1. */
  measuredFlow = -1;
  used = 0;
  thickest = 0;
  /** The first of the flow that waits for alignment, or -1. From 0, the floating children wait too. */
  arrangeFrom = -1;

  /** The scroll that shows. */
  scrollX = 0;
  scrollY = 0;
  /** How far its children reach, with its own edge beyond them, unless `extentStale` is set. */
  reachX = 0;
  reachY = 0;
  extentStale = true;
  /** Whether it is scrolled, asks to be, or has a handler to tell. */
  scrolls = false;
  scrolling = false;

  constructor(box: Box) {
    this.box = box;
  }

  /** About how many children it has. */
  get size(): number {
    return this.flow.length + (this.layers?.size ?? 0);
  }

  /** The children that float, in painting order. */
  floats(): readonly Box[] {
    const all = this.layers?.all() ?? NO_BOXES;
    return this.flow.length === 0 || all.length === 0 ? all : all.filter((box) => box.role === FLOAT);
  }

  /** All of its children, and its loose views. One that draws is listed twice. */
  members(): Box[] {
    return [...this.flow, ...this.floats(), ...this.anchored, ...this.views];
  }

  /** Notes a child in the flow that may shrink, and returns whether that is news. */
  noteShrinker(box: Box): boolean {
    if (!box.shrinks || (this.shrinks && (this.weighted || box.shrink === 0))) return false;
    this.shrinks = true;
    this.weighted ||= box.shrink > 0;
    return true;
  }

  layer(box: Box): void {
    this.layers ??= new Layers();
    this.layers.add(box);
  }

  /** Says whether the flow may lie anywhere, or in a line. */
  scatter(scattered: boolean): void {
    if (scattered === this.scattered) return;
    this.scattered = scattered;
    for (const box of this.flow) {
      if (box.host !== this || box.role !== FLOW) continue;
      if (box.slot < 0 && scattered) this.layer(box);
      else if (box.slot >= 0 && !scattered && box.z === 0) this.layers?.remove(box);
    }
  }

  /** Widens the extent to a child. */
  extendTo(child: Box): void {
    const { edges } = this.box;
    this.reachX = Math.max(this.reachX, child.x + child.width + (child.floating ? edges.border : edges.right));
    this.reachY = Math.max(this.reachY, child.y + child.height + (child.floating ? edges.border : edges.bottom));
  }

  /** Whether a floating child may be what makes it scroll as far as it does. */
  reaches(child: Box): boolean {
    const { border } = this.box.edges;
    return child.x + child.width + border >= this.reachX || child.y + child.height + border >= this.reachY;
  }
}
