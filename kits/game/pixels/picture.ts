import { type NodeProps, type NodeSpec, type ViewContext, view } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { PixelCanvas } from './pixel-canvas.ts';
import type { PixelMode } from './pixel-modes.ts';
import type { Pixels } from './pixels.ts';
import { checkFilter, checkImage, type PictureFilter, type RgbaImage, resample } from './rgba-image.ts';

/** The props of `Picture`. */
export interface PictureProps extends NodeProps {
  readonly image: RgbaImage;
  /** `'contain'`, the default, shows all of it; `'cover'` crops it to fill the box; `'stretch'` gives up its shape. */
  readonly fit?: 'contain' | 'cover' | 'stretch' | undefined;
  /** The default is `'half'`. */
  readonly mode?: PixelMode | undefined;
  /** The default is `'area'`. */
  readonly filter?: PictureFilter | undefined;
}

/** A cell is about twice as high as it is wide. */
const CELL_SHAPE = 2;

function drawFitted(pixels: Pixels, image: RgbaImage, fit: PictureProps['fit'], filter: PictureFilter): void {
  if (pixels.width * pixels.height * image.width * image.height === 0) return;
  const { surface } = pixels;
  // How much wider the picture's shape is than the box's.
  const wider = fit === 'stretch' ? 1 : (image.width * CELL_SHAPE * surface.height) / (image.height * surface.width);
  const [across, down] = [Math.min(1, wider), Math.min(1, 1 / wider)];
  if (fit === 'cover') {
    const [width, height] = [image.width * down, image.height * across];
    const region = { x: (image.width - width) / 2, y: (image.height - height) / 2, width, height };
    pixels.blit(0, 0, resample(image, pixels.width, pixels.height, filter, region));
    return;
  }
  const width = Math.max(1, Math.round(pixels.width * across));
  const height = Math.max(1, Math.round(pixels.height * down));
  pixels.blit((pixels.width - width) / 2, (pixels.height - height) / 2, resample(image, width, height, filter));
}

/** A view that shows an image, scaled to its box. It fills its parent; given one side in cells, it keeps the image's shape. */
export function Picture(_ctx: ViewContext, props: PictureProps): NodeSpec {
  const { image, fit = 'contain', filter = 'area', ...rest } = props;
  checkImage(image);
  checkFilter(filter);
  if (fit !== 'contain' && fit !== 'cover' && fit !== 'stretch') {
    throw new TypeError(`A picture's fit is ${show(fit)}. Give 'contain', 'cover' or 'stretch'.`);
  }
  const shape = (CELL_SHAPE * image.width) / image.height;
  const other = (side: unknown, ratio: number): number | 'fill' =>
    typeof side === 'number' && Number.isFinite(ratio) ? Math.ceil(side * ratio) : 'fill';
  const { width = other(props.height, shape), height = other(props.width, 1 / shape) } = props;
  return view(PixelCanvas, { ...rest, width, height, draw: (pixels) => drawFitted(pixels, image, fit, filter) });
}
