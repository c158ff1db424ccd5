import type { Display } from '../../src/app/display.ts';
import { Brush, isTranslucent } from '../../src/core/brush.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import type { Damage } from '../../src/core/damage.ts';
import { lineWidth, type ShapedText, SPACE } from '../../src/core/shaped-text.ts';
import { Attribute } from '../../src/core/style.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Reads } from '../../src/ecs/reads.ts';
import type { World } from '../../src/ecs/world.ts';
import { type Box, type Group, NO_BOXES } from '../boxes/box.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { Extras } from '../boxes/extras.ts';
import { countBefore } from '../boxes/screen-space.ts';
import { restage, type Stage } from './anchor-stages.ts';
import { Compositor } from './compositor.ts';
import { FigurePainter } from './figure-painter.ts';
import { Magnifier } from './magnifier.ts';
import { Paintings } from './paintings.ts';
import { copyScrolled } from './scroll-copy.ts';

/** Paints the stale cells of the screen, visiting only the boxes that touch them. */
export class Painter {
  private readonly boxTree: BoxTree;
  private readonly display: Display;
  private readonly paintings: Paintings;
  private readonly compositor: Compositor;
  private readonly magnifier: Magnifier;
  private readonly figures: FigurePainter;
  private stages: readonly Stage[] = [];
  private surface: Surface;
  private brush: Brush;
  /** The cells whose boxes are visited, and the columns that hold any: those that are stale, and those that were scrolled. */
  private visited: Damage;
  private visitedLeft = 0;
  private visitedRight = 0;

  /** `onRun` is told what each run of a user's painter or effect read. */
  constructor(boxTree: BoxTree, world: World, display: Display, onRun: (reads: Reads) => void) {
    this.paintings = new Paintings(boxTree, world, onRun);
    this.compositor = new Compositor(boxTree, world, display, onRun);
    this.magnifier = new Magnifier(boxTree, display);
    this.figures = new FigurePainter(boxTree.figures.loose.table, display);
    this.boxTree = boxTree;
    this.display = display;
    this.surface = display.surface;
    this.visited = display.stale;
    this.brush = new Brush(display.surface, display.stale);
  }

  run(): void {
    const { boxTree, display, compositor } = this;
    const { stale } = display;
    boxTree.flushCanvases();
    if (boxTree.extensions.readingPainters.size > 0) this.paintings.poll();
    if (boxTree.membership.anchored.size + this.stages.length > 0) this.stages = restage(boxTree, this.stages, stale);
    const copied = boxTree.chores.scrolled !== undefined && copyScrolled(boxTree, display);
    if (boxTree.extensions.withEffects.size + boxTree.zoomed.size > 0 || this.magnifier.wasUsed)
      compositor.widenStale(this.magnifier.windows());
    if (stale.empty) return;
    // A group must learn where it now lies, even if none of it is painted.
    if (copied) display.damage.merge(stale);
    this.visited = copied ? display.damage : stale;
    const { idEpoch } = display.surface;
    compositor.used = boxTree.zoomed.size > 0;
    this.paintStale();
    // Ids were freed in mid-paint, and the cells that the compositor had set aside may have held some.
    if (compositor.used && idEpoch !== display.surface.idEpoch) {
      stale.addAll();
      this.visited = stale;
      this.paintStale();
    }
    display.damage.merge(stale);
    stale.clear();
    boxTree.chores.renders++;
  }

  private paintStale(): void {
    const { boxTree, display, visited } = this;
    const { stale } = display;
    if (this.surface !== display.surface) {
      this.surface = display.surface;
      this.brush = new Brush(display.surface, stale);
    }
    this.visitedLeft = stale.width;
    this.visitedRight = 0;
    for (let y = visited.top; y < visited.bottom; y++) {
      this.visitedLeft = Math.min(this.visitedLeft, visited.left[y]);
      this.visitedRight = Math.max(this.visitedRight, visited.right[y]);
    }
    display.erase(stale);
    this.paintSubtree(boxTree.root, boxTree.screen);
  }

  private paintAnchored(after: Box): void {
    for (const stage of this.stages) if (stage.after === after) this.paintSubtree(stage.box, stage.host);
  }

  private paintSubtree(top: Box, host: Group): void {
    const { root } = this.boxTree;
    for (let group = this.paint(top, host); group !== undefined; ) {
      const inner = this.paintChildren(group);
      const { box }: Group = group;
      if (inner === undefined) {
        // What is anchored lies above everything, but under an effect on the whole screen.
        if (box === root) this.paintAnchored(box);
        if (box.extras !== undefined) this.finish(box, box.extras);
        if (box.host === root.group) this.paintAnchored(box);
      }
      group = inner ?? (box === top ? undefined : box.host);
    }
  }

