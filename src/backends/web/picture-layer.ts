import { rgbOf } from '../../core/color.ts';
import type { ShownPicture } from '../../core/shown-picture.ts';
import { type CellSize, fitted, lookOf, rectanglesOf, sameNumbers } from '../pictures/geometry.ts';
import { cssColor } from './dom.ts';

function contextOf(width: number, height: number): CanvasRenderingContext2D {
  return Object.assign(document.createElement('canvas'), { width, height }).getContext(
    '2d',
  ) as CanvasRenderingContext2D;
}

/** A picture in the pixels that it takes on the screen. */
function scaled(picture: ShownPicture, cell: CellSize): HTMLCanvasElement {
  const { image, filter } = picture;
  const { part, place } = fitted(picture, cell);
  const source = contextOf(image.width, image.height);
  const pixels = new ImageData(image.width, image.height);
  pixels.data.set(image.data);
  source.putImageData(pixels, 0, 0);
  const context = contextOf(place.width, place.height);
  context.imageSmoothingEnabled = filter === 'smooth' || (filter === 'area' && place.width < part.width);
  context.imageSmoothingQuality = 'high';
  context.drawImage(source.canvas, part.x, part.y, part.width, part.height, 0, 0, place.width, place.height);
  return context.canvas;
}

/** A canvas over that of the cells, which has the real pixels of pictures and is clear elsewhere. */
export class PictureLayer {
  private readonly cells: HTMLCanvasElement;
  private readonly paper: number;
  private readonly context = contextOf(0, 0);
  private shown: readonly ShownPicture[] = [];
  private layout = '';
  private made = new Map<string, HTMLCanvasElement>();

  /** `paper` is the default background. */
  constructor(cells: HTMLCanvasElement, paper: number) {
    this.cells = cells;
    this.paper = paper;
    const { canvas } = this.context;
    canvas.ariaHidden = 'true';
    canvas.addEventListener('contextrestored', () => {
      this.layout = '';
      this.made.clear();
    });
    cells.after(canvas);
  }

  show(pictures: readonly ShownPicture[], cell: CellSize): void {
    const { cells, context, shown } = this;
    const looks = pictures.map((picture) => lookOf(picture, cell));
    const layout = [cells.width, cells.height, cells.style.width, looks, pictures.map(({ x, y }) => [x, y])].join();
    const isSame = ({ mask, beneath }: ShownPicture, at: number): boolean =>
      sameNumbers(mask, shown[at].mask) && sameNumbers(beneath, shown[at].beneath);
    if (layout === this.layout && pictures.every(isSame)) return;
    this.layout = layout;
    this.shown = pictures;
    // To set its size also clears it.
    Object.assign(context.canvas, pictures.length > 0 ? { width: cells.width, height: cells.height } : { width: 0 });
    context.canvas.style.cssText = `${cells.style.cssText};pointer-events:none`;
    context.canvas.hidden = pictures.length === 0;
    this.made = new Map(looks.map((look, at) => [look, this.made.get(look) ?? scaled(pictures[at], cell)]));
    for (const [at, picture] of pictures.entries())
      this.draw(picture, this.made.get(looks[at]) as HTMLCanvasElement, cell);
  }

  private draw(picture: ShownPicture, pixels: HTMLCanvasElement, cell: CellSize): void {
    const { context } = this;
    const { width, height, mask, beneath } = picture;
    context.save();
    context.translate(picture.x * cell.width, picture.y * cell.height);
    context.beginPath();
    for (const { x, y, width: wide, height: high } of rectanglesOf(mask, width, 0, height))
      context.rect(x * cell.width, y * cell.height, wide * cell.width, high * cell.height);
    context.clip();
    const edge = (half: number): number => Math.floor((half * cell.height) / 2);
    for (let half = 0; half < 2 * height; half++) {
      const colorAt = (x: number): number => beneath[2 * ((half >> 1) * width + x) + (half & 1)];
      for (let start = 0, x = 1; x <= width; x++) {
        if (x < width && colorAt(x) === colorAt(start)) continue;
        context.fillStyle = cssColor(rgbOf(colorAt(start), this.paper));
        context.fillRect(start * cell.width, edge(half), (x - start) * cell.width, edge(half + 1) - edge(half));
        start = x;
      }
    }
    const { place } = fitted(picture, cell);
    context.drawImage(pixels, place.x, place.y);
    context.restore();
  }
}
