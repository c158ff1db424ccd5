import {
  Bounds,
  createApp,
  defineComponent,
  f32,
  Position,
  query,
  resource,
  Style,
  state,
  TextContent,
  Time,
  text,
  ViewStatus,
  view,
  vstack,
} from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test, vi } from 'vitest';
import { mount } from '../../support/mount.ts';

const Value = state('Value', () => 0);
const Other = state('Other', () => ({ n: 0 }));
const read = (ctx) => ctx.inject(Value).get();

/** Mounts views, with a way to set `Value` and get the next screen. */
function start(children) {
  const screen = mount(children);
  const { world } = screen.app;
  const set = (value) => {
    world.inject(Value).set(value);
    return screen.step().text();
  };
  return { screen, world, set };
}

describe('a view re-runs', () => {
  test('alone among 1,000 when its state changes, and not at all otherwise', () => {
    const Idle = vi.fn((ctx) => ctx.inject(Other).get().n);
    const Reader = vi.fn(read);
    const Parent = vi.fn(() => [Reader, Array(999).fill(Idle)]);
    const { screen, set } = start(Parent);
    expect(set(7)[0]).toBe('7');
    screen.step(3).press('a').resize(30, 9);
    expect([Parent, Reader, Idle].map(({ mock }) => mock.calls.length)).toEqual([1, 2, 999]);
  });

  test('when its props differ shallowly', () => {
    const list = [];
    const seen = [];
    const Child = (_ctx, props) => void seen.push(props);
    const propsBy = [
      { list },
      { list },
      { list: [] },
      { list, more: 1 },
      { list },
      { list, n: Number.NaN },
      { list, n: Number.NaN },
    ];
    const { set } = start((ctx) => view(Child, propsBy[read(ctx)]));
    for (const index of propsBy.keys()) set(index);
    expect(seen.map((props) => propsBy.indexOf(props))).toEqual([0, 2, 3, 4, 5]);
  });

  test('when it is a new function object, and stays the same entity', () => {
    const entities = new Set();
    const labelled = (label) => (ctx) => entities.add(ctx.entity) && label;
    expect([start((ctx) => labelled(read(ctx))).set(5), entities.size]).toEqual(['5', 1]);
  });

  test('on a resize only if it read its size', () => {
    const [Sized, Unsized] = [vi.fn((ctx) => ctx.size().width), vi.fn(() => 'a')];
    const { screen } = start([
      view(Sized, { width: 'fill' }),
      view(Unsized, { width: 'fill' }),
      view(Sized, { width: 3, height: 1 }),
    ]);
    expect(screen.resize(9, 6).text()).toBe('9\na\n3');
    expect([Sized.mock.calls.length, Unsized.mock.calls.length]).toEqual([3, 1]);
  });

  test('when getMut() is called, but not for get() or an equal primitive', () => {
    const Reader = vi.fn((ctx) => read(ctx) + ctx.inject(Other).get().n);
    const { screen, world, set } = start(Reader);
    world.inject(Other).get();
    set(0);
    expect(Reader).toHaveBeenCalledTimes(1);
    world.inject(Other).getMut();
    screen.step();
    expect(Reader).toHaveBeenCalledTimes(2);
  });

  test('only for what its last run injected', () => {
    const Reader = vi.fn((ctx) => read(ctx) === 0 && ctx.inject(Other).get().n);
    const { screen, world, set } = start(Reader);
    set(1);
    world.inject(Other).getMut();
    screen.step();
    expect(Reader).toHaveBeenCalledTimes(2);
  });

  test.each([
    ['Time', Time],
    ['a query', query(Position)],
    ['a store', Position],
  ])('on every frame if it injects %s', (_, token) => {
    const Reader = vi.fn((ctx) => void ctx.inject(token));
    mount(Reader).step(4);
    expect(Reader).toHaveBeenCalledTimes(5);
  });

  test('after invalidate(), once', () => {
    let kept;
    const Lazy = vi.fn((ctx) => {
      kept = ctx;
    });
    const screen = mount(Lazy);
    kept.invalidate();
    screen.step(3);
    kept.invalidate(1);
    screen.advance(0.9);
    expect(Lazy).toHaveBeenCalledTimes(2);
    screen.advance(5);
    expect(Lazy).toHaveBeenCalledTimes(3);
  });

  test('never after it is gone, nor with props that its parent is withdrawing', () => {
    const Item = vi.fn((ctx) => ['only'][read(ctx)].toUpperCase());
    const { set } = start((ctx) => read(ctx) === 0 && Item);
    expect([set(1), set(2), Item.mock.calls.length]).toEqual(['', '', 1]);
  });

  test('and ViewStatus says why', () => {
    const Level = resource('Level');
    const Hud = (ctx) => ctx.inject(Level);
    const { app } = drive(createApp(view(Hud, { name: 'hud' })).insertResource(Level, 1));
    app.insertResource(Level, 2).step();
    expect(app.world.get(app.world.find('hud'), ViewStatus)).toEqual({ name: 'Hud', runs: 2, reason: 'Level' });
  });
});

describe('a view that writes state', () => {
  test('has its readers re-run before the frame is drawn', () => {
    expect(mount([read, (ctx) => ctx.inject(Value).set(4), read]).text()).toBe('4\n4');
  });

  test('may take many passes to come to rest, in every frame', () => {
    const Climber = (ctx) => (read(ctx) < 90 ? ctx.inject(Value).set(read(ctx) + 1) : read(ctx));
    const { screen, set } = start(Climber);
    expect([screen.text(), set(0), set(0)]).toEqual(['90', '90', '90']);
  });

  test('is named if it never does', () => {
    const Ping = (ctx) => void ctx.inject(Other).getMut();
    const Pong = (ctx) => void ctx.inject(Other).getMut();
    expect(() => mount([Ping, Pong])).toThrow(/100 passes: (?=.*Ping \(by Other\))(?=.*Pong \(by Other\))/);
  });
});

