import { type Entity, Name, type World } from 'runeframe';

/** Something that a save cannot hold. Each container around it adds its key to `path`. */
export class Unsavable extends Error {
  path = '';
}

/** A capture was refused for something that is under way, and so a later one may succeed. */
export class NotYet extends Error {}

/** An entity, as an error names it. */
export function labelOf(world: World, entity: Entity): string {
  return world.has(entity, Name) ? `entity ${entity} ("${world.get(entity, Name).value}")` : `entity ${entity}`;
}

/** An error that says what could not be saved. */
export function explain(subject: string, error: unknown, Kind: new (message: string) => Error = Error): unknown {
  return error instanceof Unsavable ? new Kind(`Cannot save ${subject}${error.path}: it ${error.message}.`) : error;
}
