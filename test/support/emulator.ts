import { PassThrough, Writable } from 'node:stream';
import unicode from '@xterm/addon-unicode11';
import xterm from '@xterm/headless';
import { Color, terminal } from 'runeframe';

export const TRUE_COLOR = { TERM: 'xterm-256color', COLORTERM: 'truecolor' };

/** A real terminal emulator behind a pair of streams that look like a TTY. */
export function emulator(width = 80, height = 24, env = TRUE_COLOR) {
  const term = new xterm.Terminal({ cols: width, rows: height, allowProposedApi: true, logLevel: 'off' });
  term.loadAddon(new unicode.Unicode11Addon());
  term.unicode.activeVersion = '11';
  const writes = [];
  const input = Object.assign(new PassThrough(), { isTTY: true, setRawMode() {} });
  const output = Object.assign(
    new Writable({
      write(chunk, _encoding, done) {
        const copy = Buffer.from(chunk);
        writes.push(copy);
        term.write(copy);
        done();
      },
    }),
    { isTTY: true, columns: width, rows: height },
  );
  const row = (y) => term.buffer.active.getLine(term.buffer.active.baseY + y);
  const colour = (isRgb, isPalette, value) => (isRgb ? value : isPalette ? Color.palette(value) : undefined);
  return {
    term,
    input,
    output,
    writes,
    backend: (options = {}) => terminal({ input, output, env, ...options }),
    /** Waits until the emulator has read all that was written. */
    settled: () => new Promise((resolve) => term.write('', resolve)),
    resize(columns, rows) {
      term.resize(columns, rows);
      Object.assign(output, { columns, rows }).emit('resize');
    },
    lines: () => Array.from({ length: term.rows }, (_, y) => row(y).translateToString(true).trimEnd()),
    cell(x, y) {
      const cell = row(y).getCell(x);
      return {
        char: cell.getWidth() === 0 ? '' : cell.getChars() || ' ',
        fg: colour(cell.isFgRGB(), cell.isFgPalette(), cell.getFgColor()),
        bg: colour(cell.isBgRGB(), cell.isBgPalette(), cell.getBgColor()),
        bold: cell.isBold() !== 0,
        dim: cell.isDim() !== 0,
        italic: cell.isItalic() !== 0,
        underline: cell.isUnderline() !== 0,
        inverse: cell.isInverse() !== 0,
        strike: cell.isStrikethrough() !== 0,
      };
    },
  };
}

/** Every cell of a driver or an emulator as one line per row, leaving out what no one can see: a blank's foreground. */
export function picture(screen, width, height) {
  const describe = ({ char, fg, bg, ...rest }) => {
    const marks = ['bold', 'dim', 'italic', 'underline', 'inverse', 'strike'].filter((name) => rest[name]).join('+');
    return char === ''
      ? ''
      : `${char}(${char === ' ' && !marks ? '' : (fg?.toString(16) ?? '')}/${bg?.toString(16) ?? ''}${marks})`;
  };
  return Array.from({ length: height }, (_, y) =>
    Array.from({ length: width }, (_, x) => describe(screen.cell(x, y))).join(''),
  );
}
