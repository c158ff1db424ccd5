// Building, upgrading and selling.
import { type App, type Entity, type Point, state, type World } from 'runeframe';
import { type DistanceMap, Sprite, sprite } from 'runeframe/game';
import { ART } from './art.ts';
import { FOES, MAX_LEVEL, priceOf, refundOf, type TowerKind } from './kinds.ts';
import { CAVE, DOOR, map, same, siteOf, waysAround } from './level.ts';
import { actorsOf, Built, Foe, foes, Run, Sold, Tower, towers } from './model.ts';

/** How foes get to the door. It follows from the towers, so it is not saved. */
export const Ways = state('Ways', () => waysAround([]));

/** The ways as they are, or would be with more towers. */
export function waysWith(world: World, ...more: Point[]): DistanceMap {
  return waysAround([...[...world.inject(towers)].map((tower) => world.get(tower, Tower)), ...more]);
}

/** Keeps `Ways` true, whether a tower is built, sold, loaded or goes with its scene. */
export function rerouting(app: App): void {
  const reroute = () => app.world.inject(Ways).set(waysWith(app.world));
  app.onAdd(Tower, reroute).onLoad(Tower, reroute).onRemove(Tower, reroute);
}

/** The tower on a tile, if there is one. */
export function towerAt(world: World, tile: Point): Entity | undefined {
  return [...world.inject(towers)].find((tower) => same(world.get(tower, Tower), tile));
}

/** Why a tower cannot be built on a free tile, if it cannot. */
export function objection(world: World, tile: Point, kind: TowerKind): string | undefined {
  if (map.solid(tile.x, tile.y) || same(tile, CAVE) || same(tile, DOOR)) return 'No room here';
  const ways = waysWith(world, tile);
  if (ways.at(CAVE.x, CAVE.y) === Infinity) return 'That would close the way';
  for (const each of world.inject(foes)) {
    const foe = world.get(each, Foe);
    if (ways.at(foe.x, foe.y) === Infinity && !FOES[foe.kind].flies) return 'Foes are in the way';
  }
  return world.inject(Run).get().gold < priceOf(kind, 1) ? `Needs ${priceOf(kind, 1)} gold` : undefined;
}

/** Buys a tower for a free tile, if there is no objection. */
export function build(world: World, { x, y }: Point, kind: TowerKind): void {
  if (objection(world, { x, y }, kind)) return;
  const paid = priceOf(kind, 1);
  const node = sprite(ART[kind], { ...siteOf({ x, y }), with: [Tower({ kind, x, y, paid })] });
  world.inject(Built).send({ tower: world.spawn(node, actorsOf(world)) });
  world.inject(Run).getMut().gold -= paid;
}

/** Buys a tower's next level, if it has one and the gold allows. */
export function upgrade(world: World, tower: Entity): void {
  const { kind, level, paid } = world.get(tower, Tower);
  const price = priceOf(kind, level + 1);
  if (level === MAX_LEVEL || world.inject(Run).get().gold < price) return;
  world.inject(Run).getMut().gold -= price;
  world.set(tower, Tower, { level: level + 1, paid: paid + price });
  world.set(tower, Sprite, { frame: level });
  world.inject(Built).send({ tower });
}

/** Takes a tower away for most of what it cost. */
export function sell(world: World, tower: Entity): void {
  const sold = world.get(tower, Tower);
  world.inject(Run).getMut().gold += refundOf(sold.paid);
  world.inject(Sold).send(sold);
  world.despawn(tower);
}
