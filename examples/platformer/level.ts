import { type Entity, type NodeProps, Position, view, vstack, type World } from 'runeframe';
import {
  Camera,
  CameraTarget,
  Collider,
  loadTileMap,
  Scenes,
  type SpriteArt,
  sprite,
  TileBody,
  TileFlip,
  Tweens,
  tilemap,
  Velocity,
} from 'runeframe/game';
import * as art from './art.ts';
import { Clock, Coin, Controls, Enemy, Goal, Hero, LEVELS, Progress, SECONDS, Walker } from './model.ts';
import { Sky, scenery } from './scenery.tsx';

/** Every collider is on layer 1 unless told otherwise, so this mask has the hero meet them all. */
export const HERO_BOX = { width: art.standing.width, height: art.standing.height, mask: 1 };

/** Loads the level that the player has reached, with an entity for each of its markers. */
export function spawnLevel(world: World, root: Entity): void {
  const name = LEVELS[world.inject(Progress).get().level];
  const map = loadTileMap(new URL(`levels/${name}.txt`, import.meta.url), art.tiles);
  // Grass is a second layer, over earth that lies open to the sky. Every other tile is mirrored, for variety.
  for (const { x, y } of map.find('#')) if (!map.solid(x, y - 1)) map.set(x, y, '"', 1, x % 2 ? TileFlip.x : 0);

  // The camera slides the level inside this rect, and zooms it and the scenery as far as the screen allows.
  const viewport = world.spawn(vstack({ x: 0, z: -1, width: 'fill', height: 'fill' }, view(Sky)), root);
  for (const layer of scenery(map.height * map.tileHeight)) world.spawn(layer, viewport);
  const camera = Camera({ slackX: 4, slackY: 3, fitWidth: 64, fitHeight: 19 });
  const level = world.spawn(tilemap(map, { name: 'level', with: [camera] }), viewport);

  const spawnAt = (marker: string, look: SpriteArt, props: NodeProps) =>
    map.find(marker).map((tile) => {
      const place = { x: tile.x * map.tileWidth, y: (tile.y + 1) * map.tileHeight - look.height };
      const box = Collider({ width: look.width, height: look.height });
      return world.spawn(sprite(look, { ...props, ...place, with: [box, ...(props.with ?? [])] }), level);
    });

  spawnAt('o', art.coin, { with: [Coin] });
  spawnAt('F', art.flag, { with: [Goal] });
  spawnAt('^', art.spikes, { with: [Enemy] });
  spawnAt('s', art.slime, { with: [Enemy({ stompable: true }), Walker, Velocity, TileBody] });
  for (const bat of spawnAt('b', art.bat, { with: [Enemy({ stompable: true })] })) flutter(world, bat, -6);
  const parts = [Collider(HERO_BOX), Velocity, TileBody, CameraTarget];
  for (const hero of spawnAt('@', art.standing, { name: 'hero', with: parts })) {
    const { x, y } = world.get(hero, Position);
    world.add(hero, Hero, { startX: x, startY: y });
  }
  world.inject(Controls).stop();
  startClock(world);
}

/** The scene owns the timer, so it stands still in a pause and goes with the level. */
function startClock(world: World): void {
  const scenes = world.inject(Scenes);
  const timer = scenes.timers.after(SECONDS, () => {
    world.inject(Progress).getMut().lives = 0;
    scenes.push('end');
  });
  world.inject(Clock).set(timer);
}

/** Flies up and down until the bat is gone. */
function flutter(world: World, bat: Entity, rows: number): void {
  const y = world.get(bat, Position).y + rows;
  world
    .inject(Tweens)
    .to(bat, Position, { y }, { seconds: 1.2, ease: 'inOut', done: () => flutter(world, bat, -rows) });
}
