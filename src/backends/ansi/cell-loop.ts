import type { CellGrid, Planes } from '../../core/cell-grid.ts';
import type { Damage } from '../../core/damage.ts';
import type { ByteWriter } from './byte-writer.ts';
import { CELL_LOOP_CODE } from './cell-loop-code.ts';
import type { ShownCells } from './shown-cells.ts';
import type { TerminalPen } from './terminal-pen.ts';

/** What wasm/cell-loop.ts exports. */
interface Exports {
  readonly memory: { readonly buffer: ArrayBuffer; grow(pages: number): number };
  start(): void;
  run(from: number, end: number, penAttrs: number): number;
}

declare const WebAssembly: {
  readonly Module: new (code: Uint8Array) => object;
  readonly Instance: new (module: object) => { readonly exports: Exports };
};

// Its memory: some words of state, four planes for the next frame, four for what the terminal shows, and the output.
const LENGTH = 0;
const CURSOR = 1;
const PEN_FG = 2;
const PEN_BG = 3;
const CELLS = 4;
const BLANKS_END = 5;
const RGB_END = 6;
const PALETTE_END = 7;
const FIRST_PLANE = 8192;
const PLANE = 0x100240;
const OUTPUT = FIRST_PLANE + 8 * PLANE;
/** 16 MB, of which only what is used counts. A frame whose output outgrows them is finished without the loop. */
const PAGES = 256;
const MAX_CELLS = 2 ** 18;

/** Fewer cells are not worth the calls that copy them in. */
const MIN_CELLS = 64;
/** A look at one cell without the loop costs about as much as copying this many. */
const COPIES_PER_CELL = 32;

/** The one instance of a process. Its apps take turns in it, and the cells of the last stay. */
class Kernel {
  readonly run: Exports['run'];
  readonly state: Int32Array;
  readonly output: Uint8Array<ArrayBuffer>;
  readonly outputView: DataView<ArrayBuffer>;
  tenant: WeakRef<CellLoop> | undefined = undefined;

  constructor() {
    const text = atob(CELL_LOOP_CODE);
    const code = new Uint8Array(text.length);
    for (let at = 0; at < text.length; at++) code[at] = text.charCodeAt(at);
    const { memory, start, run } = new WebAssembly.Instance(new WebAssembly.Module(code)).exports;
    memory.grow(PAGES);
    start();
    this.run = run;
    this.state = new Int32Array(memory.buffer, 0, PALETTE_END + 1);
    this.output = new Uint8Array(memory.buffer, OUTPUT);
    this.outputView = new DataView(memory.buffer, OUTPUT);
  }

  planes(first: number, cells: number): Planes {
    const plane = (index: number) => new Uint32Array(this.state.buffer, FIRST_PLANE + (first + index) * PLANE, cells);
    return [plane(0), plane(1), plane(2), plane(3)];
  }
}

/** Unset until it is first needed, and `false` where WebAssembly or its SIMD is missing or forbidden. */
let kernel: Kernel | false | undefined;

function loadKernel(): Kernel | false {
  try {
    return new Kernel();
  } catch {
    return false;
  }
}

/** The encoder's way to its inner loop, which is WebAssembly. The encoder can do that work too, several times more slowly. */
export class CellLoop {
  /** The index of the cell that the terminal's cursor is on, or a negative number if that is not in this row. */
  cursor = -1;
  /** The cells that the last `run` wrote. */
  cells = 0;

  private readonly out: ByteWriter;
  private readonly pen: TerminalPen;
  private readonly shown: ShownCells;
  /** Set while this is the kernel's tenant. */
  private kernel: Kernel | undefined = undefined;
  private next: Planes | undefined = undefined;

  constructor(out: ByteWriter, pen: TerminalPen, shown: ShownCells) {
    this.out = out;
    this.pen = pen;
    this.shown = shown;
  }

  /** Whether `run` can be called. */
  get open(): boolean {
    return this.out.bytes === this.kernel?.output;
  }

  /** Opens it for a frame, if so much has changed that it pays. `close` must follow. */
  begin(surface: CellGrid, changed: Damage): void {
    const { width, height } = surface;
    let cells = 0;
    let top = changed.bottom;
    let bottom = 0;
    for (let y = changed.top; y < changed.bottom; y++) {
      if (changed.left[y] >= changed.right[y]) continue;
      cells += changed.right[y] - changed.left[y];
      top = Math.min(top, y);
      bottom = y + 1;
    }
    const copiedRows = bottom - top + (this.kernel ? 0 : 2 * height);
    if (cells < MIN_CELLS || cells * COPIES_PER_CELL < copiedRows * width || width * height > MAX_CELLS) return;
    const kernel = this.kernel ?? this.moveIn(width * height);
    if (kernel === undefined) return;
    if (4 * (bottom - top) > height) this.copyIn(surface.planes, 0);
    else for (let y = top; y < bottom; y++) this.copyIn(surface.row(y), y * width);
    this.out.divert(kernel.output, kernel.outputView);
  }

  /** Writes the changed cells from `from` up to `end`, and returns the index at which it stopped. */
  run(from: number, end: number, blanksEnd: number): number {
    const { out, pen } = this;
    const { state, run } = this.kernel as Kernel;
    state[LENGTH] = out.length;
    // From there, no cell is near enough for a move along the row.
    state[CURSOR] = this.cursor < 0 ? -1000 : this.cursor;
    state[PEN_FG] = pen.fg;
    state[PEN_BG] = pen.bg;
    state[BLANKS_END] = blanksEnd;
    const stop = run(from, end, pen.attrs);
    out.length = state[LENGTH];
    this.cursor = state[CURSOR];
    pen.fg = state[PEN_FG];
    pen.bg = state[PEN_BG];
    this.cells = state[CELLS];
    return stop;
  }

  close(): void {
    this.out.rejoin();
  }

  private copyIn(planes: Planes, start: number): void {
    for (let plane = 0; plane < planes.length; plane++) this.next?.[plane].set(planes[plane], start);
  }

  private moveIn(cells: number): Kernel | undefined {
    kernel ??= loadKernel();
    if (kernel === false) return undefined;
    kernel.tenant?.deref()?.moveOut();
    kernel.tenant = new WeakRef(this);
    kernel.state[RGB_END] = this.pen.rgbEnd;
    kernel.state[PALETTE_END] = this.pen.paletteEnd;
    this.kernel = kernel;
    this.next ??= kernel.planes(0, cells);
    this.shown.moveTo(kernel.planes(4, cells));
    return kernel;
  }

  private moveOut(): void {
    this.shown.moveHome();
    this.kernel = undefined;
  }
}
