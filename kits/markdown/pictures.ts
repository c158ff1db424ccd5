import { type Child, view, vstack } from 'runeframe';
import { Picture, type RgbaImage } from 'runeframe/game';
import type { TextViewLine } from 'runeframe/widgets';

/** The pixels of an image that one cell stands for, as in a page with a usual font. */
const [CELL_WIDTH, CELL_HEIGHT] = [8, 16];

/** Images one below the other, each in its own size, or as wide as there is room. */
export function figureOf(images: readonly RgbaImage[], room: number): NonNullable<TextViewLine['figure']> {
  let rows = 0;
  const pictures = images.map((image): Child => {
    const width = Math.max(1, Math.min(room, Math.ceil(image.width / CELL_WIDTH)));
    const height = Math.max(1, Math.round((width * CELL_WIDTH * image.height) / (CELL_HEIGHT * (image.width || 1))));
    rows += height;
    return view(Picture, { image, width, height });
  });
  return { rows, node: vstack({}, pictures) };
}
