import {
  type AriaDetails,
  canvas,
  type NodeProps,
  type NodeSpec,
  type Surface,
  state,
  type ViewContext,
  view,
} from 'runeframe';
import { show, showPicture, useExtension } from 'runeframe/lowlevel';
import { drawing } from './pixel-canvas.ts';
import type { PixelMode } from './pixel-modes.ts';
import type { Pixels } from './pixels.ts';
import { PaintedPicture, RealPixels, realPixels } from './real-pixels.ts';
import { checkFilter, checkImage, type PictureFilter, type Region, type RgbaImage, resample } from './rgba-image.ts';

/** The props of `Picture`. */
export interface PictureProps extends NodeProps {
  readonly image: RgbaImage;
  /** `'contain'`, the default, shows all of it; `'cover'` crops it to fill the box; `'stretch'` gives up its shape. */
  readonly fit?: 'contain' | 'cover' | 'stretch' | undefined;
  /** Shows it in these blocks everywhere. Without it, it has real pixels where the backend can show them, and else half blocks. */
  readonly mode?: PixelMode | undefined;
  /** The default is `'area'`. */
  readonly filter?: PictureFilter | undefined;
}

interface ShownState {
  picture: PaintedPicture | undefined;
  end: (() => void) | undefined;
}

const Shown = state<ShownState>('ShownPicture', () => ({ picture: undefined, end: undefined }));

/** A cell is about twice as high as it is wide. */
const CELL_SHAPE = 2;

type Look = { readonly [Name in 'image' | 'fit' | 'filter']: NonNullable<PictureProps[Name]> };

/** Returns the pixels that it drew on. */
function drawFitted(pixels: Pixels, { image, fit, filter }: Look): Region | undefined {
  if (pixels.width * pixels.height * image.width * image.height === 0) return undefined;
  const { surface } = pixels;
  // How much wider the picture's shape is than the box's.
  const wider = fit === 'stretch' ? 1 : (image.width * CELL_SHAPE * surface.height) / (image.height * surface.width);
  const [across, down] = [Math.min(1, wider), Math.min(1, 1 / wider)];
  if (fit === 'cover') {
    const [width, height] = [image.width * down, image.height * across];
    const region = { x: (image.width - width) / 2, y: (image.height - height) / 2, width, height };
    pixels.blit(0, 0, resample(image, pixels.width, pixels.height, filter, region));
    return { x: 0, y: 0, width: pixels.width, height: pixels.height };
  }
  const width = Math.max(1, Math.round(pixels.width * across));
  const height = Math.max(1, Math.round(pixels.height * down));
  const [x, y] = [(pixels.width - width) >> 1, (pixels.height - height) >> 1];
  pixels.blit(x, y, resample(image, width, height, filter));
  return { x, y, width, height };
}

/** The backend's pixels follow the canvas that this returns, for as long as the view lasts. */
function withRealPixels(ctx: ViewContext, blocks: Surface, drawn: Region, look: Look): NodeSpec {
  const { world, entity } = ctx;
  const picture = new PaintedPicture(blocks, { ...drawn, y: drawn.y / 2, height: drawn.height / 2 }, look);
  useExtension(world, realPixels);
  const own = ctx.local(Shown).get() as ShownState;
  own.picture = picture;
  own.end ??= showPicture(world, (screen) => own.picture?.find(world, entity, screen));
  ctx.onUnmount(own.end);
  return canvas(blocks, { with: [RealPixels({ picture })] });
}

function Fitted(_ctx: ViewContext, { look, ...props }: Omit<PictureProps, keyof Look> & { look: Look }): NodeSpec {
  return drawing(props, (pixels, ctx) => {
    const drawn = drawFitted(pixels, look);
    if (drawn !== undefined && props.mode === undefined) return withRealPixels(ctx, pixels.surface, drawn, look);
    const own = ctx.local(Shown).get() as ShownState;
    own.end?.();
    own.end = own.picture = undefined;
    return canvas(pixels.surface);
  });
}

const asPicture = (): AriaDetails => ({ role: 'img' });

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
  return view(Fitted, { describe: asPicture, ...rest, width, height, look: { image, fit, filter } });
}
