import { createApp, defineSystem, text } from 'runeframe';
import { defineActions } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';

const Controls = defineActions(
  'Controls',
  {
    left: ['left', 'a'],
    right: ['right'],
    halt: ['down'],
    fire: ['space', 'mouseleft'],
    help: ['?'],
    save: ['ctrl+s'],
  },
  { run: { minus: 'left', plus: 'right', stop: 'halt' }, lean: { minus: 'left', plus: 'right' } },
);

function start(root = text('')) {
  const app = createApp(root).use(Controls);
  return { screen: drive(app), controls: app.world.inject(Controls) };
}

test('an action is pressed, held and released by any of its keys and buttons', () => {
  const { screen, controls } = start();
  const read = () => [controls.pressed('fire'), controls.held('fire'), controls.released('fire')];
  screen.hold('space');
  expect(read()).toEqual([true, true, false]);
  screen.mouse('press', 1, 1).release('space');
  expect(read()).toEqual([false, true, false]);
  screen.mouse('release', 1, 1);
  expect(read()).toEqual([false, false, true]);
});

test('chords and shifted symbols match exactly', () => {
  const { screen, controls } = start();
  screen.press('s');
  expect(controls.pressed('save')).toBe(false);
  screen.press('ctrl+s');
  expect(controls.pressed('save')).toBe(true);
  screen.press('s');
  expect(controls.pressed('save')).toBe(false);
  screen.send({
    type: 'key',
    code: '/',
    char: '?',
    action: 'press',
    shift: true,
    control: false,
    alt: false,
    super: false,
    hyper: false,
    meta: false,
  });
  expect(controls.pressed('help')).toBe(true);
});

test('an input system gets the action of each event in order', () => {
  const seen = [];
  const note = defineSystem({
    name: 'note',
    phase: 'input',
    inject: { controls: Controls },
    run: ({ controls }) => void seen.push(controls.current),
  });
  drive(createApp().use(Controls).addSystem(note)).press('a', 'x', 'right').click(0, 0);
  expect(seen).toEqual(['left', undefined, 'right', 'fire', undefined]);
});

test('of two held directions the later wins', () => {
  const { screen, controls } = start();
  screen.hold('right').hold('left');
  expect(controls.axis('run')).toBe(-1);
  screen.release('left');
  expect(controls.axis('run')).toBe(1);
  screen.release('right');
  expect(controls.axis('run')).toBe(0);
});

test('without releases, an axis with a stop outlasts another key', () => {
  const { screen, controls } = start();
  screen.press('right').press('space').advance(1);
  expect([controls.axis('run'), controls.axis('lean')]).toEqual([1, 0]);
  screen.press('down');
  expect(controls.axis('run')).toBe(0);
  screen.press('left').advance(1).send({ type: 'focus', focused: false });
  expect(controls.axis('run')).toBe(0);
});

test('a key that a handler consumes is no action', () => {
  const { screen, controls } = start(text('', { autofocus: true, onKey: () => true }));
  screen.press('right');
  expect([controls.held('right'), controls.axis('run')]).toEqual([false, 0]);
});

test('rebinding takes effect in one app, and shows in its views', () => {
  const { screen, controls } = start((ctx) => ctx.inject(Controls).keys('fire').join(' '));
  controls.rebind('fire', ['f']);
  screen.press('space');
  expect([screen.text(), controls.pressed('fire')]).toEqual(['f', false]);
  screen.press('f');
  expect(controls.pressed('fire')).toBe(true);
  expect(start().controls.keys('fire')).toEqual(['space', 'mouseleft']);
});

test('wrong names are errors, and leave the binding alone', () => {
  const { controls } = start();
  expect(() => controls.rebind('fire', ['spcae'])).toThrow(/Cannot bind "fire".*"spcae" is not a key/);
  expect(() => controls.rebind('fire', ['mouseback'])).toThrow(/mouseleft/);
  expect(() => controls.rebind('fire', 'f')).toThrow(/Give a list/);
  expect(() => controls.held('jump')).toThrow(/no action named "jump". Use one of: left/);
  expect(controls.keys('fire')).toEqual(['space', 'mouseleft']);
});
