// The scene of the benchmarks of players: sprites that bounce about a field, and a screen that follows one of them.
export const SCREEN = { width: 80, height: 24 };
export const FPS = 30;
export const GROUND = { char: '.', fg: 0x406040, bg: 0x102010 };
export const KINDS = [0xffd040, 0xe04040, 0x4080f0, 0xf0f0f0].map((fg, index) => ({ char: '*o+@'[index], fg }));

/** `times` as many sprites on `times` the area. */
export function field(times = 1) {
  const [width, height] = [200, 60].map((side) => Math.round(side * Math.sqrt(times)));
  let seed = 1;
  const random = () => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return seed / 2 ** 32;
  };
  const sprites = Array.from({ length: 2000 * times }, (_, index) => ({
    kind: index % KINDS.length,
    x: (width - 1) * random(),
    y: (height - 1) * random(),
    across: 40 * random() - 20,
    down: 20 * random() - 10,
  }));
  return { width, height, sprites };
}

/** The speed with which something goes on from a place between 0 and `most`. */
export const bounced = (speed, at, most) => ((at < 0 ? speed < 0 : at > most && speed > 0) ? -speed : speed);
