import type { Capabilities } from '../../core/backend.ts';
import type { Reordering } from './counter-order.ts';
import type { OutputProfile } from './terminal-pen.ts';

/** Environment variables. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** What the environment says of a terminal. */
export interface TerminalProfile extends OutputProfile {
  /** Whether it skips sequences that it does not know. The Linux console and hardware terminals show parts of them. */
  readonly modern: boolean;
  /** What stands between the app and the terminal. `TERM=screen` alone, as over ssh, can be GNU screen or tmux. */
  readonly multiplexer: 'screen' | 'screen or tmux' | 'other' | undefined;
  /** Whether it may be xterm itself, which sends Alt as the eighth bit unless it is told not to. */
  readonly maybeXterm: boolean;
  /** What it turns round of right-to-left text, and cannot be told not to. */
  readonly reorders: Reordering | undefined;
}

type Colors = Capabilities['colors'];

const TRUE_COLOR_TERMS = /kitty|ghostty|alacritty|foot|wezterm|contour|direct|truecolor/;
const TRUE_COLOR_PROGRAMS = /^(iTerm\.app|WezTerm|vscode|ghostty)$/;
const UNDERCURL_TERMS = /kitty|ghostty|alacritty|foot|wezterm|contour|^tmux/;
/** VTE draws curly underlines from 0.52. */
const UNDERCURL_VTE = 5200;

/** GNU screen shows what a sequence's text has past 768 bytes. */
const SCREEN_STRING_BYTES = 700;

/** The colours that `FORCE_COLOR` asks for, with Node's meaning of its values. */
export function forcedColors({ FORCE_COLOR: level }: Environment): Colors | undefined {
  if (level === undefined) return undefined;
  return level === '3' ? 'truecolor' : level === '2' ? '256' : ['', '1', 'true'].includes(level) ? '16' : 'none';
}

function detectColors(env: Environment): Colors {
  const { TERM: term = '', TERM_PROGRAM: program = '' } = env;
  if (env.NO_COLOR || env.NODE_DISABLE_COLORS !== undefined || /^(dumb|vt\d+)$|-(m|mono)$/.test(term)) return 'none';
  // GNU screen hands on the variables of the terminal around it, but not its true colour.
  const inScreen = term.startsWith('screen') && env.STY !== undefined;
  const trueColor =
    /^(truecolor|24bit)$/.test(env.COLORTERM ?? '') ||
    TRUE_COLOR_TERMS.test(term) ||
    TRUE_COLOR_PROGRAMS.test(program) ||
    env.WT_SESSION !== undefined ||
    // Every Windows that runs this Node has a console with true colour.
    env.OS === 'Windows_NT';
  if (trueColor && !inScreen) return 'truecolor';
  return term.includes('256') ? '256' : '16';
}

function detectMultiplexer(env: Environment): TerminalProfile['multiplexer'] {
  const { TERM: term = '' } = env;
  if (term.startsWith('screen') && env.STY !== undefined) return 'screen';
  if (term.startsWith('tmux') || env.TMUX !== undefined || env.ZELLIJ !== undefined) return 'other';
  return term.startsWith('screen') ? 'screen or tmux' : undefined;
}

function detectReordering(env: Environment, multiplexed: boolean): Reordering | undefined {
  if (env.TERM?.includes('kitty') || (multiplexed && env.KITTY_WINDOW_ID !== undefined)) return 'words';
  if (env.XTERM_VERSION !== undefined) return undefined;
  const always = env.KONSOLE_VERSION ?? env.MLTERM ?? (multiplexed ? env.VTE_VERSION : undefined);
  return always !== undefined || env.TERM_PROGRAM === 'Apple_Terminal' ? 'rows' : undefined;
}

/** Reads a terminal's abilities from its environment, without asking it. */
export function detectProfile(env: Environment): TerminalProfile {
  const { TERM: term = '' } = env;
  const modern = !/^(linux|vt\d|cons\d|dumb)/.test(term);
  const undercurl =
    UNDERCURL_TERMS.test(term) ||
    (!term.startsWith('screen') &&
      (TRUE_COLOR_PROGRAMS.test(env.TERM_PROGRAM ?? '') || Number(env.VTE_VERSION) >= UNDERCURL_VTE));
  const multiplexer = detectMultiplexer(env);
  return {
    colors: forcedColors(env) ?? detectColors(env),
    undercurl,
    links: modern,
    modern,
    multiplexer,
    reorders: detectReordering(env, multiplexer !== undefined),
    maybeXterm: /^xterm(?!-kitty|-ghostty)/.test(term) && (env.XTERM_VERSION !== undefined || !env.TERM_PROGRAM),
    maxStringBytes: multiplexer?.startsWith('screen') ? SCREEN_STRING_BYTES : undefined,
  };
}
