import type { PaintPen } from '../../components/extensions.ts';
import type { Brush } from '../../src/core/brush.ts';
import { type ColorLike, NO_COLOR, toColor } from '../../src/core/color.ts';
import { type PointLike, Rect, type RectLike, toPoint } from '../../src/core/geometry.ts';
import { isPlain } from '../../src/core/graphemes.ts';
import { type Content, Runes, toContent } from '../../src/core/runes.ts';
import { ShapedText, SPACE } from '../../src/core/shaped-text.ts';
import { show } from '../../src/core/show.ts';
import { emptyPen, loadPen, type Pen, type StyleProps } from '../../src/core/style.ts';
import { Surface, toCell } from '../../src/core/surface.ts';
import type { World } from '../../src/ecs/world.ts';
import type { Box } from '../boxes/box.ts';
import type { Use } from '../boxes/extras.ts';
import type { Loan, SurfaceCopies } from './surface-copies.ts';

/** One call of a pen. With neither `text` nor `loan`, it fills with its background. */
interface Stroke {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;
  readonly style: Pen;
  readonly text: string | ShapedText | undefined;
  readonly repeats: boolean;
  readonly loan: Loan<Drawing> | undefined;
}

const NO_STROKES: Stroke[] = [];
const UNSTYLED = emptyPen();

/** What a painter drew for one entity. It is played back wherever that moves, so the painter need not run again. */
export class Drawing implements PaintPen {
  readonly box: Box;
  readonly use: Use;
  readonly world: World;
  width = 0;
  height = 0;

  private readonly copies: SurfaceCopies<Drawing>;
  private strokes: Stroke[] = NO_STROKES;
  private open = false;
  private followsVisible = false;
  private visibleX = 0;
  private visibleY = 0;
  private visibleWidth = 0;
  private visibleHeight = 0;

  constructor(box: Box, use: Use, world: World, copies: SurfaceCopies<Drawing>) {
    this.box = box;
    this.use = use;
    this.world = world;
    this.copies = copies;
  }

  get visible(): Rect {
    this.followsVisible = true;
    return new Rect(this.visibleX, this.visibleY, this.visibleWidth, this.visibleHeight);
  }

  write(position: PointLike, content: Content, style?: StyleProps): void {
    const { x, y } = toPoint(position);
    const text = typeof content === 'string' && isPlain(content) ? content : new ShapedText(toContent(content));
    const width = typeof text === 'string' ? text.length : text.width;
    const height = typeof text === 'string' ? 1 : text.lines.length;
    this.add(x, y, width, height, style === undefined ? UNSTYLED : loadPen(emptyPen(), style), text, false, undefined);
  }

  fill(rect: RectLike, paint: Runes | ColorLike): void {
    const { x, y, width, height } = Rect.from(rect);
    if (paint instanceof Runes) this.add(x, y, width, height, UNSTYLED, new ShapedText(paint), true, undefined);
    else
      this.add(
        x,
        y,
        width,
        height,
        { ...UNSTYLED, bg: toColor(paint, 'The fill, if it is not a rune(),') },
        undefined,
        true,
        undefined,
      );
  }

  blit(position: PointLike, source: Surface): void {
    if (!(source instanceof Surface)) throw new TypeError(`blit() got ${show(source)}. Give it a Surface.`);
    const { x, y } = toPoint(position);
    this.checkOpen();
    this.add(x, y, source.width, source.height, UNSTYLED, undefined, false, this.copies.take(source, this));
  }

  /** Whether it still holds in this size, with its top left at `x`, `y` under the brush's clip. */
  fits(brush: Brush, x: number, y: number, width: number, height: number): boolean {
    if (width !== this.width || height !== this.height) return false;
    if (!this.followsVisible) return true;
    const samePlace = brush.left - x === this.visibleX && brush.top - y === this.visibleY;
    return (
      samePlace && brush.right - brush.left === this.visibleWidth && brush.bottom - brush.top === this.visibleHeight
    );
  }

  /** Starts afresh, to be drawn on. */
  begin(brush: Brush, x: number, y: number, width: number, height: number): void {
    this.release();
    this.open = true;
    this.followsVisible = false;
    this.width = width;
    this.height = height;
    this.visibleX = brush.left - x;
    this.visibleY = brush.top - y;
    this.visibleWidth = brush.right - brush.left;
    this.visibleHeight = brush.bottom - brush.top;
  }

  end(): void {
    this.open = false;
  }

  release(): void {
    for (const { loan } of this.strokes) if (loan !== undefined) this.copies.giveBack(loan);
    this.strokes = NO_STROKES;
  }

  /** Draws it with its top left at `left`, `top`, over the style in the brush's pen. */
  play(brush: Brush, left: number, top: number): void {
    const { pen } = brush;
    const { fg, attrs, link } = pen;
    for (const { x, y, width, height, style, text, repeats, loan } of this.strokes) {
      const column = left + x;
      const row = top + y;
      if (row >= brush.bottom || row + height <= brush.top) continue;
      const blank = repeats && text === undefined;
      pen.fg = style.fg === NO_COLOR ? fg : style.fg;
      pen.bg = style.bg;
      pen.attrs = blank ? 0 : attrs | style.attrs;
      pen.link = blank ? '' : style.link || link;
      if (loan !== undefined) brush.blit(column, row, loan.copy.surface);
      else if (text === undefined) brush.fill(column, row, width, height, SPACE);
      else if (typeof text === 'string') brush.plain(column, row, text);
      else if (repeats) brush.tile(column, row, width, height, text);
      else for (let line = 0; line < height; line++) brush.line(column, row + line, text, text.lines[line]);
    }
    pen.fg = fg;
    pen.bg = NO_COLOR;
    pen.attrs = attrs;
    pen.link = link;
  }

  private add(
    x: number,
    y: number,
    width: number,
    height: number,
    style: Pen,
    text: Stroke['text'],
    repeats: boolean,
    loan: Loan<Drawing> | undefined,
  ): void {
    this.checkOpen();
    const stroke = {
      x: toCell(x),
      y: toCell(y),
      width: toCell(width),
      height: toCell(height),
      style,
      text,
      repeats,
      loan,
    };
    // Most draw once, and a list that is pushed to takes room for 17.
    if (this.strokes === NO_STROKES) this.strokes = [stroke];
    else this.strokes.push(stroke);
  }

  private checkOpen(): void {
    if (this.open) return;
    throw new Error(
      `The painter "${this.use.extension.component.name}" drew after it had returned. Change its component instead, and it runs again.`,
    );
  }
}
