import { ansiToRunes } from '../../core/ansi-to-runes.ts';
import type { Backend, BackendHost, Effect, Frame, StopReason } from '../../core/backend.ts';
import type { CellGrid } from '../../core/cell-grid.ts';
import { type Content, type Runes, runes } from '../../core/runes.ts';
import { droppedNote } from '../ansi/backlog.ts';
import { ByteWriter } from '../ansi/byte-writer.ts';
import { printLines } from '../ansi/print.ts';
import type { OutputProfile } from '../ansi/terminal-pen.ts';
import { captureConsole } from './console-capture.ts';
import { usedRows } from './inline-region.ts';
import { ProcessHooks } from './process-hooks.ts';
import {
  isProcessOutput,
  MAX_UNREAD_BYTES,
  sizeOf,
  type TerminalOutput,
  watchStreams,
  whenWritten,
} from './streams.ts';

/** What a plain output is made of. */
export interface PlainOptions {
  readonly output: TerminalOutput;
  readonly colors: OutputProfile['colors'];
  readonly inline: boolean;
  readonly runWithoutTerminal: boolean;
}

const STUCK =
  'The app has no terminal, and a task waits for something that cannot come, such as a key. Run it on a terminal, or let the task end without input.';

function styledRow(surface: CellGrid, y: number): Runes {
  const cells = Array.from({ length: surface.width }, (_, x) => surface.cell(x, y));
  const last = cells.findLastIndex(({ char, bg, inverse }) => char !== ' ' || bg !== undefined || inverse);
  return runes().add(...cells.slice(0, last + 1).map((cell) => runes(cell.char, cell)));
}

/** One app's run without a terminal. Printed lines go out as they come, and of its frames only the last. */
class PlainRun {
  private readonly host: BackendHost;
  private readonly options: PlainOptions;
  private readonly profile: OutputProfile | undefined;
  private readonly out = new ByteWriter();
  private readonly undo: (() => unknown)[] = [];
  private readonly unwatch: () => void;
  /** The frame that has yet to be written. */
  private surface: CellGrid | undefined = undefined;
  private failure: unknown = undefined;
  private dropped = 0;

  constructor(host: BackendHost, options: PlainOptions) {
    const { output, colors, inline } = options;
    this.host = host;
    this.options = options;
    this.profile = colors === 'none' ? undefined : { colors, undercurl: false, links: false };
    this.unwatch = watchStreams(undefined, output, (error) => {
      this.failure ??= error;
      if (inline) host.stop();
    });
    if (inline && isProcessOutput(output)) this.joinProcess();
  }

  perform(effect: Effect): void {
    if (effect.type !== 'print') return;
    if (this.options.output.writableLength > MAX_UNREAD_BYTES) this.dropped++;
    else {
      this.print(effect.content);
      this.flush();
    }
  }

  present({ surface }: Frame): void {
    const { host, options } = this;
    this.surface = surface;
    if (options.inline && (options.runWithoutTerminal || host.working?.())) return;
    host.count(surface.width * surface.height, this.writeFrame());
    host.stop();
  }

  async stop(): Promise<void> {
    const { output } = this.options;
    for (const undo of this.undo.splice(0)) undo();
    this.writeFrame();
    // A full disk must not pass for success.
    if (output.writableLength > 0 || output.errored) {
      await new Promise((resolve) => whenWritten(output, () => setImmediate(resolve)));
    }
    this.unwatch();
    if (this.failure !== undefined) throw this.failure;
  }

  private joinProcess(): void {
    const { host } = this;
    const hooks = new ProcessHooks({ abandon: (reason: StopReason) => host.stop(undefined, reason) }, host);
    hooks.start();
    // With no keys to wait for, Node would leave a sleeping app behind without a word.
    const onStandstill = (): void => host.stop(host.working?.() ? new Error(STUCK) : undefined);
    process.on('beforeExit', onStandstill);
    const releaseConsole = captureConsole(
      () => true,
      (level, text, stream) => {
        host.log(level, String(ansiToRunes(text)));
        stream.write(`${text}\n`);
      },
    );
    this.undo.push(
      releaseConsole,
      () => hooks.stop(),
      () => process.off('beforeExit', onStandstill),
    );
  }

  private print(content: Content): void {
    if (this.dropped > 0) printLines(this.out, droppedNote(this.dropped), this.profile, '\n');
    this.dropped = 0;
    printLines(this.out, content, this.profile, '\n');
  }

  private writeFrame(): number {
    const { surface } = this;
    if (surface === undefined) return 0;
    this.surface = undefined;
    if (this.profile) for (let y = 0, rows = usedRows(surface); y < rows; y++) this.print(styledRow(surface, y));
    else this.print(surface.lines().join('\n').trimEnd());
    return this.flush();
  }

  private flush(): number {
    const { out, options } = this;
    const { length } = out;
    if (options.output.writable) options.output.write(Buffer.from(out.bytes.subarray(0, length)));
    out.length = 0;
    return length;
  }
}

/**
 * For where nobody can type or no cursor can move. A full-screen app ends with its first frame, and an inline one when
 * its work is done. That frame is printed as lines.
 */
export function plainBackend(options: PlainOptions): Backend {
  let run: PlainRun;
  return {
    start(host) {
      host.setCapabilities({ colors: options.colors, inline: options.inline, logicalOrder: true });
      run = new PlainRun(host, options);
      return sizeOf(options.output);
    },
    perform: (effect) => run.perform(effect),
    present: (frame) => run.present(frame),
    stop: () => run?.stop(),
  };
}
