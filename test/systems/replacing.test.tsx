import {
  Bounds,
  createApp,
  defineComponent,
  defineSystem,
  FrameBuffer,
  Input,
  Keyboard,
  layoutChildren,
  Placement,
  Position,
  query,
  Sizing,
  state,
  Terminal,
  TextContent,
  text,
  textWidth,
  vstack,
} from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { system } from '../support/mount.ts';

const Count = state('Count', () => 0);

function Counter(ctx) {
  const count = ctx.inject(Count);
  if (ctx.inject(Keyboard).is('up')) count.set(count.get() + 10);
  return (
    <>
      <text onMouse={({ action }) => action === 'press' && count.set(count.get() + 1)}>more</text>
      <text cursor={{ x: 1, y: 0 }}>n{count.get()}</text>
    </>
  );
}
const Root = () => <vstack>top{Counter}</vstack>;

/** Every text is two rows high. */
function size(world, entity) {
  const sizes = layoutChildren(world, entity).map((child) => size(world, child));
  const own = world.has(entity, TextContent)
    ? { width: textWidth(world.get(entity, TextContent).content), height: 2 }
    : { width: 0, height: 0 };
  const total = sizes.reduce((a, b) => ({ width: Math.max(a.width, b.width), height: a.height + b.height }), own);
  if (entity !== world.root) world.set(entity, Placement, total);
  return total;
}

/** From the bottom up. */
function place(world, entity) {
  for (const [index, child] of layoutChildren(world, entity).reverse().entries()) {
    world.set(child, Placement, { x: 0, y: index });
    place(world, child);
  }
}

const REPLACEMENTS = {
  layout: [{ run: (_, world) => size(world, world.root) }, 'top\n\nmore\n\nn11', { x: 1, y: 4 }],
  alignment: [{ run: (_, world) => place(world, world.root) }, 'n11\nmore\ntop', { x: 1, y: 0 }],
  render: [
    {
      inject: { frame: FrameBuffer, texts: query(TextContent) },
      run({ frame, texts }, world) {
        for (const each of texts) frame.write(world.get(each, Bounds), `${world.get(each, TextContent).content}!`);
      },
    },
    'top!\nmore!\nn11!',
    { x: 1, y: 2 },
  ],
  input: [
    { inject: { input: Input }, run: ({ input }) => input.current.code === 'q' && input.consume() },
    'top\nmore\nn11',
    { x: 1, y: 2 },
  ],
};

test.each(Object.keys(REPLACEMENTS))(
  'with %s replaced, views, the mouse, the cursor, held keys and Ctrl+C work',
  (phase) => {
    const [options, shown, cursor] = REPLACEMENTS[phase];
    const app = createApp(Root).replaceSystem(phase, defineSystem({ name: 'mine', phase, ...options }));
    const screen = drive(app).click('more').hold('up');
    expect([screen.text(), screen.cursor]).toMatchObject([shown, cursor]);
    expect([toolsOf(app).frame.wantsMouse, app.world.inject(Input).held('up')]).toEqual([true, true]);
    expect(toolsOf(screen.step().app).idleFor).toBe(Number.POSITIVE_INFINITY);
    expect(screen.press('ctrl+c').app.running).toBe(false);
  },
);

test('under a replaced layout a view has the size that it was given, and text wraps in its own', () => {
  const Pane = (ctx) => text(`w${ctx.size().width} and more`, { wrap: 'word' });
  const columns = ({ screen }, world) => {
    const give = (entity, width) => {
      const children = world.children(entity);
      for (const child of children) world.set(child, Placement, { width: width / children.length, height: 3 });
      for (const child of children) give(child, width / children.length);
    };
    give(world.root, screen.width);
  };
  const app = createApp(<hstack>{[Pane, Pane]}</hstack>).replaceSystem(
    'layout',
    system('columns', columns, { phase: 'layout', inject: { screen: Terminal } }),
  );
  const screen = drive(app, { width: 16, height: 3 });
  expect([screen.text(), screen.resize(26, 3).text()]).toEqual([
    'w8 and  w8 and\nmore    more',
    'w13 and more w13 and more',
  ]);
});

test('the built-in systems take over again when they are switched back on', () => {
  const screen = drive(createApp(Root));
  for (const name of ['layout', 'alignment']) screen.app.enableSystem(name, false);
  screen.press('up');
  for (const name of ['layout', 'alignment']) screen.app.enableSystem(name, true);
  expect(screen.step().text()).toBe('top\nmore\nn10');
});

test('a system may change what the built-in ones wrote, through a column too', () => {
  const shift = ({ placement }, world) => {
    placement.x[world.find('b')] = 3;
  };
  const app = createApp(vstack({}, ['a', text('b', { name: 'b' }), 'c']));
  expect(
    drive(app.addSystem(system('shift', shift, { phase: 'alignment', inject: { placement: Placement } }))).text(),
  ).toBe('a\n   b\nc');
});

describe('settling', () => {
  const Halves = defineComponent('Halves');
  const halves = defineSystem({
    name: 'halves',
    phase: 'layout',
    before: 'layout',
    inject: { all: query(Halves) },
    run({ all }, world) {
      for (const entity of all) {
        const width = world.get(entity, Bounds).width / 2;
        for (const [index, child] of world.children(entity).entries()) {
          world.set(child, Position, { x: index * width });
          world.set(child, Sizing, { width, height: 1 });
        }
      }
    },
  });

  test("a user's grid inside another is right in the first frame, and after a resize", () => {
    const split = (children) => vstack({ with: [Halves] }, children);
    const screen = drive(createApp(split(['a', split(['b', split(['c', 'd'])])])).addSystem(halves), {
      width: 16,
      height: 1,
    });
    expect([screen.text(), screen.resize(8, 1).text()]).toEqual(['a       b   c d', 'a   b cd']);
  });

  test('a system that feeds only itself runs once a frame, and keeps the app awake', () => {
    const drift = system('drift', ({ pos }, world) => pos.x[world.find('a')]++, {
      phase: 'layout',
      inject: { pos: Position },
    });
    const screen = drive(createApp(text('a', { name: 'a', x: 0 })).addSystem(drift));
    expect([screen.text(), screen.step().text(), toolsOf(screen.app).idleFor]).toEqual([' a', '  a', 0]);
  });

  test('one that never comes to rest is no error: from the second frame on it runs once in each', () => {
    const chase = (_, world) => world.set(world.find('a'), Position, { x: world.get(world.find('a'), Bounds).x + 1 });
    const screen = drive(
      createApp(text('a', { name: 'a', x: 0 })).addSystem(system('chase', chase, { phase: 'alignment' })),
    );
    const { x } = screen.locate('a');
    expect([screen.step().locate('a').x, toolsOf(screen.app).idleFor]).toEqual([x + 1, 0]);
  });
});
