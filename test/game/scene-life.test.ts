import {
  createApp,
  defineComponent,
  defineEvent,
  defineSystem,
  f32,
  headless,
  Position,
  Profiler,
  removed,
  Time,
  Timers,
  text,
} from 'runeframe';
import {
  Fade,
  Frozen,
  gameKit,
  Particles,
  particles,
  Scenes,
  scenes,
  Tint,
  Tweens,
  Velocity,
  Wipe,
} from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test, vi } from 'vitest';

function start(byName, options) {
  const app = createApp(undefined, options).use(gameKit, scenes(byName));
  const { world } = app;
  return { app, world, screen: drive(app, { width: 10, height: 2 }), stack: world.inject(Scenes) };
}

const pause = { overlay: true };

test('arguments reach enter and the view, by name or by the scene itself', () => {
  const level = {
    view: (_ctx, { number }) => `level ${number}`,
    enter: (world, root, { number }) => world.spawn(text('*'.repeat(number), { x: 0, y: 1 }), root),
  };
  const { screen, stack } = start({ title: {}, level });
  stack.go(level, { args: { number: 2 } });
  expect([screen.step().text(), stack.current]).toEqual(['level 2\n**', 'level']);
  stack.push('level', { args: { number: 3 } });
  expect(screen.step().text()).toBe('level 3\n***');
  expect(() => stack.go({})).toThrow('Add it to scenes({ … })');
  expect(() => stack.go('level', { number: 2 })).toThrow('Give { args, transition, seconds }');
});

test('a named view that is given undefined as its arguments gets that', () => {
  const Table = (_ctx, saved) => (saved ? 'old' : 'new');
  const { screen, stack } = start({ title: {}, play: { view: Table } });
  stack.go('play', { args: undefined });
  expect(screen.step().text()).toBe('new');
});

test('each run of a scene starts with no events or removals, and a covered one loses none', () => {
  const Said = defineEvent('Said');
  const Foe = defineComponent('Foe');
  const heard = [];
  const listen = defineSystem({
    name: 'listen',
    inject: { said: Said, gone: removed(Foe) },
    run: ({ said, gone }) => void heard.push(...said, ...Array.from(gone, () => 'gone')),
  });
  const enter = (world, root) => {
    world.spawn([Foe], root);
    world.inject(Said).send('enter');
  };
  const exit = (world) => world.inject(Said).send('exit');
  const { app, world, screen, stack } = start({ play: { systems: [listen], enter, exit }, pause, title: {} });
  const after = (word, change) => {
    change();
    world.inject(Said).send(word);
    screen.step(2);
    return heard.splice(0);
  };
  expect(heard.splice(0)).toEqual(['enter']);
  expect(after('last words', () => stack.go('play'))).toEqual(['enter']);
  expect(after('covered', () => stack.push('pause'))).toEqual([]);
  expect(after('back', () => stack.pop())).toEqual(['covered', 'back']);
  expect(after('leaving', () => stack.go('title'))).toEqual([]);
  expect(after('away', () => app.replaceSystem('listen', (old) => old))).toEqual([]);
  expect(after('still away', () => stack.go('play'))).toEqual(['enter']);
  expect(app.systems().filter(({ enabled }) => !enabled)).toEqual([]);
});

test("a scene's timers wait under a pause and end with it, while the app's run on", () => {
  const { app, world, screen, stack } = start({ play: {}, pause, title: {} });
  const [once, often, apps] = [vi.fn(), vi.fn(), vi.fn()];
  const calls = () => [once, often, apps].map(({ mock }) => mock.calls.length);
  const { timers } = stack;
  const timer = timers.after(1, once);
  timers.every(0.008, often);
  world.inject(Timers).every(1, apps);
  screen.step(29);
  stack.push('pause');
  screen.step();
  const before = often.mock.calls.length;
  screen.advance(2);
  expect(calls()).toEqual([0, before, 2]);
  expect(timer.remaining).toBeCloseTo(0.5);
  stack.pop();
  screen.step(30);
  expect(calls()[0]).toBe(0);
  screen.step();
  expect(calls()).toEqual([1, 125, 3]);
  stack.go('title');
  timers.after(0.5, once);
  screen.step();
  timers.after(0.5, once);
  screen.advance(2);
  expect([calls(), timer.remaining, app.runner.busy]).toEqual([[1, 125, 5], 0, false]);
});

test('a scene timer that cancels itself after a pause stays cancelled', () => {
  const { screen, stack } = start({ play: {}, pause });
  let ticks = 0;
  const timer = stack.timers.every(0.001, () => ++ticks === 3 && timer.cancel());
  stack.push('pause');
  screen.step();
  stack.pop();
  screen.step(5);
  expect(ticks).toBe(3);
});

test('what a timer spawns under a paused scene is Frozen, until the scene goes on', () => {
  const Fuel = defineComponent('Fuel', { left: f32 });
  const { app, world, screen, stack } = start({ play: {}, pause });
  const { root } = stack;
  let ball;
  let data;
  stack.push('pause');
  world.inject(Timers).after(0.1, () => {
    ball = world.spawn(text('o', { x: 0, y: 0, with: [Velocity({ x: 5 })] }), root);
    data = world.spawn([Fuel()], root);
  });
  screen.advance(1);
  const frozen = () => [ball, data].map((entity) => world.has(entity, Frozen));
  expect([frozen(), world.get(ball, Position).x, app.runner.busy]).toEqual([[true, true], 0, false]);
  world.reparent(data, stack.root);
  screen.step();
  expect(frozen()).toEqual([true, false]);
  stack.pop();
  expect(screen.advance(0.5).text()).toBe('  o');
});

