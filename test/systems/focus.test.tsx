import { createApp, defineSystem, Focus, Input, Keyboard, Name, rect, Scroll, state, text } from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';

const Step = state('Step', () => 0);

/** Plays a view of one number, which `go` changes. */
function scene(describeStep, width = 20, height = 6) {
  const app = createApp((ctx) => describeStep(ctx.inject(Step).get(), ctx));
  const screen = drive(app, { width, height });
  const { world } = app;
  const nameOf = (entity) =>
    entity !== undefined && world.has(entity, Name) ? world.get(entity, Name).value : undefined;
  const focus = world.inject(Focus);
  return Object.assign(screen, {
    world,
    focus,
    focused: () => nameOf(focus.current),
    at: (x, y) => nameOf(focus.entityAt(x, y)),
    go(step) {
      world.inject(Step).set(step);
      return screen.step();
    },
  });
}

const item = (name, props = {}) => text(name, { name, key: name, focusable: true, ...props });

describe('focus', () => {
  test('Tab and Shift+Tab follow the tree, round its ends, past what is hidden', () => {
    const s = scene(() => (
      <vstack>
        {item('a', { z: 5 })}
        <hstack>{[item('b'), item('x', { hidden: true })]}</hstack>
        <vstack hidden>{item('y')}</vstack>
        {item('c')}
      </vstack>
    ));
    expect(s.focused()).toBeUndefined();
    expect([1, 2, 3, 4].map(() => s.press('tab').focused())).toEqual(['a', 'b', 'c', 'a']);
    expect(s.press('shift+tab').focused()).toBe('c');
  });

  test('Tab scrolls as little as shows the entity, through nested stacks and transparent views', () => {
    const Wrapped = (_ctx) => <text height={2}>wrapped</text>;
    const s = scene(
      () => (
        <vstack>
          {item('a')}
          <rect height={9} />
          <vstack height={3}>
            {['b', 'c', 'd', 'e'].map((name) => item(name))}
            <Wrapped focusable />
          </vstack>
        </vstack>
      ),
      20,
      3,
    );
    expect(s.press('tab', 'tab').lines()).toEqual(['', '', 'b']);
    expect(s.press('tab', 'tab', 'tab').lines()).toEqual(['c', 'd', 'e']);
    expect(s.press('tab').lines()).toEqual(['e', 'wrapped', '']);
    expect(s.press('tab').lines()).toEqual(['a', '', '']);
  });

  test('autofocus acts once for each appearance', () => {
    const s = scene((step) => [item('a'), item('b', { autofocus: true, hidden: step === 2 }), step === 1 && 'more']);
    expect(s.focused()).toBe('b');
    expect(s.press('tab').go(1).focused()).toBe('a');
    expect(s.go(2).go(3).focused()).toBe('b');
  });

  test('when its entity goes it moves to the next, or else the last, or else nowhere', () => {
    const s = scene((step) => [...['abcd', 'acd', 'a', ''][step]].map((name) => item(name)));
    s.press('tab', 'tab');
    expect([1, 2, 3].map((step) => s.go(step).focused())).toEqual(['c', 'a', undefined]);
  });

  test('it moves into what replaced its entity, and on from one that is hidden or stops being focusable', () => {
    const s = scene((step) => [
      item('top'),
      <vstack key={step > 0 ? 'new' : 'old'}>{step > 0 ? item('new', { hidden: step > 1 }) : item('old')}</vstack>,
      item('end', { focusable: step < 3 }),
    ]);
    s.press('tab', 'tab');
    expect([1, 2, 3].map((step) => s.go(step).focused())).toEqual(['new', 'end', 'top']);
  });

  test('focus() enters a container, and leaves the focus alone for what is hidden', () => {
    const s = scene(() => [item('a'), <vstack name="box">{item('b')}</vstack>, item('c', { hidden: true })]);
    s.focus.focus(s.world.find('box'));
    expect(s.step().focused()).toBe('b');
    s.focus.focus(s.world.find('c'));
    expect(s.step().focused()).toBe('b');
    s.focus.blur();
    expect(s.step().focused()).toBeUndefined();
  });

  test('a key bubbles to ancestors, input systems, views and the quit key, until it is consumed', () => {
    const seen = [];
    const onKey = (name, eats) => (key) => seen.push(name) && key.is(eats);
    const app = createApp((ctx) => {
      if (ctx.inject(Keyboard).code()) seen.push('view');
      return <vstack onKey={onKey('outer', 'o')}>{item('a', { autofocus: true, onKey: onKey('inner', 'i') })}</vstack>;
    });
    app.addSystem(defineSystem({ name: 'keys', phase: 'input', run: () => seen.push('system') }));
    drive(app).press('i', 'o', 'q');
    expect(seen).toEqual(['inner', 'inner', 'outer', 'inner', 'outer', 'system', 'view']);
    expect(app.running).toBe(false);
  });
});

