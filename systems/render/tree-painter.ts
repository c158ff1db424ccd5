import { Brush, isTranslucent } from '../../src/core/brush.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import type { Damage } from '../../src/core/damage.ts';
import { lineWidth, type ShapedText, SPACE } from '../../src/core/shaped-text.ts';
import { Attribute } from '../../src/core/style.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { World } from '../../src/ecs/world.ts';
import { type Box, type Group, NO_BOXES } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Painted } from '../boxes/look.ts';
import { countBefore, type ScreenArea } from '../boxes/screen-space.ts';
import { Compositor } from './compositor.ts';
import { FigurePainter } from './figure-painter.ts';
import { Magnifier } from './magnifier.ts';
import type { PaintTarget } from './paint-target.ts';
import type { Paintings } from './paintings.ts';

/** What all painters of one world share. */
export interface PaintParts {
  readonly boxTree: BoxTree;
  readonly world: World;
  readonly paintings: Paintings;
  /** Told what each run of a user's effect read. */
  readonly onRun: (reads: Reads) => void;
}

/** Paints subtrees on the stale cells of a target, visiting only the boxes that touch them. */
export class TreePainter {
  protected readonly compositor: Compositor;
  protected readonly magnifier: Magnifier;
  /** Leaves out the entities for which it is false. */
  protected show: ((entity: Entity) => boolean) | undefined = undefined;
  private readonly target: PaintTarget;
  private readonly paintings: Paintings;
  private readonly figures: FigurePainter;
  private surface: Surface;
  private mask: Damage;
  private brush: Brush;
  /** The cells whose boxes are visited, and the columns that hold any: those that are stale, and those that were scrolled. */
  private visited: Damage;
  private visitedLeft = 0;
  private visitedRight = 0;

  constructor({ boxTree, world, paintings, onRun }: PaintParts, target: PaintTarget) {
    this.target = target;
    this.paintings = paintings;
    this.compositor = new Compositor(boxTree, world, target, onRun);
    this.magnifier = new Magnifier(boxTree, target);
    this.figures = new FigurePainter(boxTree.figures.loose.table, target);
    this.surface = target.surface;
    this.visited = this.mask = target.stale;
    this.brush = new Brush(target.surface, target.stale);
  }

  /** Comes before subtrees are painted. */
  protected begin(visited: Damage): void {
    const { surface, stale } = this.target;
    if (this.surface !== surface || this.mask !== stale) this.brush = new Brush(surface, stale);
    this.surface = surface;
    this.mask = stale;
    this.visited = visited;
    this.visitedLeft = stale.width;
    this.visitedRight = 0;
    for (let y = visited.top; y < visited.bottom; y++) {
      this.visitedLeft = Math.min(this.visitedLeft, visited.left[y]);
      this.visitedRight = Math.max(this.visitedRight, visited.right[y]);
    }
  }

  protected zoomOf({ extras }: Box): number {
    return extras?.zoom ?? 1;
  }

  /** The part of the target in which a box with `Inset` shows. */
  protected insetArea(_box: Box, { box: { width, height, edges }, painted, scrollX, scrollY }: Group): ScreenArea {
    const [x, y] = [painted.originX + scrollX, painted.originY + scrollY];
    return {
      left: Math.max(painted.left, x + edges.left),
      top: Math.max(painted.top, y + edges.top),
      right: Math.min(painted.right, x + width - edges.right),
      bottom: Math.min(painted.bottom, y + height - edges.bottom),
    };
  }

  /** The record to keep a group's place in. */
  protected enter(group: Group): Painted<Box> {
    return group.painted;
  }

  /** Comes after the subtree of a box that has children is painted. */
  protected leave(box: Box): void {
    this.finish(box);
  }

  protected paintSubtree(top: Box, host: Group): void {
    for (let group = this.paint(top, host); group !== undefined; ) {
      const inner = this.paintChildren(group);
      const { box }: Group = group;
      if (inner === undefined) this.leave(box);
      group = inner ?? (box === top ? undefined : box.host);
    }
  }

