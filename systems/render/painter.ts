import type { Display } from '../../src/app/display.ts';
import { Brush } from '../../src/core/brush.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import { lineWidth, type ShapedText, SPACE } from '../../src/core/shaped-text.ts';
import { Attribute } from '../../src/core/style.ts';
import type { Surface } from '../../src/core/surface.ts';
import type { Box, Group } from '../scene/box.ts';
import type { Scene } from '../scene/scene.ts';
import { pushChildren } from '../scene/screen-space.ts';
import { WorkList } from '../scene/work.ts';

/** Paints the stale cells of the screen, visiting only the boxes that touch them. */
export class Painter {
  private readonly scene: Scene;
  private readonly display: Display;
  private readonly stack = new WorkList<Box>();
  private surface: Surface;
  private brush: Brush;
  /** The columns that hold any stale cell. */
  private staleLeft = 0;
  private staleRight = 0;

  constructor(scene: Scene, display: Display) {
    this.scene = scene;
    this.display = display;
    this.surface = display.surface;
    this.brush = new Brush(display.surface, display.stale);
  }

  run(): void {
    const { scene, display, stack } = this;
    const { stale } = display;
    for (let watch = scene.drawnCanvases.pop(); watch !== undefined; watch = scene.drawnCanvases.pop())
      watch.flush(scene.work);
    if (stale.empty) return;
    if (this.surface !== display.surface) {
      this.surface = display.surface;
      this.brush = new Brush(display.surface, stale);
    }
    this.staleLeft = stale.width;
    this.staleRight = 0;
    for (let y = stale.top; y < stale.bottom; y++) {
      this.staleLeft = Math.min(this.staleLeft, stale.left[y]);
      this.staleRight = Math.max(this.staleRight, stale.right[y]);
    }
    display.erase(stale);
    for (let box: Box | undefined = scene.root; box !== undefined; box = stack.pop())
      if (box.host) this.paint(box, box.host);
    display.damage.merge(stale);
    stale.clear();
  }

  private paint(box: Box, host: Group): void {
    const { brush } = this;
    const { pen } = brush;
    const { width, height, plain } = box;
    const x = host.originX + box.x;
    const y = host.originY + box.y;
    const fg = box.fg === NO_COLOR ? host.fg : box.fg;
    const attrs = (host.attrs | box.attrsOn) & ~box.attrsOff;
    const link = box.link === '' ? host.link : box.link;
    // A sprite. Only boxes that touch the clip get here, so its one cell lies inside.
    if (width === 1 && height === 1 && plain?.length === 1 && link === '' && box.group === undefined && box.bare) {
      brush.cell(x, y, plain.charCodeAt(0), fg, box.bg, attrs);
      return;
    }
    brush.clip(
      Math.max(x, host.left),
      Math.max(y, host.top),
      Math.min(x + width, host.right),
      Math.min(y + height, host.bottom),
    );
    pen.fg = fg;
    pen.bg = box.bg;
    pen.attrs = attrs;
    pen.link = link;

    // A label or a sprite: its text covers it exactly, so one pass draws background and all.
    if (plain !== undefined && plain.length === width && height === 1 && box.bare) {
      brush.plain(x, y, plain);
    } else {
      this.paintBody(box, x, y);
    }
    const { group } = box;
    if (group !== undefined) {
      group.fg = fg;
      group.attrs = attrs;
      group.link = link;
      this.enter(group, host, x, y);
    }
  }

  /** Records where a group is on screen, and stacks up its children that touch stale cells. */
  private enter(group: Group, host: Group, x: number, y: number): void {
    const { width, height, edges } = group.box;
    const { stale } = this.display;
    const originX = x - group.scrollX;
    const originY = y - group.scrollY;
    group.originX = originX;
    group.originY = originY;
    group.left = Math.max(x + edges.border, host.left);
    group.top = Math.max(y + edges.border, host.top);
    group.right = Math.min(x + width - edges.border, host.right);
    group.bottom = Math.min(y + height - edges.border, host.bottom);
    const left = Math.max(group.left, this.staleLeft);
    const top = Math.max(group.top, stale.top);
    const right = Math.min(group.right, this.staleRight);
    const bottom = Math.min(group.bottom, stale.bottom);
    if (left < right && top < bottom)
      pushChildren(group, left - originX, top - originY, right - originX, bottom - originY, this.stack);
  }

  private paintBody(box: Box, x: number, y: number): void {
    const { brush } = this;
    const { pen } = brush;
    const { fg, attrs, link } = pen;
    const { width, height, edges, plain, shaped, canvas, fill } = box;
    // Underlines and links belong to text, not to the space around it.
    pen.attrs = attrs & Attribute.inverse;
    pen.link = '';
    if (box.bg !== NO_COLOR || box.attrsOn & Attribute.inverse) brush.fill(x, y, width, height, SPACE);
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
    if (canvas !== undefined) brush.blit(left, top, canvas.surface);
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
  return free > 0 ? (free * box.textAlign) >> 1 : 0;
}
