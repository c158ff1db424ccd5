// The map: digging it, and lighting it.
import { Color, type Point, type Random, runes } from 'runeframe';
import { fieldOfView, TileMap } from 'runeframe/game';

const WIDTH = 48;
const HEIGHT = 30;
const TORCH = 8.5;
const REMEMBERED = 0x5868a0;

// A tile is two cells wide, which makes it square.
export const TILES = {
  '#': { look: runes('▒▒').fg(0xb9a489).bg(0x857158), solid: true },
  '.': { look: runes('· ').fg(0xb0a284).bg(0x4c4338) },
  '~': { look: runes('≈ ').fg(0x8fd0ff).bg(0x1d4f80) },
  '>': { look: runes('> ').fg(0xffffff).bg(0x7a5cc8).bold() },
};

/** A floor as data, which a save can hold. */
export interface Floor {
  readonly map: TileMap;
  readonly inSight: Set<number>;
}

export function emptyFloor(): Floor {
  return { map: new TileMap([WIDTH, HEIGHT], TILES), inSight: new Set() };
}

/** What can be done with a floor. */
export class Level {
  readonly map: TileMap;
  private readonly inSight: Set<number>;

  constructor({ map, inSight }: Floor = emptyFloor()) {
    this.map = map;
    this.inSight = inSight;
  }

  /** Digs rooms, each joined to the one before, and returns their middles. */
  dig(random: Random): Point[] {
    const { map } = this;
    const middles: Point[] = [];
    map.fill('#');
    map.fillLight(0);
    for (let tries = 0; tries < 200; tries++) {
      const middle = { x: random.int(5, WIDTH - 6), y: random.int(4, HEIGHT - 5) };
      if (middles.some(({ x, y }) => Math.abs(x - middle.x) < 11 && Math.abs(y - middle.y) < 9)) continue;
      const [across, down] = [random.int(2, 4), random.int(2, 3)];
      this.carve({ x: middle.x - across, y: middle.y - down }, { x: middle.x + across, y: middle.y + down }, '.');
      if (random.chance(0.4)) this.carve({ x: middle.x - across, y: middle.y + down }, middle, '~');
      if (random.chance(0.6)) for (const side of [-1, 1]) map.set(middle.x + side * 2, middle.y - 1, '#');
      middles.push(middle);
    }
    // Corridors come last, so that no pillar blocks one.
    middles.sort((a, b) => a.x - b.x);
    for (const [index, to] of middles.entries()) {
      const from = middles[index - 1] ?? to;
      this.carve(from, { x: to.x, y: from.y }, '.');
      this.carve({ x: to.x, y: from.y }, to, '.');
    }
    return middles;
  }

  /** Lights what a torch here shows. What it showed before stays dimly lit, which is all the memory the game needs. */
  light(origin: Point): void {
    const { map, inSight } = this;
    for (const cell of inSight) map.setLight(cell % WIDTH, cell / WIDTH, REMEMBERED);
    inSight.clear();
    fieldOfView({ origin, radius: TORCH, opaque: (x, y) => map.solid(x, y) }, (x, y) => {
      inSight.add(y * WIDTH + x);
      map.setLight(x, y, Color.mix(0xfff2d0, 0x94705a, Math.hypot(x - origin.x, y - origin.y) / TORCH));
    });
  }

  sees({ x, y }: Point): boolean {
    return this.inSight.has(y * WIDTH + x);
  }

  knows({ x, y }: Point): boolean {
    return this.map.light(x, y) !== 0;
  }

  /** The map as `findPath` and `distanceMap` take it. Everyone would rather keep their feet dry. */
  grid() {
    const cost = (x: number, y: number) => (this.map.solid(x, y) ? Infinity : this.map.get(x, y) === '~' ? 3 : 1);
    return { width: WIDTH, height: HEIGHT, cost };
  }

  private carve(a: Point, b: Point, tile: string): void {
    for (let y = Math.min(a.y, b.y); y <= Math.max(a.y, b.y); y++) {
      for (let x = Math.min(a.x, b.x); x <= Math.max(a.x, b.x); x++) this.map.set(x, y, tile);
    }
  }
}
