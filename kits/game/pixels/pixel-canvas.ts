import { canvas, type NodeProps, type NodeSpec, state, type ViewContext, view } from 'runeframe';
import type { PixelMode } from './pixel-modes.ts';
import { Pixels } from './pixels.ts';

/** The props of `PixelCanvas`. */
export interface PixelCanvasProps extends NodeProps {
  /** The default is `'half'`. */
  readonly mode?: PixelMode | undefined;
  /** Draws on blank pixels. It runs again when their size changes, or something that it injected from `ctx`. */
  draw(pixels: Pixels, ctx: ViewContext): void;
}

/** Holds a view's pixels. Swapping them is no change that the view should run again for. */
class Easel {
  private pixels = new Pixels(0);

  blank(width: number, height: number, mode: PixelMode): Pixels {
    const { surface } = this.pixels;
    if (surface.width === width && surface.height === height && this.pixels.mode === mode) this.pixels.clear();
    else this.pixels = new Pixels([width, height], mode);
    return this.pixels;
  }
}

const OwnEasel = state('Easel', () => new Easel());

/** A view that shows `Pixels` of whatever size layout gives it. It fills its parent unless it is given a size. */
export function PixelCanvas(_ctx: ViewContext, { draw, ...rest }: PixelCanvasProps): NodeSpec {
  return drawing(rest, (pixels, ctx) => {
    draw(pixels, ctx);
    return canvas(pixels.surface);
  });
}

/** A view that hands blank pixels of its size to `show`, which returns their node. */
export function drawing(
  props: Omit<PixelCanvasProps, 'draw'>,
  show: (pixels: Pixels, ctx: ViewContext) => NodeSpec,
): NodeSpec {
  const { mode = 'half', width = 'fill', height = 'fill', ...rest } = props;
  const Drawing = (ctx: ViewContext): NodeSpec => {
    const size = ctx.size();
    return show(ctx.local(OwnEasel).get().blank(size.width, size.height, mode), ctx);
  };
  return view(Drawing, { ...rest, width, height });
}
