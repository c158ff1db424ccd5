// What the world holds is what the screen shows, and no frame or failure goes unbounded or unseen.
import {
  Bounds,
  canvas,
  createApp,
  defineComponent,
  f32,
  grid,
  headless,
  Position,
  query,
  rect,
  Style,
  Surface,
  Time,
  Timers,
  text,
  ViewStatus,
  view,
  vstack,
} from 'runeframe';
import { gameKit } from 'runeframe/game';
import { parseChord, toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';
import { mount, system } from '../support/mount.ts';

const reject = async () => {
  throw new Error('late');
};

test.each([
  ['System "slow" failed: late', (app) => app.addSystem(system('slow', reject))],
  ['A timer failed: late', (app) => app.world.inject(Timers).after(0, reject)],
  [/The onKey of entity \d+ failed: late/, (app) => app.world.spawn(text('a', { autofocus: true, onKey: reject }))],
  [/The onScroll of entity \d+ failed: late/, (app) => app.world.spawn(vstack({ onScroll: reject }))],
  [
    /The hook onAdd\(Style\) of entity \d+ failed: late/,
    (app) => app.onAdd(Style, reject).task(({ world }) => void world.spawn(rect())),
  ],
])('a rejection ends the app with its name: %s', async (message, setUp) => {
  const backend = headless();
  const stop = vi.fn();
  const app = createApp();
  setUp(app);
  backend.emit(parseChord('a'));
  await expect(app.run({ ...backend, stop })).rejects.toThrow(message);
  expect(stop).toHaveBeenCalledOnce();
});

test('a column that a startup system kept reaches the screen from a timer and from a handler', () => {
  const kept = [];
  const move = () => kept[0].x[app.world.find('a')]++;
  const app = createApp(text('a', { name: 'a', x: 0, autofocus: true, onKey: move }));
  app.addSystem(system('keep', ({ pos }) => kept.push(pos), { phase: 'startup', inject: { pos: Position } }));
  const screen = drive(app).step();
  app.world.inject(Timers).after(0.1, move);
  expect([screen.advance(0.2).text(), screen.press('x').text()]).toEqual([' a', '  a']);
});

test('writing back what was read changes nothing, for every component', () => {
  const props = {
    x: 'center',
    y: 1.5,
    z: 2,
    width: '33.3333333333%',
    opacity: 0.5,
    border: true,
    padding: 1,
    cursor: { x: 1, y: 0 },
    column: 1,
    focusable: true,
    italic: false,
  };
  const screen = mount(
    vstack({ bold: true, italic: true, width: 20, height: 6 }, [
      text('a', { name: 'a' }),
      text('b', props),
      grid({ columns: ['1fr'] }),
      canvas(new Surface(1, 1)),
      rect({ fill: '.' }),
      () => 'v',
    ]),
  );
  const { world } = screen.app;
  const nodes = world.inject(query(Style));
  expect([toolsOf(screen.step().app).idleFor, nodes.size > 6]).toEqual([Number.POSITIVE_INFINITY, true]);
  for (const entity of nodes) {
    for (const component of world.components(entity)) {
      if (component !== Bounds && component !== ViewStatus)
        world.set(entity, component, { ...world.get(entity, component) });
    }
  }
  expect(toolsOf(screen.app).idleFor).toBe(Number.POSITIVE_INFINITY);
  world.set(world.find('a'), Style, { ...world.get(world.find('a'), Style), fg: 'red' });
  expect([screen.step().cell(0, 0).bold, world.get(world.find('a'), Style).bold]).toEqual([true, false]);
});

test.each([0.1, Number.NaN])('a render system that sets an f32 field to %d lets the app sleep', (value) => {
  const Glow = defineComponent('Glow', { value: f32 });
  const app = createApp().addSystem(
    system('glow', (_, world) => world.set(world.root, Glow, { value }), { phase: 'render' }),
  );
  expect(toolsOf(drive(app).step().app).idleFor).toBe(Number.POSITIVE_INFINITY);
});

test('a second parameter with a default still counts', () => {
  function Card(_ctx, { title } = {}) {
    return `${title}!`;
  }
  const Plain = (ctx = [1, 2]) => `${typeof ctx}, plain`;
  expect(mount([view(Card, { title: 'hi' }), view(Plain, { padding: [0, 1] })]).text()).toBe('hi!\n object, plain');
});

test('a replaced system keeps its place, and those ordered against a removed one run on', () => {
  const order = (app) => app.systems().map(({ name }) => name);
  const released = order(createApp().use(gameKit));
  expect(
    order(
      createApp()
        .use(gameKit)
        .replaceSystem(
          'sweep',
          system('mine', () => {}, { phase: 'fixed' }),
        ),
    ),
  ).toEqual(released);
  expect(order(drive(createApp().use(gameKit).removeSystem('sweep')).app)).toEqual(
    released.filter((name) => name !== 'sweep'),
  );
});

test('a huge Time.scale runs a bounded number of steps', () => {
  const screen = drive(createApp().addSystem(system('step', () => {}, { phase: 'fixed' })));
  screen.app.world.inject(Time).scale = 1e9;
  screen.app.world.inject(Timers).every(0.001, () => {});
  expect(screen.budget({}, () => screen.step()).fixedSteps).toBeGreaterThan(9990);
  expect(screen.budget({}, () => screen.step()).fixedSteps).toBeLessThanOrEqual(10_000);
});

test('thousands of timers, some cancelled, fire in order', () => {
  const screen = drive(createApp());
  const fired = [];
  const due = Array.from({ length: 3000 }, (_, n) => [((n * 7919) % 100) / 100, n]);
  const timers = due.map(([seconds, n]) => screen.app.world.inject(Timers).after(seconds, () => fired.push(n)));
  for (const [n, timer] of timers.entries()) if (n % 3 === 0) timer.cancel();
  screen.advance(1.1);
  expect(fired).toEqual(
    due
      .filter(([, n]) => n % 3)
      .sort((a, b) => a[0] - b[0])
      .map(([, n]) => n),
  );
});

test('with nothing focused, the outermost stack hears keys and pastes, and one deeper in does not', () => {
  const [outer, inner] = [vi.fn(), vi.fn()];
  const Root = () => vstack({ onKey: outer, onPaste: outer }, ['a', vstack({ onKey: inner }, 'b')]);
  drive(createApp(Root)).press('x').paste('y');
  expect([outer.mock.calls.length, inner.mock.calls.length]).toEqual([2, 0]);
});
