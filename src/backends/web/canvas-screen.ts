import type { Frame } from '../../core/backend.ts';
import type { CellGrid } from '../../core/cell-grid.ts';
import type { Point } from '../../core/geometry.ts';
import type { ShownPicture } from '../../core/shown-picture.ts';
import { CellPainter, type DefaultColors } from './cell-painter.ts';
import { create, cssColor, overCells } from './dom.ts';
import { Glyphs } from './glyphs.ts';
import type { PictureLayer } from './picture-layer.ts';
import { ScreenText } from './screen-text.ts';
import { CellSelection } from './selection.ts';

/** How a screen looks. */
export interface Look extends DefaultColors {
  readonly fontSize: number;
  readonly fontFamily: string;
}

/** The size while the container has none, as inside something hidden. */
const USUAL_SIZE = { width: 80, height: 24 };
/** In device pixels. */
const LEAST_FONT = 4;
const FONT_STEP = 0.25;
const CURSORS = { default: '', block: '', underline: 'inset(88% 0 0 0)', bar: 'inset(0 80% 0 0)' };

/** An app's elements in the page: the canvas, and what lies over it. */
export class CanvasScreen {
  readonly container: HTMLElement;
  readonly field: HTMLTextAreaElement;
  readonly selection: CellSelection;
  readonly text: ScreenText;
  /** The cells that fit. */
  size = USUAL_SIZE;
  /** The cells that show. */
  grid: CellGrid | undefined = undefined;

  /** The size of a cell in CSS pixels. */
  cell: Point = { x: 1, y: 1 };
  /** The font shrinks until so many cells fit. */
  least = { width: 0, height: 0 };
  /** Called when the container has been given another size. */
  onRoom: () => void = () => {};

  private readonly look: Look;
  private readonly context: CanvasRenderingContext2D;
  private readonly cursor: HTMLElement;
  private glyphs: Glyphs;
  private ratio = devicePixelRatio;
  /** In device pixels. */
  private fontSize: number;
  private painter: CellPainter | undefined = undefined;
  private pictures: readonly ShownPicture[] = [];
  private pictureLayer: PictureLayer | 'loading' | undefined = undefined;
  private cursorShown: string | undefined = undefined;

  constructor(parent: HTMLElement | undefined, look: Look) {
    this.look = look;
    this.fontSize = look.fontSize * this.ratio;
    const place = parent ? 'position:relative;width:100%;height:100%' : 'position:fixed;inset:0';
    const colors = `background:${cssColor(look.bg)};color:${cssColor(look.fg)}`;
    this.container = create('div', `${place};overflow:hidden;overflow:clip;${colors}`, parent ?? document.body);
    const { container } = this;
    container.setAttribute('data-runeframe', '');
    const canvas = create(
      'canvas',
      'position:absolute;left:0;top:0;max-width:none;image-rendering:pixelated',
      container,
    );
    canvas.ariaHidden = 'true';
    canvas.addEventListener('contextrestored', () => this.painter?.restore());
    this.glyphs = this.measureFont();
    this.context = canvas.getContext('2d') as CanvasRenderingContext2D;
    this.text = new ScreenText(container);
    this.selection = new CellSelection(container);
    this.cursor = create('div', 'display:none', container);
    const bare =
      'margin:0;padding:0;border:0;outline:0;resize:none;overflow:hidden;white-space:pre;pointer-events:none';
    this.field = create('textarea', `${overCells(0, 0)}${bare};opacity:0;${colors}`, container);
    // A phone zooms in on a field whose text is under 16 pixels.
    this.field.style.font = `${Math.max(16, look.fontSize)}px ${look.fontFamily}`;
    Object.assign(this.field, { ariaLabel: 'Keyboard input', autocapitalize: 'off', spellcheck: false });
    this.field.setAttribute('autocorrect', 'off');
    this.field.onfocus = () => container.style.setProperty('--cursor', '1');
    this.field.onblur = () => container.style.removeProperty('--cursor');
    if (container.clientHeight === 0 && parent?.clientWidth) {
      container.style.minHeight = `calc(${USUAL_SIZE.height}*var(--cell-height) + 1px)`;
    }
    this.fit();
  }

  focus(): void {
    this.field.focus({ preventScroll: true });
  }

