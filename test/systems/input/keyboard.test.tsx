import { Bounds, createApp, Input, Keyboard, state, view } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { mount, system } from '../../support/mount.ts';

const Typed = state('Typed', () => '');

/** A view that calls back with each key. */
const listener = (onKey, children?) => (ctx) => {
  const keyboard = ctx.inject(Keyboard);
  if (keyboard.code() !== undefined) onKey(keyboard, ctx);
  return children;
};

describe('Keyboard', () => {
  test('has the key’s code, character and six modifiers', () => {
    const modifiers = ['shift', 'control', 'alt', 'super', 'hyper', 'meta'];
    const seen = [];
    const screen = mount(
      listener((keys) => seen.push([keys.code(), keys.char(), ...modifiers.filter((name) => keys[name]())])),
    );
    screen.press('A', 'space', 'up', ...modifiers.map((name) => `${name}+f5`));
    expect(seen).toEqual([
      ['a', 'A', 'shift'],
      ['space', ' '],
      ['up', undefined],
      ...modifiers.map((name) => ['f5', undefined, name]),
    ]);
  });

  test('is() matches any of its chords, with exactly their modifiers', () => {
    const seen = [];
    mount(listener((keys) => seen.push(keys.is('ctrl+d', 'k')))).press('ctrl+d', 'k', 'd', 'ctrl+alt+d', 'K');
    expect(seen).toEqual([true, true, false, false, false]);
    expect(() => mount((ctx) => ctx.inject(Keyboard).is('return'))).toThrow(/"return" is not a key.*enter/);
  });

  test('has presses and repeats, and is empty for anything else', () => {
    const seen = [];
    const screen = mount(listener((keys) => seen.push(keys.code())));
    screen.hold('a').send({ type: 'key', code: 'a', char: 'a', action: 'repeat' }).release('a').paste('b').resize(9, 9);
    const keyboard = screen.app.world.inject(Keyboard);
    expect([seen, keyboard.code(), keyboard.char(), keyboard.shift(), keyboard.is('a')]).toEqual([
      ['a', 'a'],
      undefined,
      undefined,
      false,
      false,
    ]);
  });

  test('keys of one read are each delivered once, in order, even to a view that writes state', () => {
    const Echo = (ctx) => {
      const typed = ctx.inject(Typed);
      typed.set(typed.get() + (ctx.inject(Keyboard).char() ?? ''));
      return typed.get();
    };
    expect(mount(Echo).type('hello').step(2).text()).toBe('hello');
  });

  test('a view runs once per key: clearing it re-runs nothing', () => {
    let runs = 0;
    const screen = mount((ctx) => `${ctx.inject(Keyboard).code()} ${++runs}`);
    expect(screen.press('a', 'b').step(3).text()).toBe('b 3');
  });

  const STOPS = ['focused', 'ancestor', 'system', 'outer', 'inner', 'sibling'];
  test.each([...STOPS, 'nothing'])('a key goes its way until %s consumes it', (consumer) => {
    const way = [];
    const pass = (name) => way.push(name) && name === consumer;
    const look = (name) => (keys) => pass(name) && keys.reset();
    const root = (
      <vstack onKey={() => pass('ancestor')}>
        {listener(look('outer'), listener(look('inner')))}
        {listener(look('sibling'))}
        <text autofocus onKey={() => pass('focused')}>
          a
        </text>
      </vstack>
    );
    const reader = system('reader', ({ keys }) => look('system')(keys), { phase: 'input', inject: { keys: Keyboard } });
    const { app } = drive(createApp(root).addSystem(reader)).press('q');
    expect(way).toEqual(STOPS.slice(0, STOPS.indexOf(consumer) + 1 || undefined));
    expect(app.running).toBe(consumer !== 'nothing');
  });

  test('views get it in tree order, not in the order they mounted, and hidden ones not at all', () => {
    const way = [];
    const [First, Second] = ['first', 'second'].map((name) => listener(() => way.push(name)));
    const screen = mount([(ctx) => ctx.inject(Typed).get() !== '' && First, Second, view(First, { hidden: true })]);
    screen.app.world.inject(Typed).set('on');
    screen.step().press('a');
    expect(way).toEqual(['first', 'second']);
  });

  test('a view never sees the key that mounted it, but sees the next of the same read', () => {
    const seen = [];
    const Dialog = listener((keys) => seen.push(keys.code()));
    const Root = (ctx) => {
      const open = ctx.local(Typed);
      if (ctx.inject(Keyboard).is('enter')) open.set('open');
      return open.get() !== '' && Dialog;
    };
    mount(Root).press('enter', 'a');
    expect(seen).toEqual(['a']);
  });

  test('nor the key that unmounted it', () => {
    const Root = (ctx) => ctx.inject(Keyboard).code() === undefined && listener(() => expect.unreachable());
    expect(mount(Root).press('a').app.running).toBe(true);
  });

  test('a child whose props the key changed sees it once, with the new props', () => {
    const seen = [];
    const Child = (ctx, { code }) => void seen.push([code, ctx.inject(Keyboard).code()]);
    mount((ctx) => <Child code={ctx.inject(Keyboard).code()} />).press('a');
    expect(seen).toEqual([
      [undefined, undefined],
      ['a', 'a'],
    ]);
  });

  test('layout and alignment settle between two keys', () => {
    const seen = [];
    const grow = (keys, ctx) => {
      seen.push([ctx.size().width, screen.app.world.get(ctx.entity, Bounds).x]);
      ctx.inject(Typed).set(ctx.inject(Typed).get() + keys.char());
    };
    const screen = mount(
      <hstack width={10}>
        {(ctx) => ctx.inject(Typed).get()}
        {view(listener(grow), { grow: 1 })}
      </hstack>,
    );
    screen.type('abc');
    expect(seen).toEqual([
      [10, 0],
      [9, 1],
      [8, 2],
    ]);
  });

  test.each(['startup', 'fixed', 'update', 'render'])('a %s system that injects it is pointed to Input', (phase) => {
    expect(() => createApp().addSystem(system('move', () => {}, { phase, inject: { keys: Keyboard } }))).toThrow(
      /"move" injects Keyboard.*Inject Input/,
    );
  });
});

