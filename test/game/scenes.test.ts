import { createApp, defineSystem, Focus, Input, Keyboard, Position, text } from 'runeframe';
import { gameKit, Scenes, scenes, Velocity } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

function start(byName) {
  const app = createApp().use(gameKit, scenes(byName));
  return { app, screen: drive(app, { width: 40, height: 3 }), stack: app.world.inject(Scenes) };
}

const play = {
  view: () => text('play', { name: 'label', autofocus: true }),
  enter: (world, root) => world.spawn(text('o', { name: 'ball', x: 0, y: 2, with: [Velocity({ x: 10 })] }), root),
};
const pause = { overlay: true, view: () => text('paused', { x: 0, y: 1 }) };

test('what is anchored in a covered scene lies beneath the overlay, and above all once that has gone', () => {
  const { app, screen, stack } = start({
    play: { view: () => [text('play', { name: 'label' }), text('a long hint', { anchor: 'label', z: 9 })] },
    pause,
    menu: { overlay: true, view: () => [text('menu', { name: 'menu' }), text('tip', { anchor: 'menu' })] },
  });
  app.world.spawn(text('!', { x: 10, y: 1 }));
  expect(screen.step().text()).toBe('play\na long hint');
  stack.push('pause');
  expect(screen.step().text()).toBe('play\npaused hin!');
  stack.push('menu');
  expect(screen.step().text()).toBe('menu\ntipsed hin!');
  stack.pop();
  stack.pop();
  expect(screen.step().text()).toBe('play\na long hint');
});

test('the first scene starts, and its entities go with it', () => {
  const left = [];
  const { app, screen, stack } = start({
    title: { view: () => 'title' },
    play: { ...play, exit: (world) => left.push(world.find('ball')) },
  });
  const { size } = app.world;
  expect(screen.text()).toBe('title');
  stack.go('play');
  expect(screen.step().text()).toBe('play\n\no');
  const ball = app.world.find('ball');
  stack.go('title');
  expect([screen.step().text(), app.world.size, left]).toEqual(['title', size, [ball]]);
});

test('a covered scene stands still and lets the app sleep, then goes on with its focus', () => {
  const { app, screen, stack } = start({ play, pause, help: { view: () => 'help' } });
  const ballX = () => app.world.get(app.world.find('ball'), Position).x;
  screen.advance(0.55);
  stack.push('pause');
  expect(screen.advance(1).text()).toBe('play\npaused\n     o');
  expect([app.runner.busy, app.world.inject(Focus).current]).toEqual([false, undefined]);
  stack.push('help');
  expect(screen.step().text()).toBe('help');
  stack.pop();
  screen.advance(1);
  expect(ballX()).toBeCloseTo(5.5);
  stack.pop();
  screen.advance(1);
  expect(ballX()).toBeCloseTo(15.5);
  expect(app.world.inject(Focus).current).toBe(app.world.find('label'));
});

test.each(['input', 'fixed', 'update'])('one key toggles a pause once from the phase %s', (phase) => {
  const on = (name, change) =>
    defineSystem({
      name,
      phase,
      inject: { input: Input, stack: Scenes },
      run: ({ input, stack }) =>
        (phase === 'input' ? input.current?.code === 'p' : input.pressed('p')) && change(stack),
    });
  const { screen, stack } = start({
    play: { systems: [on('pause', (stack) => stack.push('pause'))] },
    pause: { systems: [on('resume', (stack) => stack.pop())] },
  });
  screen.press('p').step(3);
  expect(stack.current).toBe('pause');
  screen.press('p').step(3);
  expect(stack.current).toBe('play');
});

test('a view can end its own scene', () => {
  const Title = (ctx) => {
    if (ctx.inject(Keyboard).is('enter')) ctx.inject(Scenes).go('play');
    return 'title';
  };
  expect(
    start({ title: { view: Title }, play })
      .screen.press('enter')
      .text(),
  ).toContain('play');
});

test('scenes share systems, and drawing goes on under an overlay', () => {
  const ran = new Set();
  const noting = (phase) => defineSystem({ name: `note ${phase}`, phase, run: () => void ran.add(phase) });
  const systems = [noting('update'), noting('render')];
  const { screen, stack } = start({ play: { systems }, pause, help: {}, bonus: { systems } });
  const runs = ['pause', 'help', 'bonus'].map((name) => {
    ran.clear();
    stack.push(name);
    screen.step();
    return [...ran];
  });
  expect(runs).toEqual([['render'], [], ['update', 'render']]);
});

test('misuse names the fix', () => {
  const { screen, stack } = start({ play });
  expect(() => stack.go('paly')).toThrow('There is no scene named "paly". Use one of: play.');
  stack.pop();
  expect(() => screen.step()).toThrow(/no scene is beneath it/);
  expect(() => scenes({})).toThrow(/at least one/);
  expect(() => scenes({ a: { systems: [defineSystem({ name: 's', phase: 'startup', run() {} })] } })).toThrow(
    /enter\(\)/,
  );
});

test('a scene that shows under an overlay gets no keys, clicks or focus until it is on top again', () => {
  const seen = [];
  const { app, screen, stack } = start({
    play: {
      view(ctx) {
        if (ctx.inject(Keyboard).is('p')) ctx.inject(Scenes).push('pause');
        const onMouse = ({ action }) => action === 'press' && seen.push('click');
        return text('fire', { name: 'fire', autofocus: true, onMouse, onKey: ({ code }) => void seen.push(code) });
      },
    },
    pause: {
      overlay: true,
      view(ctx) {
        if (ctx.inject(Keyboard).is('p')) ctx.inject(Scenes).pop();
        return text('paused', { x: 0, y: 1 });
      },
    },
  });
  screen.press('p').click('fire').press('tab', 'x');
  expect(screen.text()).toBe('fire\npaused');
  expect(app.world.inject(Focus).current).toBeUndefined();
  expect(seen).toEqual(['p']);
  screen.press('p');
  expect(stack.current).toBe('play');
  screen.press('x').click('fire');
  expect(seen).toEqual(['p', 'x', 'click']);
});

test('a dialog in a covered scene does not keep the keys from the scene on top', () => {
  const { screen, stack } = start({
    play: { view: () => text('sure?', { modal: true }) },
    help: { overlay: true, view: (ctx) => void (ctx.inject(Keyboard).is('x') && ctx.inject(Scenes).pop()) },
  });
  stack.push('help');
  screen.app.step();
  screen.press('x');
  expect(stack.current).toBe('play');
});

test('errors name the scene of an inline view, and the plugin that is missing', () => {
  const title = {
    view() {
      throw new Error('oops');
    },
  };
  expect(() => start({ title })).toThrow('The view title.view threw: oops');
  expect(() => createApp().world.inject(Scenes)).toThrow('Call app.use(scenes({ … })) first.');
});