  /**
   * Paints the children that touch stale cells, by `z` and then in tree order. It stops at one that has children of its
   * own and returns their group, so that depth needs no stack.
   */
  private paintChildren(group: Group): Group | undefined {
    const { brush, visited, show } = this;
    const { flow, painted } = group;
    const { row } = group.layout;
    const { originX, originY } = painted;
    const left = Math.max(painted.left, this.visitedLeft) - originX;
    const top = Math.max(painted.top, visited.top) - originY;
    const right = Math.min(painted.right, this.visitedRight) - originX;
    const bottom = Math.min(painted.bottom, visited.bottom) - originY;
    if (left >= right || top >= bottom) return undefined;
    const { figures, edges } = group.box;
    if (painted.nextInFlow < 0) {
      painted.painting = group.layers?.touching(visited, originX, originY, top, bottom) ?? NO_BOXES;
      figures?.find(left - edges.border, top - edges.border, right - edges.border, bottom - edges.border, show);
    }
    const layers = painted.painting;
    const flowEnd = group.scattered ? 0 : countBefore(group, row ? right : bottom);
    const inherits = painted.link === '';
    let layer = painted.nextLayer;
    let next =
      painted.nextInFlow < 0 ? Math.max(0, countBefore(group, (row ? left : top) + 1) - 1) : painted.nextInFlow;
    while (next < flowEnd || layer < layers.length) {
      const fromFlow = next < flowEnd && (layer === layers.length || paintsAfter(layers[layer], flow[next]));
      const box = fromFlow ? flow[next++] : layers[layer++];
      const { x, y, width, height, plain } = box;
      if (x >= right || y >= bottom || x + width <= left || y + height <= top || (fromFlow && box.z !== 0)) continue;
      if (show !== undefined && !show(box.entity)) continue;
      if (figures !== undefined) this.figures.paint(brush, group, figures, box);
      // A label. They are many, and their text covers them exactly, so one pass draws background and all.
      const fg = box.look.fg === NO_COLOR ? painted.fg : box.look.fg;
      if (plain?.length === width && height === 1 && inherits && box.bare && !isTranslucent(fg, box.look.bg)) {
        const attrs = (painted.attrs | box.look.attrsOn) & ~box.look.attrsOff;
        const from = originX + Math.max(x, left);
        brush.label(
          originX + x,
          originY + y,
          plain,
          from,
          originX + Math.min(x + width, right),
          fg,
          box.look.bg,
          attrs,
        );
        continue;
      }
      const inner = this.paint(box, group);
      if (inner === undefined) continue;
      painted.nextInFlow = next;
      painted.nextLayer = layer;
      return inner;
    }
    if (figures !== undefined) this.figures.paint(brush, group, figures);
    return undefined;
  }

  /** Paints a box without its children. It returns their group, if it has one, with its place on screen recorded. */
  private paint(box: Box, host: Group): Group | undefined {
    const { brush } = this;
    const { pen } = brush;
    const { width, height, group, edges, extras } = box;
    if (extras?.opacity === 0) return undefined;
    const x = host.painted.originX + box.x;
    const y = host.painted.originY + box.y;
    const zoom = this.zoomOf(box);
    const area = extras?.inset ? this.insetArea(box, host) : host.painted;
    const { left, top, right, bottom } = zoom > 1 ? this.magnifier.begin(box, zoom, area) : area;
    brush.clip(Math.max(x, left), Math.max(y, top), Math.min(x + width, right), Math.min(y + height, bottom));
    pen.fg = box.look.fg === NO_COLOR ? host.painted.fg : box.look.fg;
    pen.bg = box.look.bg;
    pen.attrs = (host.painted.attrs | box.look.attrsOn) & ~box.look.attrsOff;
    pen.link = box.look.link === '' ? host.painted.link : box.look.link;
    if (group !== undefined) {
      const painted = this.enter(group);
      painted.fg = pen.fg;
      painted.attrs = pen.attrs;
      painted.link = pen.link;
      painted.originX = x - group.scrollX;
      painted.originY = y - group.scrollY;
      painted.left = Math.max(x + edges.border, left);
      painted.top = Math.max(y + edges.border, top);
      painted.right = Math.min(x + width - edges.border, right);
      painted.bottom = Math.min(y + height - edges.border, bottom);
      painted.nextInFlow = -1;
      painted.nextLayer = 0;
    }
    if (extras?.composited) this.compositor.begin(box, brush, x, y);
    this.paintBody(box, x, y);
    if (group === undefined) this.finish(box);
    return group;
  }

