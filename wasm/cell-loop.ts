// The encoder's inner loop, in AssemblyScript. `npm run wasm` compiles it into src/backends/ansi/cell-loop-code.ts.
// It compares 32 cells at a time, writes the common ones that changed, and stops at the first that needs more.

// The memory, which src/backends/ansi/cell-loop.ts lays out in the same way. Fixed places keep registers free.
const LENGTH = 0;
const CURSOR = 4;
const PEN_FG = 8;
const PEN_BG = 12;
const CELLS = 16;
const BLANKS_END = 20;
const RGB_END = 24;
const PALETTE_END = 28;
/** For each number below 1,000: its digits and a semicolon, and then how many bytes they are. */
const NUMBERS: u32 = 64;
/** A little over a megabyte, so that the planes do not share their sets in the cache. */
const PLANE: u32 = 0x100240;
const GLYPH: u32 = 8192;
const FG: u32 = GLYPH + PLANE;
const BG: u32 = FG + PLANE;
const ATTRS: u32 = BG + PLANE;
/** From a plane of the next frame to that of what the terminal shows. */
const SHOWN: u32 = 4 * PLANE;
const OUTPUT: u32 = GLYPH + 2 * SHOWN;

const SPACE: u32 = 32;
const PALETTE: u32 = 0x1000000;
const DEFAULT_COLOR: u32 = 0x2000000;
const MIN_ERASE: u32 = 10;
const CSI = 0x5b1b;
const CURSOR_FORWARD = 0x43;
const SGR = 0x6d;

/** Fills the table of numbers. */
export function start(): void {
  for (let value: u32 = 0; value < 1000; value++) {
    const entry = NUMBERS + 8 * value;
    let at = entry;
    if (value >= 100) store<u8>(at++, 48 + value / 100);
    if (value >= 10) store<u8>(at++, 48 + ((value / 10) % 10));
    store<u16>(at, 0x3b30 + (value % 10));
    store<u32>(entry, at + 2 - entry, 4);
  }
}

function putNumber(at: u32, value: u32): u32 {
  store<u32>(at, load<u32>(value << 3, NUMBERS), OUTPUT);
  return at + load<u32>(value << 3, NUMBERS + 4);
}

function canSend(color: u32): bool {
  if (color < PALETTE) return color < load<u32>(RGB_END);
  return color < load<u32>(PALETTE_END) || (color === DEFAULT_COLOR && load<u32>(PALETTE_END) > 0);
}

/** `layer` is 30 for the foreground, and 40 for the background. */
function putColor(at: u32, layer: u32, color: u32): u32 {
  if (color < PALETTE) {
    // "38;2;" or "48;2;"
    store<u64>(at, <u64>(layer / 10) + 0x3b323b3830, OUTPUT);
    return putNumber(putNumber(putNumber(at + 5, color >> 16), (color >> 8) & 255), color & 255);
  }
  const index = color - PALETTE;
  if (color === DEFAULT_COLOR) return putNumber(at, layer + 9);
  if (index < 16) return putNumber(at, layer + index + (index < 8 ? 0 : 52));
  store<u64>(at, <u64>(layer / 10) + 0x3b353b3830, OUTPUT);
  return putNumber(at + 5, index);
}

function below(values: v128, start: u32, count: u32): v128 {
  return i32x4.lt_u(i32x4.sub(values, i32x4.splat(start)), i32x4.splat(count));
}

/**
 * For 32 cells, the bits of those that must be written. Above them, the bits of those that this loop cannot do: any glyph
 * but ASCII, box lines, blocks and braille, and a cell to write whose attributes are not the pen's.
 */
function compare(block: u32, penAttrs: u32): u64 {
  const zero = i32x4.splat(0);
  let bits: u64 = 0;
  for (let cell = 4 * block + 112, end = 4 * block - 16; cell !== end; cell -= 16) {
    const glyphs = v128.load(cell, GLYPH);
    const attrs = v128.load(cell, ATTRS);
    // Glyph 0 is an empty cell. A blank shows no foreground.
    const blank = i32x4.eq(v128.or(v128.andnot(glyphs, i32x4.splat(SPACE)), attrs), zero);
    let differs = v128.andnot(v128.xor(v128.load(cell, FG), v128.load(cell, FG + SHOWN)), blank);
    differs = v128.or(differs, v128.xor(glyphs, v128.load(cell, GLYPH + SHOWN)));
    differs = v128.or(differs, v128.xor(v128.load(cell, BG), v128.load(cell, BG + SHOWN)));
    const same = i32x4.eq(v128.or(differs, v128.xor(attrs, v128.load(cell, ATTRS + SHOWN))), zero);
    const narrow = v128.or(below(glyphs, 0, 0x7f), v128.or(below(glyphs, 0x2500, 0xfd), below(glyphs, 0x2800, 0x100)));
    const easy = v128.and(narrow, v128.or(same, i32x4.eq(attrs, i32x4.splat(penAttrs))));
    bits = (bits << 4) | <u64>i32x4.bitmask(same) | ((<u64>i32x4.bitmask(easy)) << 32);
  }
  return ~bits;
}