  /**
   * Paints the children that touch stale cells, by `z` and then in tree order. It stops at one that has children of its
   * own and returns their group, so that depth needs no stack.
   */
  private paintChildren(group: Group): Group | undefined {
    const { brush, visited } = this;
    const { flow } = group;
    const { row } = group.layout;
    const { originX, originY } = group.painted;
    const left = Math.max(group.painted.left, this.visitedLeft) - originX;
    const top = Math.max(group.painted.top, visited.top) - originY;
    const right = Math.min(group.painted.right, this.visitedRight) - originX;
    const bottom = Math.min(group.painted.bottom, visited.bottom) - originY;
    if (left >= right || top >= bottom) return undefined;
    const { figures, edges } = group.box;
    if (group.painted.nextInFlow < 0) {
      group.painted.painting = group.layers?.touching(visited, originX, originY, top, bottom) ?? NO_BOXES;
      figures?.find(left - edges.border, top - edges.border, right - edges.border, bottom - edges.border);
    }
    const layers = group.painted.painting;
    const flowEnd = group.scattered ? 0 : countBefore(group, row ? right : bottom);
    const inherits = group.painted.link === '';
    let layer = group.painted.nextLayer;
    let next =
      group.painted.nextInFlow < 0
        ? Math.max(0, countBefore(group, (row ? left : top) + 1) - 1)
        : group.painted.nextInFlow;
    while (next < flowEnd || layer < layers.length) {
      const fromFlow = next < flowEnd && (layer === layers.length || paintsAfter(layers[layer], flow[next]));
      const box = fromFlow ? flow[next++] : layers[layer++];
      const { x, y, width, height, plain } = box;
      if (x >= right || y >= bottom || x + width <= left || y + height <= top || (fromFlow && box.z !== 0)) continue;
      if (figures !== undefined) this.figures.paint(brush, group, figures, box);
      // A label. They are many, and their text covers them exactly, so one pass draws background and all.
      const fg = box.look.fg === NO_COLOR ? group.painted.fg : box.look.fg;
      if (plain?.length === width && height === 1 && inherits && box.bare && !isTranslucent(fg, box.look.bg)) {
        const attrs = (group.painted.attrs | box.look.attrsOn) & ~box.look.attrsOff;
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
      group.painted.nextInFlow = next;
      group.painted.nextLayer = layer;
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
    const { right, bottom } =
      extras && extras.zoom > 1 ? this.magnifier.begin(box, extras.zoom, host.painted) : host.painted;
    brush.clip(
      Math.max(x, host.painted.left),
      Math.max(y, host.painted.top),
      Math.min(x + width, right),
      Math.min(y + height, bottom),
    );
    pen.fg = box.look.fg === NO_COLOR ? host.painted.fg : box.look.fg;
    pen.bg = box.look.bg;
    pen.attrs = (host.painted.attrs | box.look.attrsOn) & ~box.look.attrsOff;
    pen.link = box.look.link === '' ? host.painted.link : box.look.link;
    if (group !== undefined) {
      group.painted.fg = pen.fg;
      group.painted.attrs = pen.attrs;
      group.painted.link = pen.link;
      group.painted.originX = x - group.scrollX;
      group.painted.originY = y - group.scrollY;
      group.painted.left = Math.max(x + edges.border, host.painted.left);
      group.painted.top = Math.max(y + edges.border, host.painted.top);
      group.painted.right = Math.min(x + width - edges.border, right);
      group.painted.bottom = Math.min(y + height - edges.border, bottom);
      group.painted.nextInFlow = -1;
      group.painted.nextLayer = 0;
    }
    if (extras?.composited) this.compositor.begin(box, brush, x, y);
    this.paintBody(box, x, y);
    if (extras !== undefined && group === undefined) this.finish(box, extras);
    return group;
  }

  private finish(box: Box, extras: Extras): void {
    this.compositor.end(box, extras);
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
    const { stale } = this.display;
    const end = Math.min(text.lines.length, brush.bottom - y, stale.bottom - y);
    for (let row = Math.max(0, brush.top - y, stale.top - y); row < end; row++) {
      const line = text.lines[row];
      brush.line(x + indent(box, width - lineWidth(line)), y + row, text, line);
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
