import { createApp, Time, view } from 'runeframe';
import { gameKit, Particles, PixelCanvas } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const draw = (pixels, ctx) => ctx.inject(Particles).forEach((x, y, color) => void pixels.set(x, y, color));

function start(seed = 1) {
  const app = createApp(view(PixelCanvas, { draw }), { seed }).use(gameKit);
  const particles = app.world.inject(Particles);
  const all = () => {
    const found = [];
    particles.forEach((x, y, color) => void found.push({ x, y, color }));
    return found;
  };
  return { game: drive(app, { width: 20, height: 5 }), particles, all };
}

test('a particle flies, fades and goes', () => {
  const { game, particles } = start();
  particles.emit({ x: 0.5, y: 0, speed: 10, angle: 0, color: 0xc80000, fade: 0 });
  expect(game.advance(0.5).text()).toBe('     ▀');
  expect(game.cell(5, 0).fg).toBe(0x640000);
  expect(game.advance(0.6).text()).toBe('');
  expect(particles.size).toBe(0);
});

test('gravity pulls down, drag slows, and a time scale of 0 freezes', () => {
  const { game, particles, all } = start();
  particles.emit({ x: 0, y: 0, life: 0.2, color: 'blue' });
  particles.emit({ x: 0, y: 0, gravity: 10, life: 9, color: 'red' });
  particles.emit({ x: 0, y: 0, speed: 10, angle: 0, drag: 1, life: 9, color: 'red' });
  game.advance(1);
  const [falling, slowing] = all();
  expect(falling.y).toBeCloseTo(5, 0);
  expect(slowing.x).toBeCloseTo(10 * (1 - 1 / Math.E), 0);
  game.app.world.inject(Time).scale = 0;
  game.advance(1);
  expect(all()).toEqual([falling, slowing]);
  particles.clear();
  expect(game.step().text()).toBe('');
});

test('a seed gives the same burst, within its ranges', () => {
  const [first, again, other] = [1, 1, 2].map((seed) => {
    const { game, particles, all } = start(seed);
    particles.emit({ x: 0, y: 0, count: 300, speed: [2, 4], angle: [0, Math.PI], life: 2, color: 'red' });
    game.advance(1);
    return all();
  });
  expect(first).toHaveLength(300);
  expect(first.every(({ x, y }) => y >= 0 && Math.abs(Math.hypot(x, y) - 3) < 1.001)).toBe(true);
  expect(again).toEqual(first);
  expect(other).not.toEqual(first);
});

test('there is a limit, a visit may emit, and bad bursts are errors', () => {
  const { particles } = start();
  const burst = { x: 0, y: 0, color: 'red' };
  particles.emit({ ...burst, count: 60 });
  particles.forEach(() => void particles.emit(burst));
  expect(particles.size).toBe(120);
  expect(() => particles.emit({ ...burst, x: Number.NaN })).toThrow("A burst's x is NaN");
  expect(() => particles.emit({ ...burst, life: [1, Infinity] })).toThrow('life is [1, Infinity]');
  expect(() => particles.emit({ ...burst, count: -1 })).toThrow('from 0');
  particles.emit({ ...burst, count: 1e12 });
  expect(particles.size).toBe(65_536);
});
