import { Border, CanvasContent, Fill, Opacity, Style, TextContent } from '../../components/appearance.ts';
import { GridCell } from '../../components/grid.ts';
import { Focusable, Inert, Modal, OnScroll } from '../../components/input.ts';
import {
  Anchor,
  Hidden,
  Inset,
  Layer,
  Padding,
  Placement,
  Position,
  Scroll,
  Sizing,
  Stack,
  Zoom,
} from '../../components/layout.ts';
import { ViewContent } from '../../components/view.ts';
import type { AnyComponent } from '../../src/ecs/component.ts';

/** What changed about an entity, as bits. */
export const Changed = {
  position: 1,
  hidden: 2,
  sizing: 4,
  edges: 8,
  style: 16,
  text: 32,
  fill: 64,
  canvas: 128,
  stack: 256,
  scroll: 512,
  view: 1024,
  focus: 2048,
  move: 4096,
  depth: 8192,
  extras: 16_384,
  placement: 32_768,
  /** The values of a figure. */
  picture: 65_536,
  /** Something that decides whether a figure needs a box. */
  need: 131_072,
  everything: 262_143,
} as const;

/** The changes that a figure goes through all the time, none of which makes it need a box. */
export const MOTION = Changed.move | Changed.depth | Changed.picture;

/** The changes after which a box is painted again. */
export const REPAINTED =
  Changed.hidden |
  Changed.depth |
  Changed.extras |
  Changed.edges |
  Changed.style |
  Changed.text |
  Changed.fill |
  Changed.canvas;

/** The changes after which it is measured again. */
export const MEASURED = Changed.sizing | Changed.edges | Changed.text | Changed.canvas | Changed.stack;

/** The components that boxes cache, with the bits for a change to each, and those for a write if they differ. */
export const WATCHED: readonly (readonly [component: AnyComponent, bits: number, writeBits?: number])[] = [
  [Position, Changed.position, Changed.move],
  [Layer, Changed.depth],
  [Hidden, Changed.hidden],
  [Placement, Changed.hidden | Changed.placement, Changed.placement],
  [Opacity, Changed.extras],
  [Zoom, Changed.extras],
  [Inset, Changed.extras],
  [Anchor, Changed.extras],
  [GridCell, Changed.extras],
  [Sizing, Changed.sizing],
  [Padding, Changed.edges],
  [Border, Changed.edges],
  [Style, Changed.style],
  [TextContent, Changed.text],
  [Fill, Changed.fill],
  [CanvasContent, Changed.canvas],
  [Stack, Changed.stack],
  [Scroll, Changed.scroll],
  [OnScroll, Changed.scroll],
  [ViewContent, Changed.view],
  [Focusable, Changed.focus],
  [Modal, Changed.focus],
  [Inert, Changed.focus],
];
