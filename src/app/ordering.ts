import { PHASES, type System } from './system.ts';

/** For each system, those of its phase that must run before it. An order that cannot hold is an error, never ignored. */
function findPredecessors(systems: readonly System[]): Map<System, System[]> {
  const byName = new Map(systems.map((system) => [system.name, system]));
  const predecessors = new Map(systems.map((system): [System, System[]] => [system, []]));
  for (const system of systems) {
    for (const relation of ['before', 'after'] as const) {
      for (const name of system[relation]) {
        const other = byName.get(name);
        if (!other) {
          throw new Error(
            `System "${system.name}" runs ${relation} "${name}", but no system has that name. ` +
              `Add it, or use one of: ${[...byName.keys()].join(', ')}.`,
          );
        }
        const [first, second] = relation === 'before' ? [system, other] : [other, system];
        if (first.phase === second.phase) predecessors.get(second)?.push(first);
        else if (PHASES.indexOf(first.phase) > PHASES.indexOf(second.phase)) {
          throw new Error(
            `System "${system.name}" (phase ${system.phase}) cannot run ${relation} "${name}" (phase ${other.phase}). ` +
              `Give it the phase '${other.phase}', or drop "${relation}".`,
          );
        }
      }
    }
  }
  return predecessors;
}

/** The systems in running order: as they were added, with each pulled ahead only as far as another needs it. */
export function orderSystems(systems: readonly System[]): System[] {
  const predecessors = findPredecessors(systems);
  const ordered = new Set<System>();
  const path: System[] = [];
  const place = (system: System): void => {
    if (ordered.has(system)) return;
    if (path.includes(system)) {
      const cycle = [...path.slice(path.indexOf(system)), system].map(({ name }) => `"${name}"`).reverse();
      throw new Error(`Systems are ordered in a cycle: ${cycle.join(' before ')}. Remove one "before" or "after".`);
    }
    path.push(system);
    for (const earlier of predecessors.get(system) ?? []) place(earlier);
    path.pop();
    ordered.add(system);
  };
  // What follows a `last` system is late too, or it would pull that system ahead of the others.
  const late = new Set(systems.filter((system) => system.last));
  for (const system of late)
    for (const other of systems) if (predecessors.get(other)?.includes(system)) late.add(other);
  for (const system of systems) if (!late.has(system)) place(system);
  for (const system of late) place(system);
  return [...ordered];
}
