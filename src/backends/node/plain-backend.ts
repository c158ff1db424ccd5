import type { Backend, BackendHost } from '../../core/backend.ts';
import type { CellGrid } from '../../core/cell-grid.ts';
import { type Content, type Runes, runes } from '../../core/runes.ts';
import { ByteWriter } from '../ansi/byte-writer.ts';
import { usedRows } from '../ansi/inline-region.ts';
import { printLines } from '../ansi/print.ts';
import type { OutputProfile } from '../ansi/terminal-pen.ts';
import { sizeOf, type TerminalOutput, watchStreams, whenWritten } from './streams.ts';

function styledRow(surface: CellGrid, y: number): Runes {
  const cells = Array.from({ length: surface.width }, (_, x) => surface.cell(x, y));
  const last = cells.findLastIndex(({ char, bg, inverse }) => char !== ' ' || bg !== undefined || inverse);
  return runes().add(...cells.slice(0, last + 1).map((cell) => runes(cell.char, cell)));
}

/** For where nobody can type or no cursor can move: prints the first frame as lines, and ends the app. */
export function plainBackend(output: TerminalOutput, colors: OutputProfile['colors'], inline: boolean): Backend {
  const profile = colors === 'none' ? undefined : { colors, undercurl: false, links: false };
  const out = new ByteWriter();
  const print = (content: Content): void => printLines(out, content, profile, '\n');
  let host: BackendHost;
  let unwatch: (() => void) | undefined;
  let failure: unknown;
  return {
    start(app) {
      host = app;
      host.setCapabilities({ colors, inline });
      unwatch = watchStreams(undefined, output, (error) => {
        failure ??= error;
      });
      return sizeOf(output);
    },
    perform(effect) {
      if (effect.type === 'print') print(effect.content);
    },
    present({ surface }) {
      if (profile) for (let y = 0, rows = usedRows(surface); y < rows; y++) print(styledRow(surface, y));
      else print(surface.lines().join('\n').trimEnd());
      host.count(surface.width * surface.height, out.length);
      if (output.writable) output.write(Buffer.from(out.bytes.subarray(0, out.length)));
      out.length = 0;
      host.stop();
    },
    async stop() {
      // A full disk must not pass for success.
      if (output.writableLength > 0 || output.errored) {
        await new Promise((resolve) => whenWritten(output, () => setImmediate(resolve)));
      }
      unwatch?.();
      if (failure !== undefined) throw failure;
    },
  };
}
