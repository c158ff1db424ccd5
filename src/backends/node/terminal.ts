import type { Backend } from '../../core/backend.ts';
import { show } from '../../core/show.ts';
import { detectProfile, type Environment, forcedColors } from '../ansi/detect.ts';
import { ControllingTerminal } from './controlling-terminal.ts';
import { plainBackend } from './plain-backend.ts';
import type { TerminalInput, TerminalOutput } from './streams.ts';
import { TerminalLife } from './terminal-life.ts';

/** The options of `terminal`. */
export interface TerminalOptions {
  /**
   * Any stream of the terminal's bytes. The default is `process.stdin`. `'tty'` is the controlling terminal, which leaves
   * standard input free for data.
   */
  readonly input?: TerminalInput | 'tty' | undefined;
  /** A stream with `isTTY`, `columns`, `rows` and a `resize` event. The default is `process.stdout`. */
  readonly output?: TerminalOutput | undefined;
  /** Where `TERM`, `COLORTERM`, `NO_COLOR`, `RUNEFRAME_SCREEN_READER` and the like are read. The default is `process.env`. */
  readonly env?: Environment | undefined;
  /** The whole screen, which is the default, or a region under the prompt. */
  readonly mode?: 'fullscreen' | 'inline' | undefined;
  /** Without a terminal, an inline app ends when its tasks have. With this it runs until it stops itself. */
  readonly runWithoutTerminal?: boolean | undefined;
  /** Whether the mouse is reported. By default it is while anything in the app listens to it. */
  readonly mouse?: boolean | undefined;
  /** How long a lone ESC waits for the rest of a sequence before it is the Escape key. The default is 30. */
  readonly escapeMs?: number | undefined;
  /** A longer paste is ignored. The default is 32 MiB. */
  readonly maxPasteBytes?: number | undefined;
}

const OPTION_NAMES: readonly string[] = [
  'input',
  'output',
  'env',
  'mode',
  'runWithoutTerminal',
  'mouse',
  'escapeMs',
  'maxPasteBytes',
];

function check(options: TerminalOptions): void {
  const { mode = 'fullscreen', mouse = false, escapeMs = 0, runWithoutTerminal = false, input, output } = options;
  const reject = (name: string, value: unknown, advice: string): never => {
    throw new TypeError(`The terminal option ${name} is ${show(value)}. Give ${advice}.`);
  };
  for (const name of Object.keys(options)) {
    if (OPTION_NAMES.includes(name)) continue;
    throw new TypeError(`terminal has no option ${show(name)}. Its options are: ${OPTION_NAMES.join(', ')}.`);
  }
  if (mode !== 'fullscreen' && mode !== 'inline') reject('mode', mode, "'fullscreen' or 'inline'");
  if (typeof runWithoutTerminal !== 'boolean') reject('runWithoutTerminal', runWithoutTerminal, 'true or false');
  if (runWithoutTerminal && mode !== 'inline') reject('mode', mode, "'inline', which runWithoutTerminal needs");
  if (typeof mouse !== 'boolean') reject('mouse', mouse, 'true or false');
  if (!(Number.isFinite(escapeMs) && escapeMs >= 0)) reject('escapeMs', escapeMs, 'a number of milliseconds from 0');
  const { maxPasteBytes = 1 } = options;
  if (!(Number.isInteger(maxPasteBytes) && maxPasteBytes > 0))
    reject('maxPasteBytes', maxPasteBytes, 'a whole number from 1');
  if (input !== undefined && input !== 'tty' && typeof input?.resume !== 'function')
    reject('input', input, "a readable stream, or 'tty'");
  if (output !== undefined && typeof output?.write !== 'function') reject('output', output, 'a writable stream');
}

const isOn = (value = ''): boolean => /^(?:1|true|on|yes)$/i.test(value.trim());

function findInput(input: TerminalInput | 'tty' = process.stdin): TerminalInput | undefined {
  if (input === 'tty') return ControllingTerminal.find();
  return input.fd === 0 && !input.isTTY ? undefined : input;
}

/**
 * A backend that draws on a terminal and reads its keys. Without a terminal it prints one plain frame and ends the app:
 * a full-screen app's first, or an inline app's last, once its tasks have ended.
 */
export function terminal(options: TerminalOptions = {}): Backend {
  check(options);
  const { output = process.stdout, env = process.env, mouse, escapeMs = 30, runWithoutTerminal = false } = options;
  const inline = options.mode === 'inline';
  const input = output.isTTY && env.TERM !== 'dumb' ? findInput(options.input) : undefined;
  if (!input) return plainBackend({ output, colors: forcedColors(env) ?? 'none', inline, runWithoutTerminal });

  const profile = detectProfile(env);
  const screenReader = isOn(env.RUNEFRAME_SCREEN_READER);
  let life: TerminalLife;
  return {
    start(host) {
      host.setCapabilities({ colors: profile.colors, inline });
      if (screenReader) host.setCapabilities({ screenReader, logicalOrder: true });
      if (isOn(env.RUNEFRAME_REDUCED_MOTION)) host.setCapabilities({ reducedMotion: true });
      life = new TerminalLife(host, {
        input,
        output,
        profile,
        inline,
        mouse,
        screenReader,
        escapeMs,
        maxPasteBytes: options.maxPasteBytes,
      });
      return life.start();
    },
    ready: () => life.link.ready(),
    present: (frame) => life.link.present(frame),
    perform: (effect) => life.perform(effect),
    suspend: () => life.suspend(),
    resume: () => life.resume(),
    stop: () => life?.stop(),
  };
}