/** Whether enough blanks start here that the encoder may do better by erasing them. */
function startsBlanks(index: u32, end: u32): bool {
  if (index < load<u32>(BLANKS_END)) return false;
  const enough = min(index + MIN_ERASE, end);
  let next = index + 1;
  while (next < enough && load<u32>(4 * next, GLYPH) === SPACE) next++;
  store<u32>(BLANKS_END, next);
  return next === enough;
}

/** Writes the cells of a block whose bits are set, and returns the bits of those that it had to leave. */
function write(block: u32, open: u32, end: u32): u32 {
  let at = load<u32>(LENGTH);
  let cursor = load<u32>(CURSOR);
  let penFg = load<u32>(PEN_FG);
  let penBg = load<u32>(PEN_BG);
  for (; open !== 0; open &= open - 1) {
    const index = block + ctz(open);
    const cell = 4 * index;
    const glyph = load<u32>(cell, GLYPH);
    const bg = load<u32>(cell, BG);
    const marks = (glyph & ~SPACE) | load<u32>(cell, ATTRS);
    const ink = select<u32>(load<u32>(cell, FG), penFg, marks);
    if (max(select<u32>(ink, 0, ink ^ penFg), bg) >= load<u32>(RGB_END)) {
      if (ink !== penFg && !inline.always(canSend(ink))) break;
      if (bg !== penBg && !inline.always(canSend(bg))) break;
      if ((marks | (bg ^ DEFAULT_COLOR)) === 0 && inline.always(startsBlanks(index, end))) break;
    }
    if (index !== cursor) {
      const gap = index - cursor;
      if (gap > 999) break;
      // The space between two words is shorter written again than moved over.
      const styled = (load<u32>(cell, BG - 4) ^ penBg) | load<u32>(cell, ATTRS - 4) | load<u32>(cell, ATTRS);
      if (((load<u32>(cell, GLYPH - 4) ^ SPACE) | styled | (gap ^ 1)) === 0) {
        store<u8>(at++, SPACE, OUTPUT);
      } else {
        store<u16>(at, CSI, OUTPUT);
        at = putNumber(at + 2, gap);
        store<u8>(at, CURSOR_FORWARD, OUTPUT - 1);
      }
    }
    if (((ink ^ penFg) | (bg ^ penBg)) !== 0) {
      store<u16>(at, CSI, OUTPUT);
      at += 2;
      if (ink !== penFg) at = inline.always(putColor(at, 30, ink));
      if (bg !== penBg) at = inline.always(putColor(at, 40, bg));
      store<u8>(at, SGR, OUTPUT - 1);
      penFg = ink;
      penBg = bg;
    }
    if (glyph < 0x7f) {
      store<u8>(at++, max(glyph, SPACE), OUTPUT);
    } else {
      store<u32>(at, 0x8080e2 | (((glyph >> 6) & 63) << 8) | ((glyph & 63) << 16), OUTPUT);
      at += 3;
    }
    cursor = index + 1;
  }
  store<u32>(LENGTH, at);
  store<u32>(CURSOR, cursor);
  store<u32>(PEN_FG, penFg);
  store<u32>(PEN_BG, penBg);
  return open;
}

/** Records that the terminal shows the cells from `from` up to `end`. */
function show(from: u32, end: u32): void {
  let cell = 4 * from;
  for (; cell + 16 <= 4 * end; cell += 16) {
    v128.store(cell, v128.load(cell, GLYPH), GLYPH + SHOWN);
    v128.store(cell, v128.load(cell, FG), FG + SHOWN);
    v128.store(cell, v128.load(cell, BG), BG + SHOWN);
    v128.store(cell, v128.load(cell, ATTRS), ATTRS + SHOWN);
  }
  for (; cell < 4 * end; cell += 4) {
    store<u32>(cell, load<u32>(cell, GLYPH), GLYPH + SHOWN);
    store<u32>(cell, load<u32>(cell, FG), FG + SHOWN);
    store<u32>(cell, load<u32>(cell, BG), BG + SHOWN);
    store<u32>(cell, load<u32>(cell, ATTRS), ATTRS + SHOWN);
  }
}

/** Writes the changed cells from `from` up to `end`, and returns the index at which it stopped. */
export function run(from: u32, end: u32, penAttrs: u32): u32 {
  let stop = end;
  let cells: u32 = 0;
  for (let block = from; block < stop; block += 32) {
    const bits = compare(block, penAttrs);
    const hard = <u32>(bits >> 32);
    if (hard !== 0) stop = min(stop, block + ctz(hard));
    const open = <u32>bits & (stop - block < 32 ? (1 << (stop - block)) - 1 : 0xffffffff);
    if (open === 0) continue;
    const left = write(block, open, end);
    if (left !== 0) stop = block + ctz(left);
    cells += popcnt(open ^ left);
  }
  show(from, stop);
  store<u32>(CELLS, cells);
  return stop;
}
