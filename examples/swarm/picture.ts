// Draws the arena on pixels of any size.
import { Color, Position, type ViewContext } from 'runeframe';
import { Particles, Pixels } from 'runeframe/game';
import { ARENA, Bullet, bullets, HIVE_HEALTH, HIVE_SIZE, Hive, hives, SHIP_SIZE, ships } from './battle.ts';

const RGBA: Record<string, number[]> = { '#': [225, 235, 255, 255], o: [60, 190, 255, 255], '*': [255, 160, 40, 180] };

function image(...rows: string[]) {
  const data = [...rows.join('')].flatMap((char) => RGBA[char] ?? [0, 0, 0, 0]);
  return { width: rows[0]?.length ?? 0, height: rows.length, data };
}

const SHIP = image('...#...', '...#...', '..#o#..', '#.#o#.#', '#######', '##.#.##', '.*...*.');
const SMALL_SHIP = image('...#...', '..#o#..', '#######', '#.*.*.#');

/** Braille dots would be lost among the bullets, so on them the ship is solid quadrants, which move as finely. */
function drawShip(pixels: Pixels, x: number, y: number): void {
  if (pixels.mode !== 'braille') {
    pixels.blit(x - 3, y - 3, SHIP);
    return;
  }
  const hull = new Pixels([4, 2], 'quadrant');
  hull.blit((x - 3) & 1, 0, SMALL_SHIP);
  pixels.surface.blit([(x - 3) >> 1, Math.round(y / 4) - 1], hull.surface);
}

export function drawBattle(pixels: Pixels, ctx: ViewContext): void {
  const scale = Math.min(pixels.width / ARENA.width, pixels.height / ARENA.height);
  const left = (pixels.width - ARENA.width * scale) / 2;
  const top = (pixels.height - ARENA.height * scale) / 2;
  const across = (x: number) => left + x * scale;
  const down = (y: number) => top + y * scale;
  const { x, y } = ctx.inject(Position);

  for (const edge of [left - 1, pixels.width - left]) pixels.line(edge, 0, edge, pixels.height, 0x283050);
  ctx.inject(Particles).forEach((x, y, color) => {
    pixels.set(across(x), down(y), color);
  });

  const { color } = ctx.inject(Bullet);
  for (const bullet of ctx.inject(bullets)) pixels.set(across(x[bullet] + 1), down(y[bullet] + 1), color[bullet]);

  const hive = ctx.inject(Hive);
  for (const entity of ctx.inject(hives)) {
    const [middleX, middleY] = [across(x[entity] + HIVE_SIZE / 2), down(y[entity] + HIVE_SIZE / 2)];
    const radius = (HIVE_SIZE / 2) * scale;
    // The core shrinks with its health.
    const core = (radius - 2) * Math.sqrt(hive.health[entity] / HIVE_HEALTH);
    pixels.fillCircle(middleX, middleY, radius, Color.none);
    pixels.circle(middleX, middleY, radius, hive.color[entity]);
    pixels.fillCircle(middleX, middleY, core, Color.mix(hive.color[entity], 0xffffff, 0.5));
  }

  for (const ship of ctx.inject(ships)) {
    drawShip(pixels, across(x[ship] + SHIP_SIZE / 2), down(y[ship] + SHIP_SIZE / 2));
  }
}

/** A sunflower's spiral, behind the title. */
export function drawSpiral(pixels: Pixels): void {
  const { width, height } = pixels;
  for (let seed = 0; seed < (width * height) / 10; seed++) {
    const [radius, angle] = [2.2 * Math.sqrt(seed), seed * 2.39996];
    const color = Color.hsl(330 - (200 * radius) / width, 0.9, 0.62);
    pixels.set(width / 2 + radius * Math.cos(angle), height / 2 + radius * Math.sin(angle), color);
  }
}
