// Blocks, braille and box lines are drawn here in whole pixels, because no font tiles exactly.

/** The arms of U+2500 to U+257F, as left, right, up and down: 0 none, 1 light, 2 heavy, 3 double. */
const ARMS = `1100 2200 0011 0022 1100 2200 0011 0022 1100 2200 0011 0022 0101 0201 0102 0202
1001 2001 1002 2002 0110 0210 0120 0220 1010 2010 1020 2020 0111 0211 0121 0112
0122 0221 0212 0222 1011 2011 1021 1012 1022 2021 2012 2022 1101 2101 1201 2201
1102 2102 1202 2202 1110 2110 1210 2210 1120 2120 1220 2220 1111 2111 1211 2211
1121 1112 1122 2121 1221 2112 1212 2221 2212 2122 1222 2222 1100 2200 0011 0022
3300 0033 0301 0103 0303 3001 1003 3003 0310 0130 0330 3010 1030 3030 0311 0133
0333 3011 1033 3033 3301 1103 3303 3310 1130 3330 3311 1133 3333 0101 1001 1010
0110 0000 0000 0000 1000 0010 0100 0001 2000 0020 0200 0002 1200 0012 2100 0021`.split(/\s/);
const DOUBLE = 3;
/** Indexed by the quarters that are filled: 1 and 2 above, 4 and 8 below. */
const QUADRANTS = ' ▘▝▀▖▌▞▛▗▚▐▜▄▙▟█';
/** The bit of each braille dot, row by row. */
const BRAILLE_BITS = [0, 3, 1, 4, 2, 5, 6, 7];

/** A context to draw one cell in, in white from its origin. */
export interface Stencil {
  readonly context: CanvasRenderingContext2D;
  readonly width: number;
  readonly height: number;
  /** The thickness of a light line. */
  readonly line: number;
}

/** Fills the part of the cell between these fractions of it. */
function part({ context, width, height }: Stencil, left: number, top: number, right: number, bottom: number): void {
  const x = Math.round(left * width);
  const y = Math.round(top * height);
  context.fillRect(x, y, Math.round(right * width) - x, Math.round(bottom * height) - y);
}

/** Fills the tiles of a grid two across whose bits are set. */
function mosaic(stencil: Stencil, bits: number, rows: number): void {
  for (let tile = 0; tile < 2 * rows; tile++) {
    const [x, y] = [tile & 1, tile >> 1];
    if (bits & (1 << tile)) part(stencil, x / 2, y / rows, (x + 1) / 2, (y + 1) / rows);
  }
}

function block(stencil: Stencil, code: number): void {
  if (code >= 0x2581 && code <= 0x2588) part(stencil, 0, (0x2588 - code) / 8, 1, 1);
  else if (code >= 0x2589 && code <= 0x258f) part(stencil, 0, 0, (0x2590 - code) / 8, 1);
  else if (code === 0x2594) part(stencil, 0, 0, 1, 1 / 8);
  else if (code === 0x2595) part(stencil, 7 / 8, 0, 1, 1);
  else if (code >= 0x2591 && code <= 0x2593) {
    stencil.context.globalAlpha = (code - 0x2590) / 4;
    part(stencil, 0, 0, 1, 1);
  } else mosaic(stencil, QUADRANTS.indexOf(String.fromCharCode(code)), 2);
}

/** Each dot fills its eighth of the cell, so that a drawing in braille has unbroken lines. */
function braille(stencil: Stencil, code: number): void {
  const tiles = BRAILLE_BITS.reduce((bits, bit, tile) => bits | (((code >> bit) & 1) << tile), 0);
  mosaic(stencil, tiles, 4);
}

/** Where a line of this thickness begins, when it lies in the middle of `size`. */
const edge = (size: number, thickness: number): number => Math.floor((size - thickness) / 2);

