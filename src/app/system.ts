import { show } from '../core/show.ts';
import type { Injected, Token } from '../ecs/tokens.ts';
import type { World } from '../ecs/world.ts';

/** The phases, in the order in which they run. */
export const PHASES = ['startup', 'input', 'fixed', 'update', 'layout', 'alignment', 'render'] as const;

/**
 * When a system runs.
 * - `startup`: once, before the first frame.
 * - `input`: once per event, in order, until one system consumes it.
 * - `fixed`: `fixedHz` times per second of app time, so 0 or more times a frame.
 * - `update`: once a frame.
 * - `layout`: gives things their sizes; once a frame, and between two events.
 * - `alignment`: gives things their places, after each `layout`.
 * - `render`: draws on `FrameBuffer`, once a frame.
 */
export type Phase = (typeof PHASES)[number];

/** A system, or its name. */
export type SystemRef = string | { readonly name: string };

/** What a system's tokens are injected as. */
export type Injections<Tokens> = { readonly [Name in keyof Tokens]: Injected<Tokens[Name]> };

/** The description of a system. */
export interface SystemOptions<Tokens extends Readonly<Record<string, Token>>> {
  /** Unique in an app. Errors, the profiler and other systems know it by this. */
  readonly name: string;
  /** The default is `'update'`. */
  readonly phase?: Phase | undefined;
  /** Systems that it must run before. */
  readonly before?: SystemRef | readonly SystemRef[] | undefined;
  /** Systems that it must run after. */
  readonly after?: SystemRef | readonly SystemRef[] | undefined;
  /** Runs it at the end of its phase, as far as `before` and `after` allow. */
  readonly last?: boolean | undefined;
  /** `false` promises that it writes to its columns only while it runs. They are then compared only after it has. */
  readonly keepsColumns?: boolean | undefined;
  /** The tokens that `run` and `runIf` get, under the same names. */
  readonly inject?: Tokens;
  /** Whether it runs now. It must be pure. The app sleeps while this is false for every `fixed` and `update` system. */
  runIf?(injected: Injections<Tokens>): boolean;
  /** If it returns a promise that rejects, the app ends, as it does for a task. */
  run(injected: Injections<Tokens>, world: World): void;
}

/** Work that runs each frame. It holds no state, so any number of apps can share it. */
export interface System extends SystemOptions<Readonly<Record<string, Token>>> {
  readonly phase: Phase;
  readonly before: readonly string[];
  readonly after: readonly string[];
  readonly inject: Readonly<Record<string, Token>>;
}

const OPTIONS: readonly string[] = [
  'name',
  'phase',
  'before',
  'after',
  'last',
  'keepsColumns',
  'inject',
  'runIf',
  'run',
];

function namesOf(system: string, option: string, refs: SystemRef | readonly SystemRef[] = []): string[] {
  return [refs].flat().map((ref) => {
    const name = typeof ref === 'string' ? ref : ref?.name;
    if (typeof name === 'string') return name;
    throw new TypeError(`System "${system}" has ${show(ref)} in "${option}". Give a system or its name.`);
  });
}

/** Defines a system. Add it to an app with `app.addSystem`. */
export function defineSystem<const Tokens extends Readonly<Record<string, Token>> = Record<never, Token>>(
  options: SystemOptions<Tokens>,
): System {
  const { name, phase = 'update', inject = {} } = options;
  if (typeof name !== 'string' || name === '')
    throw new TypeError(`A system's name is ${show(name)}. Give it a string.`);
  if (typeof options.run !== 'function')
    throw new TypeError(`System "${name}" has no run function. Give it run(injected, world).`);
  if (options.runIf !== undefined && typeof options.runIf !== 'function')
    throw new TypeError(`The runIf of system "${name}" is ${show(options.runIf)}. Give a function.`);
  for (const option of Object.keys(options)) {
    if (OPTIONS.includes(option)) continue;
    throw new TypeError(`System "${name}" has no option ${show(option)}. Its options are: ${OPTIONS.join(', ')}.`);
  }
  if (!PHASES.includes(phase)) {
    throw new TypeError(`System "${name}" has the unknown phase ${show(phase)}. Use one of: ${PHASES.join(', ')}.`);
  }
  return {
    ...(options as Omit<System, 'phase'>),
    phase,
    inject,
    before: namesOf(name, 'before', options.before),
    after: namesOf(name, 'after', options.after),
  };
}
