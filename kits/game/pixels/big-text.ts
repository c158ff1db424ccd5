import {
  Color,
  type ColorLike,
  canvas,
  graphemes,
  type NodeProps,
  type NodeSpec,
  Surface,
  type ViewContext,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { FONT, FONT_HEIGHT } from './big-font.ts';
import { Pixels } from './pixels.ts';

/** The props of `BigText`. */
export interface BigTextProps extends NodeProps {
  /** What it says, in capitals. Lines are centred. Accents are dropped, and what ASCII lacks becomes `?`. */
  readonly text: string | number;
  /** A line is 3 rows high at the default, 1, and grows in whole steps: fractions floor, down to 1. It steps back down where it would not fit. */
  readonly scale?: number | undefined;
  /** A gradient from the top of each line to its bottom, in the place of `fg`. */
  readonly colors?: readonly ColorLike[] | undefined;
}

const LINE_HEIGHT = FONT_HEIGHT + 1;

/** A line as rows in which `#` is ink. */
function setLine(line: string): string[] {
  const plain = line.normalize('NFKD').replace(/\p{M}/gu, '').replace(/\s/g, ' ').toUpperCase();
  const letters = graphemes(plain).map((char) => (FONT[char] ?? FONT['?']).split(' '));
  return Array.from({ length: FONT_HEIGHT }, (_, y) => letters.map((rows) => rows[y]).join('.'));
}

function gradient(colors: readonly ColorLike[], amount: number): Color {
  const at = amount * (colors.length - 1);
  return at % 1 === 0 ? Color.from(colors[at]) : Color.mix(colors[Math.floor(at)], colors[Math.ceil(at)], at % 1);
}

function draw(lines: readonly string[][], width: number, scale: number, colors: readonly ColorLike[]): Surface {
  const pixels = new Pixels([width * scale, Math.ceil(((lines.length * LINE_HEIGHT - 1) * scale) / 2)]);
  const height = FONT_HEIGHT * scale;
  for (let y = 0; y < height; y++) {
    const ink = colors.length === 0 ? Color.default : gradient(colors, y / (height - 1));
    for (const [line, rows] of lines.entries()) {
      const row = rows[Math.floor(y / scale)];
      const left = (width - row.length) >> 1;
      for (let x = row.indexOf('#'); x >= 0; x = row.indexOf('#', x + 1)) {
        pixels.fill((left + x) * scale, line * LINE_HEIGHT * scale + y, scale, 1, ink);
      }
    }
  }
  if (colors.length > 0) return pixels.surface;
  // The shapes alone, so that they take the entity's colour.
  const shapes = new Surface(pixels.surface.width, pixels.surface.height);
  shapes.glyph.set(pixels.surface.glyph);
  return shapes;
}

/** A view that shows a title or a score in large letters, and takes their size. */
export function BigText(ctx: ViewContext, props: BigTextProps): NodeSpec {
  const { text = '', scale = 1, colors = [], ...rest } = props;
  if (!(scale >= 0)) throw new RangeError(`The scale of BigText is ${show(scale)}. Give a number from 1.`);
  const lines = String(text).split(/\r?\n/).map(setLine);
  const width = lines.reduce((most, rows) => Math.max(most, rows[0].length), 0);
  let step = Math.max(1, Math.floor(scale));
  if (step > 1) {
    const room = ctx.size();
    const fitting = Math.min(room.width / (width || 1), (2 * room.height) / (lines.length * LINE_HEIGHT - 1));
    step = Math.max(1, Math.min(step, Math.floor(fitting)));
  }
  return canvas(draw(lines, width, step, colors), { describe: () => ({ role: 'text', name: text }), ...rest });
}
