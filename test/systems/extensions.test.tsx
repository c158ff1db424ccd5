import {
  Color,
  createApp,
  defineComponent,
  defineEffect,
  defineLayout,
  definePaint,
  Focus,
  grid,
  hstack,
  i32,
  Position,
  Profiler,
  rect,
  rune,
  Scroll,
  Sizing,
  Surface,
  state,
  TextContent,
  Time,
  text,
  vstack,
} from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { describe, expect, test, vi } from 'vitest';
import { boundsOf, mount, rows } from '../support/mount.ts';

const Mine = defineComponent('Mine', { value: i32 });
const Level = state('Level', () => 1);
const start = (children, plugin) => {
  const screen = drive(createApp(vstack({}, children)).use(plugin), { width: 12, height: 5 });
  const { world } = screen.app;
  return {
    screen,
    world,
    set: (name, component, values) => world.set(world.find(name), component, values) || screen.step(),
  };
};

describe('defineLayout', () => {
  const stairs = (box, { value }) => {
    for (const [index, child] of box.children.entries()) box.place(child, [index * value, index], box.measure(child));
    return [box.children.length * value, box.children.length];
  };

  test('places children inside border and padding, and Sizing has the last word', () => {
    const { screen, set } = start(
      vstack({ name: 's', border: 'ascii', with: [Mine({ value: 2 })] }, ['a', () => 'b']),
      defineLayout(Mine, stairs),
    );
    expect(screen.text()).toBe('+----+\n|a   |\n|  b |\n+----+');
    expect(set('s', Sizing, { width: 4 }).text()).toBe('+--+\n|a |\n|  |\n+--+');
  });

  test('runs only when its component, its room, a child that it measured or what it read changes', () => {
    const layOut = vi.fn((box, values) => stairs(box, { value: values.value * box.world.inject(Level).get() }));
    const { screen, world, set } = start(
      [vstack({ name: 's', with: [Mine({ value: 1 })] }, [text('a', { name: 'a' }), 'b']), text('x', { name: 'x' })],
      defineLayout(Mine, layOut),
    );
    const ran = (change) => {
      layOut.mockClear();
      change();
      return layOut.mock.calls.length;
    };
    expect([
      ran(() => screen.step()),
      ran(() => set('x', TextContent, { content: 'longer' })),
      ran(() => set('a', TextContent, { content: 'A' })),
      ran(() => set('a', TextContent, { content: 'AA' })),
      ran(() => set('s', Mine, { value: 2 })),
      ran(() => world.inject(Level).set(2) || screen.step()),
    ]).toEqual([0, 0, 0, 1, 1, 1]);
    expect(screen.text()).toBe('AA\n    b\nlonger');
  });

  test('layouts that lie in each other do not multiply the work', () => {
    const nest = (depth) => (depth === 0 ? 'x' : grid({ columns: ['auto', 1] }, [nest(depth - 1), '.']));
    const screen = mount([], 60);
    const { nodesLaidOut } = screen.budget(
      {},
      () => screen.app.world.spawn(nest(20), screen.app.world.children(screen.app.world.root)[0]) && screen.step(),
    );
    expect([screen.text(), nodesLaidOut < 4000]).toEqual([`x${'.'.repeat(20)}`, true]);
  });

  test('mistakes are named', () => {
    const run = (layOut) => () => start(vstack({ with: [Mine] }, 'a'), defineLayout(Mine, layOut));
    expect(run(() => {})).toThrow(/layout "Mine".*Return the size/);
    expect(run((box) => box.measure(box.world.root))).toThrow(/one of box.children/);
    expect(() => defineLayout('Mine', () => 0)).toThrow(/defineComponent/);
  });
});

