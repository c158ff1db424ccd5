import { Bounds, type Entity, type Point, Position, query, type World } from 'runeframe';
import { middleOf } from './cameras.ts';
import { Looking, stageOf } from './viewport.ts';

const viewports = query(Looking);

/** The middle of an entity in a stage that holds it. One that is only data lies at its `Position`, or else where its parent does. */
function placeIn(world: World, entity: Entity, stage: Entity): Point | undefined {
  let place: Point | undefined;
  for (let at: Entity | undefined = entity; at !== undefined; at = world.parent(at)) {
    if (at === stage) return place;
    if (place !== undefined) continue;
    if (world.has(at, Bounds)) place = middleOf(world, at, stage);
    else if (world.has(at, Position) && world.parent(at) === stage) place = world.get(at, Position);
    if (!Number.isFinite(place?.x)) place = undefined;
  }
  return undefined;
}

/**
 * The cell of the screen at which a `Viewport` shows an entity of the world `from`, even out of sight. Of several, the one
 * with the greatest zoom counts. It is `undefined` if none looks at the entity's stage.
 */
export function seenAt(world: World, entity: Entity, from: World = world): Point | undefined {
  let nearest = 0;
  let seen: Point | undefined;
  for (const viewport of world.inject(viewports)) {
    const { look } = world.get(viewport, Looking);
    const { zoom, aim } = look;
    const stage = look.world === from && zoom > nearest && from.alive(entity) ? stageOf(look) : undefined;
    const place = stage === undefined ? undefined : placeIn(from, entity, stage);
    if (place === undefined) continue;
    const { x, y } = world.get(viewport, Bounds);
    nearest = zoom;
    seen = { x: x + Math.floor((place.x - aim.left) * zoom), y: y + Math.floor((place.y - aim.top) * zoom) };
  }
  return seen;
}
