import { Brush } from './brush.ts';
import { CellGrid } from './cell-grid.ts';
import { type ColorLike, NO_COLOR, OWN_INK, OWN_PAPER, resolveRole, rgbOf, toColor } from './color.ts';
import { type PointLike, Rect, type RectLike, toPoint } from './geometry.ts';
import { isPlain } from './graphemes.ts';
import { type Content, Runes, toContent } from './runes.ts';
import { ShapedText, SPACE } from './shaped-text.ts';
import { show } from './show.ts';
import { loadPen, type StyleProps } from './style.ts';

/** Told the edges of each part of a surface that is drawn on. */
export type SurfaceWatcher = (left: number, top: number, right: number, bottom: number) => void;

const UNSTYLED: StyleProps = {};
const FAR = 2 ** 29;

/** A coordinate as a whole cell, within reach of 32-bit sums. */
export function toCell(value: number): number {
  return Math.max(-FAR, Math.min(FAR, Math.floor(value))) | 0;
}

/** A cell buffer to draw on. It starts transparent. Drawing is clipped to it, and fractions floor. */
export class Surface extends CellGrid {
  /** @internal */
  readonly watchers = new Set<SurfaceWatcher>();
  private readonly brush = new Brush(this);

  /** Draws text, which may have several lines. */
  write(position: PointLike, content: Content, style: StyleProps = UNSTYLED): void {
    const point = toPoint(position);
    const x = toCell(point.x);
    const y = toCell(point.y);
    loadPen(this.brush.pen, style);
    if (typeof content === 'string' && isPlain(content)) {
      this.brush.plain(x, y, content);
      this.report(x, y, content.length, 1);
      return;
    }
    const text = new ShapedText(toContent(content));
    for (const [row, line] of text.lines.entries()) this.brush.line(x, y + row, text, line);
    this.report(x, y, text.width, text.lines.length);
  }

  /** Fills a rectangle with a rune, or with a background colour. */
  fill(rect: RectLike, paint: Runes | ColorLike): void {
    const [x, y, width, height] = this.cellsOf(rect);
    if (paint instanceof Runes) {
      loadPen(this.brush.pen, UNSTYLED);
      this.brush.tile(x, y, width, height, new ShapedText(paint));
    } else {
      loadPen(this.brush.pen, { bg: toColor(paint, 'The fill, if it is not a rune(),') });
      this.brush.fill(x, y, width, height, SPACE);
    }
    this.report(x, y, width, height);
  }

  /** Draws another surface. Its transparent cells leave what lies beneath. */
  blit(position: PointLike, source: Surface): void {
    if (!(source instanceof Surface)) throw new TypeError(`blit() got ${show(source)}. Give it a Surface.`);
    if (source === this) throw new Error('A surface cannot be drawn onto itself. Draw it onto a second surface first.');
    const { x, y } = toPoint(position);
    loadPen(this.brush.pen, UNSTYLED);
    this.brush.blit(toCell(x), toCell(y), source);
    this.report(toCell(x), toCell(y), source.width, source.height);
  }

  /**
   * A colour as `0xRRGGBB`, for working out others. On the screen and in an effect, a role is that of the app's theme, and
   * `'default'` is the terminal's own text colour or background, as `part` says.
   */
  toRgb(color: ColorLike, part: 'fg' | 'bg'): number {
    const { roles } = this;
    return rgbOf(resolveRole(toColor(color), roles), roles[part === 'fg' ? OWN_INK : OWN_PAPER]);
  }

  /** Makes every cell transparent. */
  clear(): void {
    this.glyph.fill(0);
    this.fg.fill(NO_COLOR);
    this.bg.fill(NO_COLOR);
    this.attrs.fill(0);
    this.touch();
  }

  /** Reports direct writes to the planes, inside `rect` or anywhere, so that they reach the screen. */
  touch(rect?: RectLike): void {
    if (rect === undefined) this.report(0, 0, this.width, this.height);
    else this.report(...this.cellsOf(rect));
  }

  private cellsOf(rect: RectLike): [x: number, y: number, width: number, height: number] {
    const { x, y, width, height } = Rect.from(rect);
    return [toCell(x), toCell(y), toCell(width), toCell(height)];
  }

  private report(x: number, y: number, width: number, height: number): void {
    this.revision++;
    if (this.watchers.size > 0) for (const watcher of this.watchers) watcher(x, y, x + width, y + height);
  }
}
