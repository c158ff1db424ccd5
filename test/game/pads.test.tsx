// Gamepads, keys by their place, and the controls that a page is told of.
import { createApp, Input, text } from 'runeframe';
import { record } from 'runeframe/devtools';
import { defineActions, KeyBindings } from 'runeframe/game';
import { parseChord, readScreenEvent } from 'runeframe/lowlevel';
import { soundKeys } from 'runeframe/sound';
import { drive, replay } from 'runeframe/testing';
import { Button, Dialog, List } from 'runeframe/widgets';
import { describe, expect, test } from 'vitest';
import { onTerminal } from '../support/on-terminal.ts';
import { scratchFile } from '../support/scratch.ts';

const Controls = defineActions(
  'Controls',
  {
    left: ['left', 'at:a'],
    right: ['right', 'at:d'],
    stop: ['down'],
    jump: ['space', 'at:w'],
    dash: ['z', 'pad:b'],
    pause: ['escape'],
    aim: ['mouseright'],
  },
  { run: { minus: 'left', plus: 'right', stop: 'stop' } },
);
const NAMES = ['left', 'right', 'jump', 'dash', 'pause'];
const tilt = (control, amount) => ({ type: 'pad', control, amount });

function start(root = text(''), options = {}) {
  const app = createApp(root).use(Controls);
  const controls = app.world.inject(Controls);
  return { screen: drive(app, options), controls, held: () => NAMES.filter((name) => controls.held(name)).join() };
}

describe('a gamepad', () => {
  test.each([
    ['pad:a', 'jump'],
    ['pad:b', 'dash'],
    ['pad:start', 'pause'],
    ['pad:left', 'left'],
    ['pad:ls-right', 'right'],
    ['pad:y', ''],
  ])('%s is "%s": by its own binding, or else as the key that it stands in for', (chord, action) => {
    const { screen, held } = start();
    screen.hold(chord);
    expect([held(), screen.app.world.inject(Input).held(chord)]).toEqual([action, true]);
    screen.release(chord);
    expect(held()).toBe('');
  });

  test('two controls that stand in for one key are held apart', () => {
    const { screen, held } = start();
    screen.hold('pad:b').hold('pad:start').release('pad:start');
    expect(held()).toBe('dash');
  });

  test('a stick gives an axis its amount, which a key outweighs, and a lost focus ends', () => {
    const { screen, controls } = start();
    const run = () => controls.axis('run');
    screen.send(tilt('ls-left', 0.25));
    expect(run()).toBe(-0.25);
    screen.send(tilt('ls-left', 0.75)).hold('pad:ls-left');
    expect(run()).toBe(-0.75);
    screen.hold('left');
    expect(run()).toBe(-1);
    screen.send({ type: 'focus', focused: false });
    expect(run()).toBe(0);
  });

  test('it moves through lists and buttons, closes a dialog, steers nothing behind one, and never quits', () => {
    const did = [];
    const button = (label) => <Button label={label} onPress={() => did.push(label)} />;
    const list = <List items={['one', 'two']} onSelect={(item) => did.push(item)} height={2} autofocus />;
    const screen = drive(createApp(<vstack>{[list, button('A'), button('B')]}</vstack>, { quitKey: 'escape' }));
    screen.press('pad:down', 'pad:a', 'pad:rb', 'pad:a', 'pad:ls-down', 'pad:a', 'pad:lb', 'pad:a', 'pad:b');
    expect([did, screen.app.running]).toEqual([['two', 'A', 'B', 'A'], true]);

    const behind = start(<Dialog onClose={() => did.push('closed')}>Sure?</Dialog>);
    behind.screen.send(tilt('ls-left', 1)).press('pad:b');
    expect([did.at(-1), behind.controls.axis('run')]).toEqual(['closed', 0]);
  });

  test('KeyBindings binds its buttons, beside the keys, and refuses one that is taken', () => {
    const { screen, controls } = start(<KeyBindings actions={Controls} labels={{ jump: 'Jump' }} autofocus />);
    expect(screen.press('pad:a', 'pad:b').text()).toContain('pad:b is taken by dash');
    screen.press('pad:a', 'pad:rt', 'pad:a', 'pad:start');
    expect(controls.keys('jump')).toEqual(['space', 'at:w', 'pad:start']);
    screen.press('enter', 'j');
    expect(controls.keys('jump')).toEqual(['j', 'pad:start']);
  });

  test('it records and replays', async () => {
    const Shown = (ctx) => {
      ctx.invalidate();
      return `${ctx.inject(Controls).axis('run')} ${ctx.inject(Controls).held('dash')}`;
    };
    const create = (options) => createApp(Shown, options).use(Controls);
    const path = scratchFile('pad.jsonl');
    const screen = drive(create().use(record(path)));
    await screen.send(tilt('ls-right', 0.4)).hold('pad:b').step().stop();
    expect((await replay(create, path)).surface.lines()[0]).toBe('0.4 true');
  });

  test('a control that it lacks is refused, in a chord and from outside', () => {
    expect(() => parseChord('pad:z')).toThrow(/"pad:z" is not on a gamepad.*ls-left/);
    expect(() => readScreenEvent(tilt('a', 2))).toThrow('"amount" is 2, but must be a number from 0 to 1');
  });
});

