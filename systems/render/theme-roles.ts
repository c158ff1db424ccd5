import { darkTheme, Theme } from '../../components/theme.ts';
import { type Color, DEFAULT_ROLES, ROLES, resolveRole, toColor } from '../../src/core/color.ts';
import type { World } from '../../src/ecs/world.ts';

/** A function that gives the colours of a world's theme, as the same list until it is switched. */
export function themeRoles(world: World): () => readonly Color[] {
  const signal = world.singletons.signal(Theme);
  let revision = -1;
  let roles = DEFAULT_ROLES;
  return () => {
    // Asking for the theme would make it, in an app that has no use for one.
    if (revision === signal.revision || !world.singletons.values.has(Theme)) return roles;
    revision = signal.revision;
    const theme = world.inject(Theme).get();
    const own = ROLES.map((role) => toColor(theme[role] ?? darkTheme[role], `The theme's ${role}`));
    roles = own.map((color) => resolveRole(resolveRole(color, own), DEFAULT_ROLES));
    return roles;
  };
}