  private finish(box: Box): void {
    if (box.extras !== undefined) this.compositor.end(box, box.extras);
    this.magnifier.end(box);
  }

  private paintBody(box: Box, x: number, y: number): void {
    const { brush } = this;
    const { pen } = brush;
    const { fg, attrs, link } = pen;
    const { width, height, edges, plain, shaped, canvas, extras } = box;
    const { fill } = box.look;
    // Underlines and links belong to text, not to the space around it.
    pen.attrs = attrs & Attribute.inverse;
    pen.link = '';
    if (box.look.bg !== NO_COLOR || box.look.attrsOn & Attribute.inverse) brush.fill(x, y, width, height, SPACE);
    pen.bg = NO_COLOR;
    if (edges.border === 1) {
      this.paintBorder(box, x, y, attrs);
      brush.clip(
        Math.max(brush.left, x + 1),
        Math.max(brush.top, y + 1),
        Math.min(brush.right, x + width - 1),
        Math.min(brush.bottom, y + height - 1),
      );
    }
    pen.fg = fg;
    pen.attrs = attrs;
    pen.link = link;
    const left = x + edges.left;
    const top = y + edges.top;
    const innerWidth = width - edges.left - edges.right;
    if (fill !== undefined) brush.tile(left, top, innerWidth, height - edges.top - edges.bottom, fill);
    if (canvas !== undefined && extras?.size === undefined) brush.blit(left, top, canvas.show());
    if (extras !== undefined) this.paintings.paint(brush, box, extras.painters, left, top);
    if (plain !== undefined) brush.plain(left + indent(box, innerWidth - plain.length), top, plain);
    if (shaped !== undefined) this.paintLines(box, shaped, left, top, innerWidth);
  }

  private paintLines(box: Box, text: ShapedText, x: number, y: number, width: number): void {
    const { brush } = this;
    const { stale } = this.target;
    const end = Math.min(text.lines.length, brush.bottom - y, stale.bottom - y);
    for (let row = Math.max(0, brush.top - y, stale.top - y); row < end; row++) {
      const line = text.lines[row];
      // The rows of a paragraph that reads from the right start one under another.
      const flush =
        box.look.textAlign === 0 && line.order?.direction === 'rtl' && !this.target.surface.keepsLogicalOrder;
      const lead = flush
        ? Math.max(0, Math.min(width, text.width) - lineWidth(line))
        : indent(box, width - lineWidth(line));
      brush.line(x + lead, y + row, text, line);
    }
  }

  private paintBorder({ width, height, edges }: Box, x: number, y: number, attrs: number): void {
    const { brush } = this;
    const { pen } = brush;
    const { lines, color, title } = edges;
    const { fg } = pen;
    const right = x + width - 1;
    const bottom = y + height - 1;
    pen.attrs = attrs & (Attribute.inverse | Attribute.dim | Attribute.bold);
    if (color !== NO_COLOR) pen.fg = color;
    brush.fill(x, y, 1, 1, lines.charCodeAt(0));
    brush.fill(right, y, 1, 1, lines.charCodeAt(1));
    brush.fill(right, bottom, 1, 1, lines.charCodeAt(2));
    brush.fill(x, bottom, 1, 1, lines.charCodeAt(3));
    brush.fill(x + 1, y, width - 2, 1, lines.charCodeAt(4));
    brush.fill(x + 1, bottom, width - 2, 1, lines.charCodeAt(4));
    brush.fill(x, y + 1, 1, height - 2, lines.charCodeAt(5));
    brush.fill(right, y + 1, 1, height - 2, lines.charCodeAt(5));
    if (title === undefined || width < 5) return;
    title.wrap('ellipsis', width - 4);
    pen.fg = fg;
    brush.fill(x + 1, y, lineWidth(title.lines[0]) + 2, 1, SPACE);
    brush.line(x + 2, y, title, title.lines[0]);
  }
}

function indent(box: Box, free: number): number {
  return free > 0 ? (free * box.look.textAlign) >> 1 : 0;
}

/** Whether a box that floats or has a `z` lies over one in the flow. */
function paintsAfter(layer: Box, inFlow: Box): boolean {
  return layer.z > 0 || (layer.z === 0 && layer.order > inFlow.order);
}
