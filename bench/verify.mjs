// Replays captured frames into a real terminal emulator and compares every cell with the scene.
import unicode from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';
import { createScene, H, hex, W } from './scenes.mjs';

const CUBE = [0, 95, 135, 175, 215, 255];
function toRgb(isRgb, value) {
  if (isRgb) return value;
  if (value < 16) return -1; // default or theme colour: unknown
  if (value >= 232) return (8 + (value - 232) * 10) * 0x010101;
  const n = value - 16;
  return (CUBE[Math.floor(n / 36)] << 16) | (CUBE[Math.floor(n / 6) % 6] << 8) | CUBE[n % 6];
}
const near = (got, want, tolerance) =>
  want === undefined ||
  (got >= 0 && [0, 8, 16].every((s) => Math.abs(((got >> s) & 255) - ((want >> s) & 255)) <= tolerance));

/** A cell of half blocks as `▀`, so that its two colours are its two pixels. */
const asUpperHalf = (char, fg, bg) => (char === '▄' ? ['▀', bg, fg] : char === '█' ? ['▀', fg, fg] : [char, fg, bg]);

function compare(term, scene, { tolerance = 0, keepsPixels = false }) {
  const want = Array(W * H).fill({ char: ' ' });
  scene.expect((x, y, text, fg, bg) => {
    for (const char of text) {
      want[y * W + x] = { char, fg, bg };
      x += char.codePointAt(0) > 127 ? 2 : 1;
    }
  }, keepsPixels);
  const screen = term.buffer.active,
    wrong = [];
  want.forEach(({ char, fg, bg }, p) => {
    const x = p % W,
      y = Math.floor(p / W),
      cell = screen.getLine(screen.baseY + y).getCell(x);
    const shown = [
      cell.getChars() || ' ',
      toRgb(cell.isFgRGB(), cell.getFgColor()),
      toRgb(cell.isBgRGB(), cell.getBgColor()),
    ];
    const [got, gotFg, gotBg] = keepsPixels ? asUpperHalf(...shown) : shown;
    if (got !== char) wrong.push(`(${x},${y}) shows "${got}", not "${char}"`);
    else if (!near(gotFg, fg, tolerance)) wrong.push(`(${x},${y}) fg ${hex(gotFg)}, not ${hex(fg)}`);
    else if (!near(gotBg, bg, tolerance)) wrong.push(`(${x},${y}) bg ${hex(gotBg)}, not ${hex(bg)}`);
  });
  return wrong;
}

// Checks the first 5 frames, every 101st and the last 5. Returns null, or the first failure.
export async function verify(sceneName, frames, { tolerance, keepsPixels }) {
  const term = new xterm.Terminal({
    cols: W,
    rows: H,
    scrollback: 0,
    convertEol: true,
    allowProposedApi: true,
    logLevel: 'off',
  });
  term.loadAddon(new unicode.Unicode11Addon());
  term.unicode.activeVersion = '11';
  const scene = createScene(sceneName);
  for (const [i, bytes] of frames.entries()) {
    if (bytes.length === 0) return `frame ${i} wrote nothing`;
    const checked = i < 5 || i % 101 === 0 || i >= frames.length - 5;
    const parsed = new Promise((done) => term.write(bytes, done));
    if (checked || bytes.length > 50_000) await parsed; // xterm refuses a long backlog
    if (!checked) continue;
    scene.seek(i);
    const wrong = compare(term, scene, { keepsPixels, tolerance: sceneName === 'plasma' ? tolerance : 0 });
    if (wrong.length) return `frame ${i}: ${wrong.length} wrong cells, e.g. ${wrong[0]}`;
  }
  return null;
}
