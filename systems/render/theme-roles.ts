import { darkTheme, isDefaultTheme, Theme, themeFor } from '../../components/theme.ts';
import type { Display } from '../../src/app/display.ts';
import {
  type Color,
  DEFAULT_ROLES,
  ROLES,
  resolveRole,
  rgbOf,
  toColor,
  USUAL_INK,
  USUAL_PAPER,
} from '../../src/core/color.ts';
import { isLight } from '../../src/core/contrast.ts';
import type { World } from '../../src/ecs/world.ts';

/** A function that gives the colours of a world's theme and then the terminal's own, as the same list until one changes. */
export function themeRoles(world: World, display: Display): () => readonly Color[] {
  const signal = world.singletons.signal(Theme);
  let revision = -1;
  let known = display.capabilities;
  let roles = DEFAULT_ROLES;
  return () => {
    if (revision === signal.revision && known === display.capabilities) return roles;
    // Asking for the theme would make it, in an app that has no use for one.
    const isMade = world.singletons.values.has(Theme);
    revision = isMade ? signal.revision : -1;
    if (!isMade && known === display.capabilities) return roles;
    known = display.capabilities;
    const theme = isMade ? world.inject(Theme).get() : darkTheme;
    const own = ROLES.map((role) => toColor(theme[role] ?? darkTheme[role], `The theme's ${role}`));
    const resolved = own.map((color) => resolveRole(resolveRole(color, own), DEFAULT_ROLES));
    // Where the terminal does not tell, a light theme is the best sign of a light terminal.
    const paper = known.bg ?? rgbOf(resolved[ROLES.indexOf('background')], USUAL_PAPER);
    const usual = isLight(paper) ? [rgbOf(resolved[ROLES.indexOf('text')], 0), paper] : [USUAL_INK, USUAL_PAPER];
    const next = [...resolved, known.fg ?? usual[0], known.bg ?? usual[1]];
    if (next.some((color, index) => color !== roles[index])) roles = next;
    return roles;
  };
}

/** Keeps a theme that the app has not chosen suited to the terminal. Call the result when the capabilities change. */
export function followTerminal(world: World, display: Display): () => void {
  const follow = (): void => {
    const { bg } = display.capabilities;
    if (bg === undefined) return;
    const state = world.inject(Theme);
    const [theme, suited] = [state.get(), themeFor(bg)];
    if (isDefaultTheme(theme) && ROLES.some((role) => theme[role] !== suited[role])) state.set(suited);
  };
  // `reset()` hands the choice back to the terminal.
  world.singletons.signal(Theme).subscribe({ hear: (_signal, mutated) => mutated === undefined && follow() });
  return follow;
}
