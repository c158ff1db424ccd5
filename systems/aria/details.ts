import { Aria, AriaSource, AriaState, AriaValue } from '../../components/aria.ts';
import type { AriaDetails } from '../../src/core/aria.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';

/** Makes the function that gathers what an entity says of itself, over what its parent says of it. */
export function detailsIn(world: World): (entity: Entity, given: AriaDetails | undefined) => AriaDetails | undefined {
  const { registry } = world;
  const sources = registry.store(AriaSource);
  const stores = [Aria, AriaState, AriaValue].map((type) => registry.store(type)).filter(({ count }) => count > 0);
  return (entity, given) => {
    let details = given;
    if (sources.members[entity] === 1) details = { ...details, ...world.get(entity, AriaSource).describe(world) };
    for (const store of stores) if (store.members[entity] === 1) details = { ...details, ...store.readSet(entity) };
    return details;
  };
}
