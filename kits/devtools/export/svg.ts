import { type Cell, Color, type ColorLike, Surface, textWidth } from 'runeframe';
import { printable, show } from 'runeframe/lowlevel';
import { CELL_HEIGHT, CELL_WIDTH, SvgShapes } from './svg-shapes.ts';

const isAscii = (text: string): boolean => /^[ -~]*$/.test(text);

/** The options of `toSvg`. */
export interface SvgOptions {
  /** What the picture shows, for screen readers and tooltips. */
  readonly title?: string | undefined;
  /** The colour of text that sets none. The default is a light grey. */
  readonly fg?: ColorLike | undefined;
  /** The colour behind cells that set none. The default is a dark grey. */
  readonly bg?: ColorLike | undefined;
}

const MARGIN = 10;
const BASELINE = 15;
/** At this size the common monospace fonts advance by one cell. */
const FONT = `font-family="'DejaVu Sans Mono',Menlo,'Liberation Mono',Consolas,monospace" font-size="16.6"`;

/** The 16 theme colours, chosen to be legible on the default background. */
const THEME = [
  0x1c1f26, 0xe5646a, 0x7fc870, 0xe3bf62, 0x5c9cf0, 0xc27ee0, 0x55c2cc, 0xd4d8e0, 0x767d8c, 0xff858a, 0x9fe690,
  0xffdc85, 0x85b8ff, 0xdea0fa, 0x7fe3ec, 0xffffff,
];

function rgbOf(color: ColorLike, fallback: number): number {
  return THEME[Color.from(color) - Color.palette(0)] ?? Color.toRgb(color, fallback);
}

function hex(rgb: number): string {
  return `#${rgb.toString(16).padStart(6, '0')}`;
}

function escapeXml(text: string): string {
  return printable(text)
    .replace(/[\p{Cs}\ufffe\uffff]/gu, '\ufffd')
    .replace(/[&<>]/g, (char) => `&#${char.charCodeAt(0)};`);
}

function colorsOf(cell: Cell, defaultFg: number, defaultBg: number): [fg: string, bg: string] {
  const colors = [rgbOf(cell.fg ?? 'default', defaultFg), rgbOf(cell.bg ?? 'default', defaultBg)];
  const [fg, bg] = cell.inverse ? colors.reverse() : colors;
  return [hex(cell.dim ? Color.mix(fg, bg, 0.45) : fg), hex(bg)];
}

/** Text, grouped by style. ASCII goes in runs; anything else may come from another font, so it is placed alone. */
class SvgText {
  private readonly byStyle = new Map<string, { x: number; y: number; text: string }[]>();

  add(char: string, x: number, y: number, style: string): void {
    const runs = this.byStyle.get(style) ?? [];
    this.byStyle.set(style, runs);
    const last = runs.at(-1);
    const gap = last?.y === y && isAscii(last.text + char) ? (x - last.x) / CELL_WIDTH - last.text.length : 2;
    if (last && gap < 2) last.text += ' '.repeat(gap) + char;
    else runs.push({ x, y, text: char });
  }

  toString(): string {
    const groups = [...this.byStyle].map(([style, runs]) => {
      const texts = runs.map(({ x, y, text }) => {
        const width = textWidth(text) * CELL_WIDTH;
        const place = isAscii(text)
          ? `x="${x}"${text.length > 1 ? ` textLength="${width}"` : ''}`
          : `x="${x + width / 2}" text-anchor="middle"`;
        return `<text y="${y + BASELINE}" ${place}>${escapeXml(text)}</text>`;
      });
      return `<g ${style}>${texts.join('')}</g>\n`;
    });
    return groups.join('');
  }
}

/** A picture of a surface, as the text of an SVG file that needs no other file. */
export function toSvg(surface: Surface, options: SvgOptions = {}): string {
  if (!(surface instanceof Surface)) {
    throw new TypeError(`toSvg() got ${show(surface)}. Give it a Surface, such as the surface of a test driver.`);
  }
  const defaultFg = rgbOf(options.fg ?? 'default', 0xd4d8e0);
  const defaultBg = rgbOf(options.bg ?? 'default', 0x14161b);
  const shapes = new SvgShapes();
  const text = new SvgText();
  for (let row = 0; row < surface.height; row++) {
    for (let column = 0; column < surface.width; column++) {
      const cell = surface.cell(column, row);
      const [fg, bg] = colorsOf(cell, defaultFg, defaultBg);
      const x = MARGIN + column * CELL_WIDTH;
      const y = MARGIN + row * CELL_HEIGHT;
      if (bg !== hex(defaultBg)) shapes.background(x, y, bg);
      if (cell.underline || cell.undercurl) shapes.rule(x, y, BASELINE + 2, fg);
      if (cell.strike) shapes.rule(x, y, CELL_HEIGHT / 2, fg);
      if (cell.char === '' || cell.char === ' ' || shapes.glyph(cell.char, x, y, fg, bg)) continue;
      const face = `${cell.bold ? ' font-weight="bold"' : ''}${cell.italic ? ' font-style="italic"' : ''}`;
      text.add(cell.char, x, y, `fill="${fg}"${face}`);
    }
  }
  const width = surface.width * CELL_WIDTH + 2 * MARGIN;
  const height = surface.height * CELL_HEIGHT + 2 * MARGIN;
  const size = `width="${width}" height="${height}"`;
  return (
    `<svg xmlns="http://www.w3.org/2000/svg" role="img" ${size} viewBox="0 0 ${width} ${height}" ${FONT}>\n` +
    (options.title === undefined ? '' : `<title>${escapeXml(options.title)}</title>\n`) +
    `<rect ${size} rx="6" fill="${hex(defaultBg)}"/>\n${shapes}\n${text}</svg>\n`
  );
}
