import type { Capabilities } from '../../core/backend.ts';
import type { OutputProfile } from './terminal-pen.ts';

/** Environment variables. */
export type Environment = Readonly<Record<string, string | undefined>>;

/** What the environment says of a terminal. */
export interface TerminalProfile extends OutputProfile {
  /** Whether it skips sequences that it does not know. The Linux console and hardware terminals show parts of them. */
  readonly modern: boolean;
}

type Colors = Capabilities['colors'];

const TRUE_COLOR_TERMS = /kitty|ghostty|alacritty|foot|wezterm|contour|direct|truecolor/;
const TRUE_COLOR_PROGRAMS = /^(iTerm\.app|WezTerm|vscode|ghostty)$/;
const UNDERCURL_TERMS = /kitty|ghostty|alacritty|foot|wezterm|contour|^tmux/;
/** VTE draws curly underlines from 0.52. */
const UNDERCURL_VTE = 5200;

/** The colours that `FORCE_COLOR` asks for, with Node's meaning of its values. */
export function forcedColors({ FORCE_COLOR: level }: Environment): Colors | undefined {
  if (!level) return undefined;
  return level === '3' ? 'truecolor' : level === '2' ? '256' : level === '1' || level === 'true' ? '16' : 'none';
}

function detectColors(env: Environment): Colors {
  const { TERM: term = '', TERM_PROGRAM: program = '' } = env;
  if (env.NO_COLOR || /^(dumb|vt\d+)$|-(m|mono)$/.test(term)) return 'none';
  // GNU screen hands on the variables of the terminal around it, but not its true colour.
  const inScreen = term.startsWith('screen') && env.STY !== undefined;
  const trueColor =
    /^(truecolor|24bit)$/.test(env.COLORTERM ?? '') ||
    TRUE_COLOR_TERMS.test(term) ||
    TRUE_COLOR_PROGRAMS.test(program) ||
    env.WT_SESSION !== undefined;
  if (trueColor && !inScreen) return 'truecolor';
  return term.includes('256') || (term === '' && env.OS === 'Windows_NT') ? '256' : '16';
}

/** Reads a terminal's abilities from its environment, without asking it. */
export function detectProfile(env: Environment): TerminalProfile {
  const { TERM: term = '' } = env;
  const modern = !/^(linux|vt\d|cons\d|dumb)/.test(term);
  const undercurl =
    UNDERCURL_TERMS.test(term) ||
    (!term.startsWith('screen') &&
      (TRUE_COLOR_PROGRAMS.test(env.TERM_PROGRAM ?? '') || Number(env.VTE_VERSION) >= UNDERCURL_VTE));
  return { colors: forcedColors(env) ?? detectColors(env), undercurl, links: modern, modern };
}
