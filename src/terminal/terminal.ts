import type { Readable, Writable } from 'node:stream';
import ansi from 'ansi-escapes';
import type { Backend, BackendHost, Capabilities } from '../core/backend.ts';
import { parseChord } from '../core/keys.ts';
import { Encoder } from './encoder.ts';
import { FrameOutput } from './frame-output.ts';

/** The options of `terminal`. */
export interface TerminalOptions {
  readonly input?: Readable & { isTTY?: boolean; setRawMode?(raw: boolean): unknown };
  readonly output?: Writable & { isTTY?: boolean; columns?: number; rows?: number };
  readonly env?: Readonly<Record<string, string | undefined>>;
}

const KEYS: Readonly<Record<string, string>> = {
  '\x1b[A': 'up',
  '\x1b[B': 'down',
  '\x1b[C': 'right',
  '\x1b[D': 'left',
  '\x1b[Z': 'shift+tab',
  '\r': 'enter',
  '\t': 'tab',
  '\x7f': 'backspace',
  '\x1b': 'escape',
};

/** A backend that draws on a terminal and reads its keys. */
export function terminal(options: TerminalOptions = {}): Backend {
  const { input = process.stdin, output = process.stdout, env = process.env } = options;
  const colors: Capabilities['colors'] = env.NO_COLOR
    ? 'none'
    : env.COLORTERM
      ? 'truecolor'
      : env.TERM?.includes('256')
        ? '256'
        : '16';
  const frames = new FrameOutput(output);
  const { writer } = frames;
  const encoder = new Encoder(writer, { colors, undercurl: false, links: true });
  const size = () => ({ width: output.columns ?? 80, height: output.rows ?? 24 });
  let host: BackendHost;
  const onResize = (): void => host.emit({ type: 'resize', ...size() });
  const onData = (data: Buffer): void => {
    // biome-ignore lint/suspicious/noControlCharactersInRegex: keys are escape sequences
    for (const [key] of String(data).matchAll(/\x1b\[[\d;]*.|./gsu)) {
      const chord =
        KEYS[key] ?? (key.length > 2 ? '' : key < ' ' ? `ctrl+${String.fromCharCode(key.charCodeAt(0) + 96)}` : key);
      if (chord) host.emit(parseChord(chord));
    }
  };
  return {
    start(app) {
      host = app;
      host.setCapabilities({ colors });
      if (!output.isTTY) return size();
      input.setRawMode?.(true);
      input.on('data', onData);
      output.on('resize', onResize);
      writer.text(`${ansi.enterAlternativeScreen}${ansi.cursorHide}\x1b[?7l`);
      return size();
    },
    present(frame) {
      if (!output.isTTY) {
        output.write(`${frame.surface.lines().join('\n').trimEnd()}\n`);
        host.stop();
        return;
      }
      host.beginSpan('diff');
      encoder.diff(frame);
      host.endSpan();
      host.beginSpan('encode');
      const start = writer.length;
      writer.text(ansi.beginSynchronizedOutput);
      const opened = writer.length;
      encoder.encode();
      if (writer.length === opened) writer.length = start;
      else writer.text(ansi.endSynchronizedOutput);
      host.endSpan();
      host.beginSpan('write');
      host.count(encoder.cellsChanged, frames.flush());
      host.endSpan();
    },
    stop() {
      if (!output.isTTY) return;
      output.write(`\x1b[m\x1b[?7h${ansi.cursorShow}${ansi.exitAlternativeScreen}`);
      output.off('resize', onResize);
      input.off('data', onData).pause();
      input.setRawMode?.(false);
    },
  };
}