test.each([
  [undefined, 'q', false],
  [undefined, 'Q', true],
  [undefined, 'ctrl+c', false],
  ['escape', 'q', true],
  ['escape', 'escape', false],
  [false, 'q', true],
  [false, 'ctrl+c', false],
])('with the quit key %s, after %s, running is %s', (quitKey, key, running) => {
  expect(drive(createApp(undefined, { quitKey })).press(key).app.running).toBe(running);
});

describe('Input', () => {
  /** An app that notes in which phase `read(input)` held. */
  function watch(read, options = {}, root?) {
    const seen = [];
    const app = createApp(root, options);
    const enabled = { fixed: true, update: true };
    for (const phase of ['fixed', 'update'])
      app.addSystem(
        system(`my ${phase}`, ({ input }) => read(input) && seen.push(phase), {
          phase,
          inject: { input: Input },
          runIf: () => enabled[phase],
        }),
      );
    return { screen: drive(app), seen, enabled };
  }

  test.each([
    [240, ['fixed', 'update']],
    [10, ['update', 'fixed']],
  ])('at %i steps a second, one step and one update see a press and a release', (fixedHz, order) => {
    for (const edge of ['pressed', 'released']) {
      const { screen, seen } = watch((input) => input[edge]('a'), { fixedHz });
      screen.hold('a').release('a').advance(1);
      expect(seen).toEqual(order);
    }
  });

  test('presses do not pile up while no fixed system is enabled', () => {
    const { screen, seen, enabled } = watch((input) => input.pressed('a'));
    enabled.fixed = false;
    screen.press('a').step();
    enabled.fixed = true;
    screen.advance(1);
    expect(seen).toEqual(['update']);
  });

  test('has what was not consumed, in order, for one frame', () => {
    const { screen, seen } = watch(
      (input) => input.pressed('b') || input.held('b'),
      {},
      listener((keys) => keys.is('b') && keys.reset()),
    );
    const input = screen.app.world.inject(Input);
    screen.press('c', 'b', 'a');
    expect([input.events.map(({ code }) => code), seen]).toEqual([['c', 'a'], []]);
    screen.mouse('move', 3, 4);
    expect([input.events.map(({ type }) => type), input.mouse]).toEqual([['mouse'], { x: 3, y: 4 }]);
  });

  test('an input system sees every kind of event, and can consume it', () => {
    const types = [];
    const swallow = ({ input }) => {
      types.push(input.current.type);
      input.consume();
    };
    const screen = drive(
      createApp().addSystem(system('swallow', swallow, { phase: 'input', inject: { input: Input } })),
    );
    screen.paste('a').mouse('move', 0, 0).send({ type: 'focus', focused: false }).resize(9, 9).press('q');
    expect([types, screen.app.running]).toEqual([['paste', 'mouse', 'focus', 'resize', 'key'], true]);
  });

  test('an unknown code is named', () => {
    expect(() => watch((input) => input.held('ArrowLeft'))).toThrow(/"ArrowLeft" is not a key code.*left/);
  });
});
