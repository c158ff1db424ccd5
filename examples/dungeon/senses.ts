// The map in words, for a screen reader.
import type { AriaDetails, Point, World } from 'runeframe';
import { type Floor, Level } from './level.ts';
import { Fighter, heroes, Loot, loot, monsters, Place, Run } from './things.ts';

const WAYS = { up: [0, -1], right: [1, 0], down: [0, 1], left: [-1, 0] } as const;

/** What the hero sees, and how many steps lie free in each direction. */
function surroundings(world: World): string {
  const hero = world.inject(heroes).first();
  if (hero === undefined) return '';
  const level = new Level(world.inject(Run).get().floor as Floor);
  const here = world.get(hero, Place);

  function sighting(name: string, place: Point): string[] {
    const [across, down] = [place.x - here.x, place.y - here.y];
    const steps = [
      across !== 0 && `${Math.abs(across)} ${across < 0 ? 'left' : 'right'}`,
      down !== 0 && `${Math.abs(down)} ${down < 0 ? 'up' : 'down'}`,
    ];
    return level.sees(place) ? [`${name} ${steps.filter(Boolean).join(' ') || 'here'}.`] : [];
  }

  const free = Object.entries(WAYS).flatMap(([way, [across, down]]) => {
    const isFree = (steps: number): boolean => {
      const tile = { x: here.x + across * steps, y: here.y + down * steps };
      return level.knows(tile) && !level.map.solid(tile.x, tile.y);
    };
    let steps = 0;
    while (isFree(steps + 1)) steps++;
    return steps > 0 ? [`${steps} ${way}`] : [];
  });
  return [
    ...[...world.inject(monsters)].flatMap((foe) => sighting(world.get(foe, Fighter).name, world.get(foe, Place))),
    ...[...world.inject(loot)].flatMap((find) => sighting(world.get(find, Loot).item, world.get(find, Place))),
    ...level.map.find('>').flatMap((tile) => sighting('stairs', tile)),
    `Free: ${free.join(', ')}.`,
  ].join(' ');
}

/** The map is a picture whose words are announced whenever they change. */
export function describeMap(world: World): AriaDetails {
  return { role: 'img', name: 'Map', live: 'polite', value: surroundings(world) };
}