describe('modals', () => {
  const modal = (key, ...children) => (
    <vstack key={key} modal x={8} y={0}>
      {children}
    </vstack>
  );

  test('each takes the focus, keeps it, and gives it back', () => {
    const s = scene((step) => [
      item('a'),
      item('b'),
      step > 0 && modal(1, item('m'), item('n')),
      step > 1 && modal(2, item('o')),
    ]);
    expect(s.press('tab', 'tab').go(1).focused()).toBe('m');
    expect(s.press('tab', 'tab', 'tab').click(0, 0).focused()).toBe('n');
    expect([2, 1, 0].map((step) => s.go(step).focused())).toEqual(['o', 'n', 'b']);
    expect([2, 0].map((step) => s.go(step).focused())).toEqual(['o', 'b']);
  });

  test('one that replaces another inherits where the focus returns to', () => {
    const s = scene((step) => [item('a'), item('b'), step > 0 && modal(step, item(`m${step}`))]);
    s.press('tab', 'tab');
    expect([1, 2, 0].map((step) => s.go(step).focused())).toEqual(['m1', 'm2', 'b']);
  });

  test('the focus finds a place when what had it went while a modal showed', () => {
    const s = scene((step) => [item('a'), step < 2 && item('b'), step % 3 > 0 && modal(1, 'wait')]);
    expect(s.press('tab', 'tab').go(1).go(2).go(3).focused()).toBe('a');
  });

  test('autofocus behind one waits until it closes', () => {
    const s = scene((step) => [item('a'), item('b', { autofocus: true }), step === 0 && modal(1, item('m'))]);
    expect(s.focused()).toBe('m');
    expect(s.go(1).focused()).toBe('b');
  });

  test('no key but Ctrl+C gets out, and no click or drag', () => {
    const seen = [];
    const spy = (event) => void seen.push(event.action);
    const s = scene((step) => <vstack onKey={spy}>{[text('a', { onMouse: spy }), step > 0 && modal(1, 'm')]}</vstack>);
    s.mouse('press', 0, 0).go(1).mouse('drag', 1, 0).mouse('release', 1, 0).click(0, 0).press('w', 'q');
    expect(seen).toEqual(['press']);
    expect(s.world.inject(Input).held('w')).toBe(false);
    expect(s.world.inject(Input).held('mouseleft')).toBe(false);
    expect(s.app.running).toBe(true);
    expect(s.press('ctrl+c').app.running).toBe(false);
  });
});

describe('the mouse', () => {
  const block = (name, props) => rect({ name, width: 4, height: 2, bg: 'red', ...props });

  test('hits what is painted on top, by z and then tree order', () => {
    const s = scene(() => [block('high', { x: 0, z: 1 }), block('first', { x: 2 }), block('second', { x: 5 })]);
    expect([3, 4, 5, 9].map((x) => s.at(x, 0))).toEqual(['high', 'first', 'second', undefined]);
    expect(s.focus.entityAt(-1, 0)).toBeUndefined();
  });

  test('respects clipping, borders and scrolling', () => {
    const s = scene(() => [
      <vstack name="box" border width={5} height={4}>
        {['a', 'b', 'c', 'wide one'].map((name) => item(name))}
      </vstack>,
      '',
    ]);
    expect([0, 1, 2, 3, 4].map((y) => s.at(1, y))).toEqual(['box', 'a', 'b', 'box', undefined]);
    s.world.set(s.world.find('box'), Scroll, { y: 2 });
    s.step();
    expect([s.at(1, 1), s.at(3, 2), s.at(4, 2), s.at(5, 2)]).toEqual(['c', 'wide one', 'box', undefined]);
  });

  test('goes through a layer that paints nothing', () => {
    const s = scene(() => [
      block('game'),
      <vstack x={0} y={0} width="fill" height="fill">
        {item('hud')}
      </vstack>,
    ]);
    expect([s.at(0, 0), s.at(0, 1)]).toEqual(['hud', 'game']);
  });

  test('bubbles with local coordinates, and a press focuses', () => {
    const seen = [];
    const spy = ({ localX, localY, width }, { entity, target }) =>
      void seen.push([localX, localY, width, entity === target]);
    const s = scene(() => (
      <vstack x={2} y={1} padding={1} name="box" focusable onMouse={spy}>
        <text onMouse={spy}>abc</text>
      </vstack>
    ));
    expect(s.mouse('press', 4, 2).focused()).toBe('box');
    expect(seen).toEqual([
      [1, 0, 3, true],
      [2, 1, 5, false],
    ]);
  });

  test('a drag stays where it began, whatever other buttons do', () => {
    const seen = [];
    const spy = (name) => (event) =>
      void (event.button === 'left' && seen.push(`${name} ${event.action} ${event.localY}`));
    const s = scene(() => [text('a', { onMouse: spy('a') }), text('b', { onMouse: spy('b') })]);
    s.mouse('press', 0, 0).mouse('press', 0, 1, 'right').mouse('release', 0, 1, 'right');
    s.mouse('drag', 0, 1).mouse('release', 0, 1).mouse('press', 0, 1);
    expect(seen).toEqual(['a press 0', 'a drag 1', 'a release 1', 'b press 0']);
  });

  test('hover follows the mouse, and what moves under a still one', () => {
    const Row = (ctx, { name }) => `${name}${ctx.hovered() ? '*' : ''}`;
    const s = scene((step) => [step > 0 && 'new', <Row name="a" />, <Row name="b" />]);
    expect(s.mouse('move', 0, 1).text()).toBe('a\nb*');
    expect(s.go(1).text()).toBe('new\na*\nb');
    expect(s.mouse('move', 9, 5).text()).toBe('new\na\nb');
  });
});