describe('definePaint', () => {
  const bar = (pen, { value }) => pen.fill([0, [value, 1]], rune('#'));

  test('draws locally, clipped, in z order and under its children, and takes the mouse', () => {
    const { screen, world } = start(
      [
        vstack({ name: 'bar', x: 1, y: 1, width: 6, height: 1, fg: 'red', with: [Mine({ value: 99 })] }, 'c'),
        text('z', { x: 4, y: 1 }),
        text('--', { x: 6, y: 1, z: -1 }),
      ],
      definePaint(Mine, bar),
    );
    expect([screen.text(), screen.cell(2, 1).fg, world.inject(Focus).entityAt(6, 1)]).toEqual([
      '\n c##z##-',
      Color.from('red'),
      world.find('bar'),
    ]);
  });

  test('runs only when its component, its size or what it read changes', () => {
    const surface = new Surface(1, 1);
    const paint = vi.fn((pen, values) => {
      bar(pen, values);
      pen.write(
        [0, 1],
        `${pen.world.inject(Level).get()}${pen.world.get(pen.world.find('read'), TextContent).content}`,
      );
      pen.blit([3, 1], surface);
    });
    const { screen, world, set } = start(
      [
        rect({ name: 'bar', x: 0, width: 4, height: 2, with: [Mine({ value: 1 })] }),
        text('o', { name: 'over', x: 9 }),
        text('r', { name: 'read', hidden: true }),
      ],
      definePaint(Mine, paint),
    );
    const ran = (change) => {
      paint.mockClear();
      change();
      return paint.mock.calls.length;
    };
    expect([
      ran(() => set('bar', Position, { x: 1 })),
      ran(() => set('over', Position, { x: 2 })),
      ran(() => set('over', TextContent, { content: 'O' })),
      ran(() => set('bar', Mine, { value: 3 })),
      ran(() => set('bar', Sizing, { width: 5 })),
      ran(() => set('read', TextContent, { content: 'R' })),
      ran(() => world.inject(Level).set(2) || screen.step()),
      ran(() => surface.write(0, 's') || screen.step()),
    ]).toEqual([0, 0, 0, 1, 1, 1, 1, 1]);
    expect(screen.text()).toBe(' #O#\n 2R s');
  });

  test('a scratch surface can be drawn many times, and the app still sleeps', () => {
    const scratch = new Surface(1, 1);
    const digits = (pen, { value }) => {
      for (const x of [0, 1]) scratch.write(0, value + x) || pen.blit([x, 0], scratch);
    };
    const { screen } = start(
      [1, 5].map((value) => rect({ with: [Mine({ value })] })),
      definePaint(Mine, digits, { measure: () => [2, 1] }),
    );
    expect([screen.text(), toolsOf(screen.app).idleFor]).toEqual(['12\n56', Number.POSITIVE_INFINITY]);
  });

  test('one that reads Time is an animation', () => {
    const { screen } = start(
      rect({ width: 3, height: 1, with: [Mine] }),
      definePaint(Mine, (pen) => pen.write(0, pen.world.inject(Time).frame)),
    );
    expect([screen.step(2).text(), toolsOf(screen.app).idleFor]).toEqual(['2', 0]);
  });
});

describe('defineEffect', () => {
  const darken = ({ bg }) => bg.set(bg.map((color) => Color.mix(color, 0, 0.5)));

  test('never compounds, covers only its subtree, and runs only when its cells or its component change', () => {
    const effect = vi.fn(darken);
    const { screen, set } = start(
      [
        vstack({ name: 'dim', width: 4, bg: 0x808080, with: [Mine] }, text('a', { name: 'a' })),
        text('o', { name: 'over', x: 2, bg: 0x404040 }),
      ],
      defineEffect(Mine, effect),
    );
    set('over', Position, { x: 3 }).step(3);
    expect(effect).toHaveBeenCalledTimes(1);
    set('a', TextContent, { content: 'b' });
    set('dim', Mine, { value: 1 });
    expect([effect.mock.calls.length, screen.text(), [0, 2, 3].map((x) => screen.cell(x, 0).bg)]).toEqual([
      3,
      'b  o',
      [0x404040, 0x404040, 0x404040],
    ]);
  });

  test('on the root it gets the whole screen, anchored nodes too; a cleared cell shows what lies beneath', () => {
    const { screen, world } = start(
      [text('under', { name: 'a' }), text('over', { x: 0, with: [Mine({ value: 1 })] }), text('tip', { anchor: 'a' })],
      defineEffect(Mine, (cells, { value }) => (value ? cells.clear() : cells.write([0, 4], cells.lines()[1]))),
    );
    world.add(world.root, Mine);
    expect(screen.step().text()).toBe('under\ntip\n\n\ntip');
  });
});

test.each([
  ['layout', defineLayout],
  ['painter', definePaint],
  ['effect', defineEffect],
])('a %s shows in the profiler under its name, and its error names it and its entity', (kind, define) => {
  const { world, set } = start(
    text('a', { name: 'a', with: [Mine] }),
    define(Mine, (_, { value }) => (value === 2 ? JSON.parse('{') : 1)),
  );
  world.inject(Profiler).enabled = true;
  set('a', Mine, { value: 1 });
  expect(world.inject(Profiler).stats()).toContainEqual(expect.objectContaining({ name: 'Mine', calls: 1 }));
  expect(() => set('a', Mine, { value: 2 })).toThrow(`The ${kind} "Mine" of entity ${world.find('a')} threw`);
});

