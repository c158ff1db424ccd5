import { Bounds, type Entity, Position, Terminal, type World } from 'runeframe';
import { seenAt, worldToScreen } from 'runeframe/game';

/** What is at an edge of the screen is still heard a little on the far side. */
const WIDEST = 0.8;
/** A sound that moves is sent again only when it has moved by one of these steps. */
const STEPS = 20;

/** The column of an entity's middle. One that is only data lies at its `Position`, or else where its parent does. */
function columnOf(world: World, entity: Entity): number | undefined {
  for (let at = entity, parent = world.parent(at); parent !== undefined; at = parent, parent = world.parent(at)) {
    if (world.has(at, Bounds)) {
      const { x, width } = world.get(at, Bounds);
      if (width > 0) return x + width / 2;
    }
    if (world.has(at, Position) && world.has(parent, Bounds))
      return worldToScreen(world, parent, world.get(at, Position)).x + 0.5;
  }
  return undefined;
}

/** The pan of an entity's place on a world's screen. One of another world is where a viewport shows it. */
export function panOf(world: World, entity: Entity, from = world): number {
  const column = from === world ? columnOf(world, entity) : (seenAt(world, entity, from)?.x ?? Number.NaN) + 0.5;
  const side = (2 * (column ?? Number.NaN)) / world.inject(Terminal).width - 1;
  return Math.round(STEPS * WIDEST * Math.max(-1, Math.min(1, side))) / STEPS || 0;
}