test("the game's own Frozen outlasts a pause", () => {
  const { world, screen, stack } = start({ play: {}, pause });
  const statue = world.spawn(text('s', { with: [Frozen] }), stack.root);
  stack.push('pause');
  stack.pop();
  screen.step();
  expect(world.has(statue, Frozen)).toBe(true);
});

test('particles wait under a pause, hide with their scene and go with it', () => {
  const play = { enter: (world, root) => world.spawn(particles({ glyph: '*' }), root) };
  const { app, world, screen, stack } = start({ play, pause, help: {}, title: play });
  const sparks = world.inject(Particles);
  const visited = () => {
    const visit = vi.fn();
    sparks.forEach(visit);
    return visit.mock.calls.length;
  };
  sparks.emit({ x: 0.1, y: 0, speed: 4, angle: 0, life: 2, color: 'red' });
  expect(screen.advance(0.5).text()).toBe('  *');
  stack.push('pause');
  expect([screen.advance(5).text(), app.runner.busy]).toEqual(['  *', false]);
  stack.push('help');
  screen.step();
  expect(visited()).toBe(0);
  stack.pop();
  stack.pop();
  expect([screen.advance(0.5).text(), visited()]).toEqual(['    *', 1]);
  stack.go('title');
  expect([screen.step().text(), sparks.size]).toEqual(['', 0]);
});

test('an error in enter or exit names the scene', () => {
  const fail = () => {
    throw new Error('no level');
  };
  expect(() => start({ first: { enter: fail } })).toThrow('The enter of the scene "first" threw: no level');
  const { screen, stack } = start({ title: { exit: fail }, play: {} });
  stack.go('play');
  expect(() => screen.step()).toThrow(
    /^The handler of "scenes.go\(play\)" threw: The exit of the scene "title" threw: no level$/,
  );
});

const reject = async () => {
  throw new Error('no file');
};

test.each([
  ['play.enter', { enter: reject }],
  ['load', { systems: [defineSystem({ name: 'load', run: reject })] }],
  [
    'done of a tween of Position',
    {
      enter(world, root) {
        world.inject(Tweens).to(root, Position, { x: 0 }, { seconds: 0, done: reject });
      },
    },
  ],
])('a rejection in %s ends the run with that name', async (name, play) => {
  await expect(createApp().use(gameKit, scenes({ play })).run(headless())).rejects.toThrow(
    new RegExp(`"${name}".*no file`),
  );
});

test('the profiler charges enter to the scene, and not to the system that asked', () => {
  const ask = defineSystem({ name: 'ask', inject: { stack: Scenes }, run: ({ stack }) => stack.go('play') });
  const app = createApp().use(scenes({ title: { systems: [ask] }, play: { enter() {} } }));
  const profiler = app.world.inject(Profiler);
  profiler.enabled = true;
  drive(app).step();
  const { spans } = profiler.worst().find(({ frame }) => frame === 0);
  const entering = spans.findIndex(({ name }) => name === 'play.enter');
  const around = (depth) => spans.slice(0, entering).findLast((span) => span.depth === depth).name;
  const path = Array.from({ length: spans[entering].depth }, (_, depth) => around(depth));
  expect(path).toEqual(['frame', 'update', expect.stringContaining('scenes.go(play)')]);
  expect(spans.map(({ name }) => name)).toContain('ask');
});

const lettered = (letter) => ({ view: () => text(letter.repeat(10), { fg: 0xc8c8c8 }) });

test('a transition covers the old scene, which stands still, and uncovers the new one, even while time does not pass', () => {
  const run = vi.fn();
  const systems = [defineSystem({ name: 'count', phase: 'input', run })];
  const { app, world, screen, stack } = start({ a: { ...lettered('a'), systems }, b: lettered('b') });
  world.inject(Time).scale = 0;
  stack.go('b', { transition: Wipe({ from: 'right' }), seconds: 1 });
  expect([screen.press('x').step(11).text(), stack.current]).toEqual(['aaaaaa', 'a']);
  expect([screen.step(18).text(), stack.current]).toEqual(['', 'b']);
  expect(screen.step(12).text()).toBe('bbbb');
  expect([screen.step(18).text(), world.has(world.root, Wipe), app.runner.busy]).toEqual(['bbbbbbbbbb', false, false]);
  expect(run).not.toHaveBeenCalled();
});

test('a change in mid-transition comes after the one that waited, and the screen gets its own effect back', () => {
  const { world, screen, stack } = start({ a: lettered('a'), b: lettered('b'), pause });
  world.add(world.root, Tint, { color: 0xff0000 });
  stack.go('b', { transition: Tint({ color: 0 }) });
  screen.step(3);
  stack.push('pause');
  expect([screen.step().cell(0, 0), stack.current]).toMatchObject([{ char: 'b', fg: 0xc80000 }, 'pause']);
  stack.pop({ transition: Fade });
  expect([screen.advance(0.5).cell(0, 0), stack.current]).toMatchObject([{ char: 'b', fg: 0xc80000 }, 'b']);
  expect(() => stack.go('a', { transition: Velocity })).toThrow('an effect that has an amount');
  expect(() => stack.go('a', { transition: Fade, seconds: Number.NaN })).toThrow('from 0');
});