describe('layout that adapts', () => {
  const cells = Array.from({ length: 8 }, (_, n) => text(`c${n}`, { name: `c${n}`, focusable: true }));

  test.each([
    ['a wrapping stack', (props) => hstack({ ...props, wrap: true }, cells)],
    ['a grid', (props) => grid({ ...props, columns: ['1fr', '1fr'] }, cells)],
  ])('in %s, Tab goes in order and scrolls, and a click finds its child', (_, make) => {
    const screen = mount(make({ name: 'all', width: 4, height: 2 }));
    const { world } = screen.app;
    expect([screen.text(), screen.press('tab', 'tab', 'tab', 'tab', 'tab').text()]).toEqual([
      'c0c1\nc2c3',
      'c2c3\nc4c5',
    ]);
    expect(screen.click('c3').app.world.inject(Focus).current).toBe(world.find('c3'));
    world.set(world.find('all'), Scroll, { y: Number.POSITIVE_INFINITY });
    expect(screen.step().text()).toBe('c4c5\nc6c7');
  });

  test('shrink gives up space by weight, and wrapping text takes the room that is left', () => {
    const screen = mount(
      hstack({ width: 10 }, [rect({ name: 'a', width: 8, shrink: 1 }), rect({ name: 'b', width: 8, shrink: 2 })]),
    );
    expect([boundsOf(screen, 'a')[2], boundsOf(screen, 'b')[2]]).toEqual([6, 4]);
    expect(rows(hstack({}, ['Note: ', text('one two three', { wrap: 'word' })]), 14)).toEqual([
      'Note: one two',
      '      three',
    ]);
  });

  test('a grid hugs its content, wraps text in its columns, and takes JSX and spans', () => {
    const table = (
      <grid columns={['auto', 5]} gap={[0, 1]} border="ascii">
        <text>id</text>
        <text wrap="word">one two</text>
        <text columnSpan={2} align="right">
          end
        </text>
      </grid>
    );
    expect(rows(table)).toEqual(['+--------+', '|id one  |', '|   two  |', '|     end|', '+--------+']);
    expect(() => grid({ columns: ['wide'] })).toThrow(/"columns".*'1fr'/);
    expect(() => text('a', { columnSpan: 0 })).toThrow(/"columnSpan" is 0/);
  });
});

describe('layers', () => {
  const under = text('ab', { fg: 0xffffff, bg: 0x0000ff });

  test('a translucent background tints the glyphs under it, and a translucent text colour its background', () => {
    const screen = mount([
      under,
      rect({ x: 0, width: 1, height: 1, bg: '#ff000080' }),
      text('x', { x: 1, fg: '#0f08' }),
    ]);
    expect([screen.cell(0, 0), screen.cell(1, 0)]).toMatchObject([
      { char: 'a', fg: 0xff8080, bg: 0x800080 },
      { char: 'x', fg: 0x008877, bg: 0x0000ff },
    ]);
  });

  test.each([
    [0, { char: 'a', fg: 0xffffff, bg: 0x0000ff }],
    [0.2, { char: 'a', fg: 0xffcccc, bg: 0x3300cc }],
    [0.8, { char: 'x', fg: 0x00cc33, bg: 0xcc0033 }],
    [1, { char: 'x', fg: 0x00ff00, bg: 0xff0000 }],
  ])('opacity %d blends a subtree as one', (opacity, cell) => {
    expect(
      mount([under, vstack({ x: 0, opacity, bg: 0xff0000 }, text('x', { fg: 0x00ff00 }))]).cell(0, 0),
    ).toMatchObject(cell);
  });

  test("palette colours blend as xterm's, and the defaults as light grey on black", () => {
    const screen = mount([
      text('a', { bg: 'red' }),
      'b',
      rect({ x: 0, width: 1, height: 2, bg: Color.alpha(0xffffff, 0.5) }),
    ]);
    expect([screen.cell(0, 0), screen.cell(0, 1)]).toMatchObject([{ bg: 0xe68080 }, { fg: 0xf2f2f2, bg: 0x808080 }]);
  });

  test('an anchored node escapes its clip, lies above all, flips and slides, takes the mouse, and goes with its target', () => {
    const onMouse = vi.fn();
    const screen = mount(
      [
        vstack({ width: 1, height: 1, fg: 'red' }, text('tip', { anchor: 'T', onMouse })),
        text('T', { name: 'T', x: 2, y: 0 }),
        text('....', { x: 0, y: 1, z: 9 }),
      ],
      6,
      3,
    );
    const { world } = screen.app;
    expect([screen.text(), screen.cell(2, 1).fg]).toEqual(['  T\n..tip', Color.from('red')]);
    screen.click('ip');
    expect(onMouse.mock.calls[0][0]).toMatchObject({ localX: 1, localY: 0 });
    world.set(world.find('T'), Position, { x: 5, y: 2 });
    expect(screen.step().text()).toBe('\n...tip\n     T');
    world.despawn(world.find('T'));
    expect(screen.step().text()).toBe('\n....');
  });

  test("side 'over' the root centres a node on the screen, and anchoring a node to its own child is an error", () => {
    const screen = mount(vstack({ name: 'pane', width: 1 }), 6, 3);
    const { world } = screen.app;
    world.spawn(text('hi', { anchor: world.root, side: 'over', x: 'center', y: 'center' }), world.find('pane'));
    expect(screen.step().text()).toBe('\n  hi');
    expect(() => mount(vstack({ anchor: 'in' }, text('a', { name: 'in' })))).toThrow(/anchored to itself/);
  });
});