function straight({ context, width, height, line }: Stencil, arms: readonly number[]): void {
  /** Draws arm `index` from its side of the cell to the far side of a crossing line of thickness `reach`. */
  const draw = (index: number, thickness: number, reach: number): void => {
    const [along, across] = index < 2 ? [width, height] : [height, width];
    const [from, to] = index & 1 ? [edge(along, reach), along] : [0, edge(along, reach) + reach];
    if (index < 2) context.fillRect(from, edge(across, thickness), to - from, thickness);
    else context.fillRect(edge(across, thickness), from, thickness, to - from);
  };
  const crossing = (index: number): readonly number[] => (index < 2 ? arms.slice(2) : arms.slice(0, 2));
  const reach = (index: number): number => line * Math.max(1, ...crossing(index));
  // A double line is a thick one with its middle taken out.
  for (const [index, arm] of arms.entries()) if (arm === DOUBLE) draw(index, 3 * line, reach(index));
  context.globalCompositeOperation = 'destination-out';
  for (const [index, arm] of arms.entries()) if (arm === DOUBLE) draw(index, line, line);
  context.globalCompositeOperation = 'source-over';
  for (const [index, arm] of arms.entries()) {
    const endsAtDouble = !arms[index ^ 1] && crossing(index).every((other) => other === DOUBLE);
    if (arm && arm !== DOUBLE) draw(index, arm * line, endsAtDouble ? -line : reach(index));
  }
}

function dashes({ context, width, height }: Stencil, upright: boolean, count: number): void {
  const size = upright ? height : width;
  const gap = Math.max(1, Math.round(size / count / 3));
  for (let dash = 1; dash <= count; dash++) {
    const at = Math.round((dash * size) / count) - gap;
    if (upright) context.clearRect(0, at, width, gap);
    else context.clearRect(at, 0, gap, height);
  }
}

function roundCorner({ context, width, height, line }: Stencil, [left, , up]: readonly number[]): void {
  const x = edge(width, line) + line / 2;
  const y = edge(height, line) + line / 2;
  context.moveTo(x, up ? 0 : height);
  context.arcTo(x, y, left ? 0 : width, y, Math.max(0, Math.min(x, width - x, y, height - y) - 1));
  context.lineTo(left ? 0 : width, y);
  context.stroke();
}

function diagonals({ context, width, height }: Stencil, bits: number): void {
  for (const side of [0, 1]) {
    if (!(bits & (1 << side))) continue;
    context.moveTo(side ? 0 : width, 0);
    context.lineTo(side ? width : 0, height);
  }
  context.stroke();
}

function boxLine(stencil: Stencil, code: number): void {
  const arms = [...ARMS[code - 0x2500]].map(Number);
  if (code >= 0x256d && code <= 0x2570) roundCorner(stencil, arms);
  else if (code >= 0x2571 && code <= 0x2573) diagonals(stencil, code - 0x2570);
  else straight(stencil, arms);
  if (code >= 0x2504 && code <= 0x250b) dashes(stencil, arms[2] > 0, code < 0x2508 ? 3 : 4);
  if (code >= 0x254c && code <= 0x254f) dashes(stencil, arms[2] > 0, 2);
}

/** Draws a character and returns true, or returns false to leave it to the font. */
export function drawShape(stencil: Stencil, text: string): boolean {
  const code = text.codePointAt(0) ?? 0;
  if (String.fromCodePoint(code) !== text) return false;
  if (code >= 0x2500 && code < 0x2580) boxLine(stencil, code);
  else if (code >= 0x2580 && code < 0x25a0) block(stencil, code);
  else if (code >= 0x2800 && code < 0x2900) braille(stencil, code);
  else if (code >= 0x1fb00 && code < 0x1fb3c) {
    // Sextants count up, but skip the two that are half blocks.
    const index = code - 0x1fb00;
    mosaic(stencil, index + 1 + Math.floor(index / 20), 3);
  } else return false;
  return true;
}