describe('local state', () => {
  const Clicks = state('Clicks', () => 0);
  function counters(describeAll) {
    const handles = {};
    const Counter = (ctx, { id }) => {
      handles[id] = ctx.local(Clicks);
      return `${id}${handles[id].get()}`;
    };
    const started = start((ctx) => <hstack gap={1}>{describeAll(read(ctx), Counter)}</hstack>);
    handles.a.set(1);
    started.screen.step();
    return started;
  }

  test('is private to each view, and follows its key', () => {
    const { screen, set, world } = counters((value, Counter) =>
      ['ab', 'bca'][value].split('').map((id) => <Counter key={id} id={id} />),
    );
    expect([screen.text(), set(1), world.inject(Clicks).get()]).toEqual(['a1 b0', 'b0 c0 a1', 0]);
  });

  test('follows the position without a key, and a conditional keeps its place', () => {
    expect(counters((value, Counter) => [value > 0 && 'new', view(Counter, { id: 'az'[value] })]).set(1)).toBe(
      'new z1',
    );
  });

  test('ends with its view', () => {
    const { set } = counters((value, Counter) => value !== 1 && <Counter id="a" />);
    expect([set(1), set(2)]).toEqual(['', 'a0']);
  });

  test('is kept by a closure, and not by a view of another kind', () => {
    const closure = (label) => (ctx) => {
      if (label === 0) ctx.local(Clicks).set(5);
      return ctx.local(Clicks).get();
    };
    const Different = (ctx) => ctx.local(Clicks).get();
    const { set } = start((ctx) => (read(ctx) < 2 ? closure(read(ctx)) : Different));
    expect([set(1), set(2)]).toEqual(['5', '0']);
  });
});

describe('entities of a view', () => {
  const Speed = defineComponent('Speed', { x: f32 });
  const Ship = (ctx) => (
    <vstack name="sky" width={9} height={2}>
      <text name="ship" x={read(ctx) > 1 ? 1 : 0} with={[Speed({ x: 2 })]}>
        {read(ctx)}
      </text>
    </vstack>
  );

  test('can be queried and moved, and only differences are written over that', () => {
    const { world, set } = start(Ship);
    const ship = world.inject(query(Speed)).first();
    world.store(Position).x[ship] = 4;
    world.set(ship, Style, { bold: true });
    expect([set(1), world.get(ship, Bounds).x, set(2)]).toEqual(['    1', 4, ' 2']);
    expect([world.find('ship'), world.get(ship, Style).bold, world.get(ship, TextContent).content]).toEqual([
      ship,
      true,
      2,
    ]);
  });

  test('a child that the view did not describe is left alone', () => {
    const { world, set } = start(Ship);
    world.spawn(text('extra', { y: 1 }), world.find('sky'));
    world.spawn(text('!', { x: 8 }), world.parent(world.find('sky')));
    expect(set(1)).toBe('1       !\nextra');
  });

  test('one that a system despawned is back when the view next runs', () => {
    const { screen, world, set } = start(Ship);
    world.despawn(world.find('ship'));
    expect([screen.step().text(), set(1)]).toEqual(['', '1']);
  });

  test('a prop that is dropped goes back to its default', () => {
    const { screen, set } = start((ctx) => text('a', read(ctx) === 0 ? { x: 3, bold: true, border: true } : {}));
    expect([set(1), screen.cell(0, 0).bold]).toEqual(['a', false]);
  });

  test('mounting and unmounting leaves no entity behind', () => {
    const { world, set } = start((ctx) => read(ctx) % 2 === 1 && [Ship, Ship]);
    const before = world.size;
    for (let value = 1; value <= 200; value++) set(value);
    expect(world.size).toBe(before);
  });
});

describe.each([
  ['returned', (_ctx, inner) => inner],
  ['each in a stack', (_ctx, inner) => vstack({}, inner)],
  ['each filling a stack', (_ctx, inner) => vstack({ width: 'fill', grow: 1 }, inner)],
  ['each in a grid', (_ctx, inner) => <grid>{inner}</grid>],
  [
    'each filling a grid',
    (_ctx, inner) => (
      <grid columns={['1fr']} width="fill">
        {inner}
      </grid>
    ),
  ],
  ['each drawn in a rect', (ctx, inner) => ctx.component(ctx.size(), inner)],
])('views nested, %s,', (_, wrap) => {
  const Nest = (ctx, { left }) => (left === 1 ? read(ctx) : wrap(ctx, <Nest left={left - 1} />));

  test.each([1008, 5000])('%i deep can be drawn, changed, resized, hit and despawned', (depth) => {
    const { screen, world, set } = start(<Nest left={depth} />);
    expect([screen.text(), set(1), screen.resize(9, 3).click(0, 0).press('tab').text()]).toEqual(['0', '1', '1']);
    world.despawn(world.children(world.root)[0]);
    expect([screen.step().text(), world.size]).toEqual(['', 0]);
  });

  test('5,001 deep give a clear, short error', () => {
    expect(() => mount(<Nest left={5001} />)).toThrow(
      /^.{0,200}Views are nested over 5000 deep: Nest > .{0,200} a way to stop.$/,
    );
  });
});
