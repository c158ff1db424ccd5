import { createApp, defineSystem, view, vstack } from 'runeframe';
import { defineActions, KeyBindings } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const Controls = defineActions(
  'Controls',
  { jump: ['space'], fire: ['x', 'mouseleft'], in: ['wheelup'], out: ['wheeldown'] },
  { zoom: { minus: 'out', plus: 'in' } },
);

function start(props, size = { width: 44, height: 6 }) {
  const form = view(KeyBindings, { actions: Controls, autofocus: true, width: 'fill', ...props });
  const app = createApp(vstack({}, form)).use(Controls);
  const { world } = app;
  return { app, screen: drive(app, size), controls: world.inject(Controls), stored: world.inject(Controls.bindings) };
}

test('the wheel is an action, which one fixed step sees, and an axis', () => {
  const seen = [];
  const note = (phase, read) =>
    defineSystem({
      name: `note ${phase}`,
      phase,
      inject: { controls: Controls },
      run: ({ controls }) => void seen.push(read(controls)),
    });
  const app = createApp(undefined, { fps: 30 })
    .use(Controls)
    .addSystem(
      note('input', ({ current }) => current),
      note('fixed', (controls) => [
        controls.pressed('out'),
        controls.released('out'),
        controls.pressed('in'),
        controls.axis('zoom'),
      ]),
    );
  drive(app).mouse('wheel', 0, 0, 'wheeldown');
  expect(seen).toEqual(['out', [true, true, false, -1], [false, false, false, 0]]);
});

test('keys are replaced, added and brought back, as plain state', () => {
  const { screen, stored } = start({ labels: { jump: 'Jump', fire: 'Open fire' } });
  expect(screen.lines().slice(0, 2)).toEqual(['Jump       space', 'Open fire  x, mouseleft']);
  expect(screen.press('enter').lines()[0]).toBe('Jump       Press a key…');
  screen.press('ctrl+j', '+', '?', '+', 'A', '+', 'tab', '+', 'tab');
  expect(screen.lines()[0]).toBe('Jump       ctrl+j, ?, shift+a, tab');
  screen.click('Open').mouse('press', 1, 1, 'right');
  expect(JSON.parse(JSON.stringify(stored.get()))).toMatchObject({
    jump: ['ctrl+j', '?', 'shift+a', 'tab'],
    fire: ['mouseright'],
  });
  expect(screen.press('backspace').lines()[1]).toBe('Open fire  x, mouseleft');
});

test('a key in use or reserved is refused, and Escape cancels', () => {
  const { app, screen, controls } = start({ reserved: ['p'] });
  expect(screen.press('enter', 'x').text()).toContain('x is taken by fire');
  expect(screen.press('enter').mouse('wheel', 0, 0, 'wheelup').text()).toContain('wheelup is taken by in');
  expect(screen.press('enter', 'p').text()).toContain('p is reserved');
  expect(screen.press('enter', 'escape').text()).not.toContain('Press a key');
  expect([controls.keys('jump'), app.running]).toEqual([['space'], true]);
  screen.press('enter', 'j', 'down', 'enter', 'space', 'up', 'backspace');
  expect([screen.lines()[4], controls.keys('jump')]).toEqual(['space is taken by fire', ['j']]);
  screen.press('enter', 'ctrl+c');
  expect(app.running).toBe(false);
});

test('state from a file takes effect, and what is missing or no key falls back', () => {
  const { screen, controls, stored } = start();
  stored.set({ jump: ['w'], fire: ['no such key'], in: 7, gone: ['g'] });
  expect(screen.step().lines().slice(0, 4)).toEqual([
    'jump  w',
    'fire  x, mouseleft',
    'in    wheelup',
    'out   wheeldown',
  ]);
  screen.hold('w');
  expect(controls.held('jump')).toBe(true);
  stored.reset();
  expect(screen.step().lines()[0]).toBe('jump  space');
});

test('in a small box the selected action stays in sight', () => {
  const { screen } = start({ height: 3 });
  expect(screen.press('end').lines().slice(0, 2)).toEqual(['in    wheelup', 'out   wheeldown']);
  expect(screen.press('up', 'up').lines()[0]).toBe('fire  x, mouseleft');
  expect(start({ height: 1 }).screen.press('down').text()).toBe('fire  x, mouseleft');
  expect(() => start({ actions: undefined })).toThrow('defineActions()');
});