describe('a key by its place', () => {
  test.each([
    ['z in the place of w', '\x1b[122::119u', 'jump'],
    ['the same with Shift', '\x1b[122:90:119;2u', 'jump'],
    ['w in the place of z', '\x1b[119::122u', ''],
    ['q in the place of a, which then does not quit', '\x1b[113::97u', 'left'],
    ['w where the terminal cannot tell', 'w', 'jump'],
    ['z there', 'z', 'dash'],
    ['ц there', 'ц', 'jump'],
  ])('%s', async (_, bytes, action) => {
    const tty = await onTerminal(createApp(text('')).use(Controls));
    await tty.send(bytes);
    const controls = tty.world.inject(Controls);
    expect([NAMES.filter((name) => controls.pressed(name)).join(), tty.app.running]).toEqual([action, true]);
  });

  test('q quits wherever it lies, if nothing is bound to that place', () => {
    expect(start().screen.send({ ...parseChord('q'), at: 'x' }).app.running).toBe(false);
  });
});

describe('the controls that a page is told of', () => {
  const page = { capabilities: { page: true } };
  const told = ({ effects }) => effects.filter(({ type }) => type === 'controls');
  const labels = ({ pad, buttons }) => [
    Object.entries(pad)
      .map(([way, { label }]) => `${way}:${label}`)
      .join(),
    buttons.map(({ label, key }) => `${label}:${key}`).join(),
  ];

  test('come from the actions, once, follow a change of keys, and are nothing to a terminal', () => {
    const { screen, controls } = start(text(''), page);
    expect(told(screen.resize(50, 20).step(3)).map(labels)).toEqual([
      ['left:left,right:right', 'jump:space,dash:z,pause:escape,quit:q'],
    ]);
    controls.rebind('jump', ['mouseleft', 'j']);
    expect(labels(told(screen.step()).at(-1))[1]).toMatch(/^jump:j,/);
    expect(told(start().screen)).toEqual([]);
  });

  test('the mute of soundKeys gets a button, unless an action has its key', () => {
    const buttonsOf = (keys) =>
      labels(told(drive(createApp().use(defineActions('Set', keys), soundKeys()), page))[0])[1];
    expect(buttonsOf({ jump: ['space'] })).toBe('jump:space,mute:m,quit:q');
    expect(buttonsOf({ map: ['m'] })).toBe('map:m,quit:q');
  });

  test('an upright axis lies upright, and arrows make a pad without axes', () => {
    const padOf = (...args) => labels(told(drive(createApp().use(defineActions('Set', ...args)), page))[0])[0];
    expect(padOf({ rise: ['up'], sink: ['down'] }, { lift: { minus: 'sink', plus: 'rise' } })).toBe(
      'up:rise,down:sink',
    );
    expect(padOf({ west: ['left', 'h'], jump: ['space', 'up'] })).toBe('left:west');
  });

  test('an app arranges them, switches them off, and is told of a wrong name', () => {
    const { screen } = start(text(''), page);
    const touch = screen.app.world.inject(Controls.touch);
    const after = (arrangement) => {
      touch.set(arrangement);
      return labels(told(screen.step()).at(-1));
    };
    expect(after({ pad: { up: 'jump' }, buttons: { pause: 'Menu' } })).toEqual(['up:jump', 'Menu:escape']);
    expect(after(false)).toEqual(['', '']);
    expect(() => after({ buttons: { fly: 'Fly' } })).toThrow('The touch controls name "fly", which is no action');
  });
});
