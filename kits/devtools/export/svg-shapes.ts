/** The size of a cell, in SVG units. */
export const CELL_WIDTH = 10;
/** See `CELL_WIDTH`. */
export const CELL_HEIGHT = 20;

/** Each set is indexed by its arms: 1 left, 2 right, 4 up, 8 down. */
const LINE_SETS = [
  { width: 1.4, hollow: false, glyphs: ' ╴╶─╵┘└┴╷┐┌┬│┤├┼' },
  { width: 3, hollow: false, glyphs: ' ╸╺━╹┛┗┻╻┓┏┳┃┫┣╋' },
  { width: 5, hollow: true, glyphs: '   ═ ╝╚╩ ╗╔╦║╣╠╬' },
];
const ROUND_CORNERS = '╭╮╰╯';
/** Indexed by the quarters that are filled: 1 and 2 above, 4 and 8 below. */
const QUADRANTS = ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
const BRAILLE_BITS = [0, 3, 1, 4, 2, 5, 6, 7];

type Piece = [x: number, y: number, width: number, height: number];

/** Rectangles or lines of one style, each joined to the one that it continues. */
class Outline {
  curves = '';
  private readonly pieces: Piece[] = [];
  private readonly ends = new Map<string, Piece>();

  add(x: number, y: number, width: number, height: number): void {
    const upright = width === 0;
    const start = upright ? `${x} ${y}` : `${x} ${y} ${height}`;
    const piece = this.ends.get(start) ?? [x, y, 0, upright ? 0 : height];
    if (!this.ends.delete(start)) this.pieces.push(piece);
    piece[upright ? 3 : 2] += upright ? height : width;
    this.ends.set(upright ? `${x} ${y + height}` : `${x + width} ${y} ${height}`, piece);
  }

  toString(): string {
    const draw = ([x, y, width, height]: Piece): string =>
      `M${x} ${y}${width ? `h${width}` : ''}${height ? `v${height}` : ''}${width && height ? `h${-width}z` : ''}`;
    return this.pieces.map(draw).join('') + this.curves;
  }
}

/** Draws backgrounds and the glyphs that must touch their neighbours as paths, since no font tiles exactly. */
export class SvgShapes {
  /** Backgrounds, blocks, lines, then the gaps inside double lines. */
  private readonly layers = Array.from({ length: 4 }, () => new Map<string, Outline>());

  /** Fills the background of the cell whose corner is at `x`, `y`. */
  background(x: number, y: number, color: string): void {
    this.outline(0, `fill="${color}"`).add(x, y, CELL_WIDTH, CELL_HEIGHT);
  }

  /** Draws a line across a cell, `drop` units under its top. */
  rule(x: number, y: number, drop: number, color: string): void {
    this.outline(1, `fill="${color}"`).add(x, y + drop, CELL_WIDTH, 1);
  }

  /** Draws a glyph and returns true, or returns false to leave it to the font. */
  glyph(char: string, x: number, y: number, fg: string, bg: string): boolean {
    const code = char.length === 1 ? char.charCodeAt(0) : 0;
    if (code >= 0x2500 && code < 0x2580) return this.line(char, x, y, fg, bg);
    if (code >= 0x2580 && code < 0x25a0) this.block(code, x, y, fg);
    else if (code >= 0x2800 && code < 0x2900) this.braille(code, x, y, fg);
    else return false;
    return true;
  }

  toString(): string {
    const paths = this.layers.map((layer) =>
      [...layer].map(([style, path]) => `<path ${style} d="${path}"/>`).join(''),
    );
    return (
      `<g shape-rendering="crispEdges">${paths[0]}${paths[1]}</g>\n` +
      `<g fill="none" stroke-linecap="square">${paths[2]}${paths[3]}</g>`
    );
  }

  private outline(layer: number, style: string): Outline {
    const outline = this.layers[layer].get(style) ?? new Outline();
    this.layers[layer].set(style, outline);
    return outline;
  }

  private block(code: number, x: number, y: number, fg: string): void {
    const shade = code >= 0x2591 && code <= 0x2593 ? ` opacity="${(code - 0x2590) / 4}"` : '';
    const outline = this.outline(1, `fill="${fg}"${shade}`);
    const eighths = (left: number, top: number, width: number, height: number): void =>
      outline.add(
        x + (left * CELL_WIDTH) / 8,
        y + (top * CELL_HEIGHT) / 8,
        (width * CELL_WIDTH) / 8,
        (height * CELL_HEIGHT) / 8,
      );
    if (shade) eighths(0, 0, 8, 8);
    else if (code >= 0x2581 && code <= 0x2588) eighths(0, 0x2588 - code, 8, code - 0x2580);
    else if (code >= 0x2589 && code <= 0x258f) eighths(0, 0, 0x2590 - code, 8);
    else if (code === 0x2594) eighths(0, 0, 8, 1);
    else if (code === 0x2595) eighths(7, 0, 1, 8);
    else {
      const filled = QUADRANTS.indexOf(String.fromCharCode(code));
      for (let part = 0; part < 4; part++) if (filled & (1 << part)) eighths((part & 1) * 4, (part >> 1) * 4, 4, 4);
    }
  }

  private braille(code: number, x: number, y: number, fg: string): void {
    const outline = this.outline(2, `stroke="${fg}" stroke-width="3.4" stroke-linecap="round"`);
    for (const [dot, bit] of BRAILLE_BITS.entries()) {
      if (code & (1 << bit)) outline.curves += `M${x + 2 + (dot & 1) * 5} ${y + 2 + (dot >> 1) * 5}h.1`;
    }
  }

  private line(char: string, x: number, y: number, fg: string, bg: string): boolean {
    const across = CELL_WIDTH / 2;
    const down = CELL_HEIGHT / 2;
    const corner = ROUND_CORNERS.indexOf(char);
    const set = corner >= 0 ? LINE_SETS[0] : LINE_SETS.find(({ glyphs }) => glyphs.includes(char));
    if (!set) return false;
    const outlines = [this.outline(2, `stroke="${fg}" stroke-width="${set.width}"`)];
    if (corner >= 0) {
      const toX = corner & 1 ? -across : across;
      const toY = corner & 2 ? -across : across;
      outlines[0].curves += `M${x + across + toX} ${y + down}q${-toX} 0 ${-toX} ${toY}v${toY}`;
      return true;
    }
    if (set.hollow) outlines.push(this.outline(3, `stroke="${bg}" stroke-width="2.2"`));
    const arms = set.glyphs.indexOf(char);
    for (const outline of outlines) {
      if (arms & 1) outline.add(x, y + down, across, 0);
      if (arms & 2) outline.add(x + across, y + down, across, 0);
      if (arms & 4) outline.add(x + across, y, 0, down);
      if (arms & 8) outline.add(x + across, y + down, 0, down);
    }
    return true;
  }
}
