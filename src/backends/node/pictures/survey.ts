import type { GraphicsReport } from '../../ansi/decoder.ts';
import type { CellSize } from '../../pictures/geometry.ts';

const KITTY_ID = 31;
/** Shows a terminal without the protocol a few letters at worst, which the redraw that follows erases. */
export const ASK_KITTY = `\x1b7\x1b_Gi=${KITTY_ID},s=1,v=1,a=q,t=d,f=24;AAAA\x1b\\\x1b8`;
/** The pixels of a cell, and of the window. Few terminals answer both. */
export const ASK_SIZES = '\x1b[16t\x1b[14t';
/** The colours of sixel, the most pixels that it may ever have, and those that it may have in this window. */
export const ASK_SIXEL = '\x1b[?1;1;0S\x1b[?2;4;0S\x1b[?2;1;0S';

/** xterm tells only the last of those, and stops it at 1,000. A longer side is measured by how far a clear image moves the cursor. */
const RULER = 960;
const rule = (width: number, height: number): string =>
  `\x1b[H\x1bP0;1;q"1;1;${width};${height}${'-'.repeat(height / 6 - 1)}!${width}?\x1b\\\x1b[?6n`;
const MAX_CELL = 256;

type Pair = readonly [width: number, height: number];

/** What a terminal has said of its graphics. */
export class Survey {
  hasKitty = false;
  sixelColors = 256;
  private cell: Pair | undefined = undefined;
  private window: Pair | undefined = undefined;
  private limit: Pair | undefined = undefined;
  private geometry: Pair | undefined = undefined;
  private ruled: Pair | undefined = undefined;

  /** Comes before the sizes are asked for. */
  forgetSizes(): void {
    this.cell = this.window = this.limit = this.geometry = this.ruled = undefined;
  }

  take({ kind, numbers: [first, second, third, fourth], text }: GraphicsReport): void {
    if (kind === 'G') this.hasKitty ||= text === `i=${KITTY_ID};OK`;
    else if (kind === 't' && first === 6 && second > 0) this.cell = [third, second];
    else if (kind === 't' && first === 4 && second > 0) this.window = [third, second];
    else if (kind === '?R') this.ruled = [second - 1, first];
    else if (kind !== '?S' || second !== 0) return;
    else if (first === 1 && third >= 2) this.sixelColors = Math.min(256, third);
    else if (first === 2 && this.limit === undefined) this.limit = [third, fourth];
    else if (first === 2) this.geometry = [third, fourth];
  }

  /** What to write to learn the sides that the answers leave open, if any. */
  get ruler(): string | undefined {
    if (this.cell || this.window || !(this.isCut(0) || this.isCut(1))) return undefined;
    return `\x1b7\x1b[?8452s\x1b[?8452h${rule(this.isCut(0) ? RULER : 6, this.isCut(1) ? RULER : 6)}\x1b[?8452r\x1b8`;
  }

  /** The pixels of a cell, on a screen of so many. */
  cellSize(cells: Pair): CellSize | undefined {
    const [width, height] = [0, 1].map((axis) => {
      const whole = this.window ?? (this.isCut(axis) ? undefined : this.geometry);
      return this.cell?.[axis] ?? (whole ? Math.floor(whole[axis] / cells[axis]) : this.ruledSide(axis));
    });
    return width >= 1 && height >= 2 && width <= MAX_CELL && height <= MAX_CELL ? { width, height } : undefined;
  }

  private isCut(axis: number): boolean {
    const { geometry, limit } = this;
    return geometry !== undefined && limit !== undefined && geometry[axis] >= limit[axis] && limit[axis] >= RULER;
  }

  /** 0 unless just one length fits. */
  private ruledSide(axis: number): number {
    const cells = this.ruled?.[axis] ?? 0;
    const side = Math.ceil(RULER / cells);
    return Math.ceil(RULER / side) === cells && Math.ceil(RULER / (side + 1)) !== cells ? side : 0;
  }
}
