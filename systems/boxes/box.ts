import { AUTO } from '../../components/length.ts';
import { type Color, NO_COLOR } from '../../src/core/color.ts';
import type { ShapedText } from '../../src/core/shaped-text.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { FigureLayer } from '../figures/figure-layer.ts';
import type { Extras } from './extras.ts';
import { Layers } from './layers.ts';
import { BoxLayout, GroupLayout, UNSIZED } from './layout-state.ts';
import { Look, Painted } from './look.ts';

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

/**
 * A node in the render world: its components, decoded when they change, `Placement` among them. What only layout
 * or only painting needs is in a part of its own. Every field is set here, so that all boxes have one shape.
 */
export class Box {
  readonly entity: Entity;
  readonly layout = new BoxLayout();
  readonly look = new Look();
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
  edges = NO_EDGES;
  group: Group | undefined = undefined;
  canvas: BoxCanvas | undefined = undefined;
  z = 0;
  /** Its children that have no box. */
  figures: FigureLayer | undefined = undefined;
  shaped: ShapedText | undefined = undefined;
  floating = false;
  view: BoxView | undefined = undefined;
  hidden = false;
  /** Whether it has, or may have, children. */
  container = false;
  /** A view whose children are laid out as its parent's own. */
  transparent = false;

  /** It rises in tree order among its host's children. Newcomers take fractions, so that the others keep theirs. */
  order = 0.5;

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
    return (
      this.layout.shrink > 0 ||
      (this.shaped !== undefined && this.layout.wrap !== 'none' && this.layout.horizontal.size === AUTO)
    );
  }

  /** Whether it has nothing but its text and a background. */
  get bare(): boolean {
    return (
      this.edges === NO_EDGES &&
      this.look.link === '' &&
      this.canvas === undefined &&
      this.group === undefined &&
      this.extras === undefined
    );
  }

  /** Whether it is a view that was given no size, place or look of its own. */
  get loose(): boolean {
    if (this.view === undefined) return false;
    const unsized =
      this.layout.horizontal === UNSIZED &&
      this.layout.vertical === UNSIZED &&
      this.layout.grow + this.layout.shrink === 0 &&
      !this.floating &&
      this.z === 0;
    return unsized && this.look.unstyled && this.edges === NO_EDGES && this.extras === undefined;
  }
}

/** An empty list that boxes share. */
export const NO_BOXES: readonly Box[] = [];

/** The children of a box, as laid out and as last painted. */
export class Group {
  readonly box: Box;
  readonly layout = new GroupLayout<Box>();
  painted = new Painted<Box>();
  /** The children in the flow, in tree order. Unless it is `scattered` their positions rise, so the visible ones are found by bisection. */
  flow: Box[] = [];
  scattered = false;
  /** Those that float or have a `z`, and while it is `scattered` those in the flow too. */
  layers: Layers<Box> | undefined = undefined;
  anchored: Box[] = [];
  /** The loose views among its children, in tree order. */
  views: readonly Box[] = [];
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
    if (!box.shrinks || (this.layout.shrinks && (this.layout.weighted || box.layout.shrink === 0))) return false;
    this.layout.shrinks = true;
    this.layout.weighted ||= box.layout.shrink > 0;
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
