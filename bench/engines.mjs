// What run.mjs measures. `adapter` names its file (default: the entry's own name).
//   own        its adapter is in adapters/, and not in peers/adapters/, so it needs no peer installed
//   runtime    node (the one running run.mjs, default) or bun
//   options    third argument of the adapter's setup()
//   release    measure the package as it was at this commit, which is built in out/
//   rounds     run in every round, and not only in the first: a close target depends on it
//   warmUp     so many frames come first, in the place of the usual warm-up
//   scenes     run only these (default: all but game)
//   pty        write to a real pseudo-terminal, inside the timed part, instead of to memory
//   tolerance  allowed error per colour channel in plasma, for 256-colour engines
//   packages   roots for the installed size
import { RELEASE } from './release.mjs';

const ABCD = ['counter', 'sprites', 'plasma', 'scroll'];
export const USUAL_SCENES = [...ABCD, 'relayout', 'churn'];
const ALL = [...USUAL_SCENES, 'game'];

export const engines = {
  runeframe: { own: true, rounds: true, scenes: ALL },
  [`runeframe-${RELEASE}`]: { own: true, adapter: 'runeframe', release: RELEASE, rounds: true, scenes: ALL },
  // V8 is still compiling both during the usual frames of so quick a scene. These show what is left when it has finished.
  'runeframe-warm': { own: true, adapter: 'runeframe', scenes: ['counter'], warmUp: 30_000, rounds: true },
  [`runeframe-${RELEASE}-warm`]: {
    own: true,
    adapter: 'runeframe',
    release: RELEASE,
    scenes: ['counter'],
    warmUp: 30_000,
    rounds: true,
  },
  'runeframe-jsx': { own: true, scenes: ['counter', 'churn'], rounds: true },
  [`runeframe-jsx-${RELEASE}`]: {
    own: true,
    adapter: 'runeframe-jsx',
    release: RELEASE,
    scenes: ['counter', 'churn'],
    rounds: true,
  },
  'runeframe-ecs': {
    own: true,
    adapter: 'runeframe',
    options: { ecs: true },
    scenes: ['sprites', 'churn', 'game'],
    rounds: true,
  },
  floor: { own: true, scenes: ABCD, rounds: true },
  'floor-pty': { own: true, adapter: 'floor', scenes: ABCD, pty: true },
  'opentui-bun': { adapter: 'opentui', runtime: 'bun', rounds: true, scenes: ALL, packages: ['@opentui/core'] },
  'opentui-bun-raw': {
    adapter: 'opentui',
    runtime: 'bun',
    rounds: true,
    scenes: ['sprites', 'game'],
    options: { raw: true },
  },
  blessed: { tolerance: 48, packages: ['blessed'] },
  'terminal-kit': { packages: ['terminal-kit'] },
  'terminal-kit-256': { adapter: 'terminal-kit', tolerance: 48, options: { palette: true } },
  blecsd: { packages: ['blecsd'] },
  // blecsd's diff output omits the cursor move over a one-cell gap. Redrawing everything avoids that.
  'blecsd-full': { adapter: 'blecsd', scenes: ['sprites', 'relayout', 'churn'], options: { fullRedraw: true } },
  rezi: { pty: true, packages: ['@rezi-ui/core', '@rezi-ui/node'] },
  'rezi-raw': { adapter: 'rezi', pty: true, scenes: ['sprites'], options: { raw: true } },
  ink: { packages: ['ink', 'react'] },
};