  /** Measures again, after a change of the container, the pixel ratio or the font. It says whether `size` changed. */
  fit(newFont = false): boolean {
    const { clientWidth, clientHeight } = this.container;
    const fontSize = this.fittingFont(clientWidth * devicePixelRatio, clientHeight * devicePixelRatio);
    if (newFont || this.ratio !== devicePixelRatio || fontSize !== this.fontSize) {
      this.ratio = devicePixelRatio;
      this.fontSize = fontSize;
      this.glyphs = this.measureFont();
      this.painter = undefined;
    }
    if (clientWidth === 0 || clientHeight === 0) return false;
    const width = Math.max(1, Math.floor((clientWidth * this.ratio) / this.glyphs.width));
    const height = Math.max(1, Math.floor((clientHeight * this.ratio) / this.glyphs.height));
    if (width === this.size.width && height === this.size.height) return false;
    this.size = { width, height };
    this.selection.clear();
    return true;
  }

  /** The cell under the pointer, or the nearest one. */
  cellAt({ clientX, clientY }: MouseEvent): Point {
    const box = this.context.canvas.getBoundingClientRect();
    const { width, height } = this.grid ?? this.size;
    const cell = (share: number, cells: number): number =>
      Math.max(0, Math.min(cells - 1, Math.floor(share * cells) || 0));
    return { x: cell((clientX - box.left) / box.width, width), y: cell((clientY - box.top) / box.height, height) };
  }

  /** Shows a frame, and returns the number of cells that changed. */
  present({ surface, damage, redraw, cursor, pictures = [] }: Frame): number {
    let { painter } = this;
    const whole = redraw || !painter || surface !== this.grid;
    if (painter?.columns !== surface.width || painter.rows !== surface.height) {
      painter = this.painter = new CellPainter(this.context, this.glyphs, this.look, surface);
      const { canvas } = this.context;
      canvas.style.width = `${canvas.width / this.ratio}px`;
      canvas.style.height = `${canvas.height / this.ratio}px`;
    }
    this.grid = surface;
    const changed = painter.paint(surface, whole ? undefined : damage);
    if (whole || !damage.empty) this.text.update(surface, whole ? undefined : damage);
    this.placeCursor(cursor);
    this.showPictures(pictures);
    return changed;
  }

  private showPictures(pictures: readonly ShownPicture[]): void {
    this.pictures = pictures;
    if (typeof this.pictureLayer === 'object') this.pictureLayer.show(pictures, this.glyphs);
    if (pictures.length === 0 || this.pictureLayer !== undefined) return;
    this.pictureLayer = 'loading';
    const start = ({ PictureLayer }: typeof import('./picture-layer.ts')): void => {
      this.pictureLayer = new PictureLayer(this.context.canvas, this.look.bg);
      this.showPictures(this.pictures);
    };
    // A page that has gone offline keeps its blocks.
    import('./picture-layer.ts').then(start, console.warn);
  }

  placeCursor(cursor: Frame['cursor']): void {
    const style = cursor
      ? `${overCells(cursor.x, cursor.y)}clip-path:${CURSORS[cursor.shape]};background:#fff;mix-blend-mode:difference;pointer-events:none;opacity:var(--cursor,.3)`
      : 'display:none';
    if (style === this.cursorShown) return;
    this.cursorShown = style;
    this.cursor.style.cssText = style;
    // An input method opens at the field, and a phone shows its keyboard only while there is a cursor.
    Object.assign(this.field.style, { left: this.cursor.style.left || '0', top: this.cursor.style.top || '0' });
    this.field.inputMode = cursor ? 'text' : 'none';
  }

  /** The largest font, up to that of the look, with which `least` fits in so many device pixels. */
  private fittingFont(width: number, height: number): number {
    const { least, look } = this;
    let [small, large] = [LEAST_FONT, look.fontSize * devicePixelRatio];
    const fits = (size: number): boolean => {
      const cell = new Glyphs(size, look.fontFamily);
      return cell.width * least.width <= width && cell.height * least.height <= height;
    };
    if (least.width + least.height === 0 || width * height === 0 || fits(large)) return large;
    while (large - small > FONT_STEP) {
      const middle = (small + large) / 2;
      if (fits(middle)) small = middle;
      else large = middle;
    }
    return small;
  }

  private measureFont(): Glyphs {
    const glyphs = new Glyphs(this.fontSize, this.look.fontFamily);
    this.cell = { x: glyphs.width / this.ratio, y: glyphs.height / this.ratio };
    this.container.style.setProperty('--cell-width', `${glyphs.width / this.ratio}px`);
    this.container.style.setProperty('--cell-height', `${glyphs.height / this.ratio}px`);
    return glyphs;
  }
}
