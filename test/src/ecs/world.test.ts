import { query as bitecsQuery } from 'bitecs';
import {
  Bounds,
  bool,
  createApp,
  defineComponent,
  f32,
  f64,
  hstack,
  i32,
  Name,
  obj,
  Position,
  query,
  rect,
  resource,
  Sizing,
  state,
  str,
  TextContent,
  text,
  u8,
  u32,
  vstack,
} from 'runeframe';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { system } from '../../support/mount.ts';

const Velocity = defineComponent('Velocity', { x: f32, y: f32 });
const Player = defineComponent('Player');
const start = (options = {}) => {
  const screen = drive(createApp(undefined, options), { width: 10, height: 4 });
  return { screen, world: screen.app.world };
};

describe('components', () => {
  const All = defineComponent('All', { a: f32, b: f64, c: i32, d: u32, e: u8, f: bool, g: str, h: obj() });

  test('each field type keeps its value in its own kind of column', () => {
    const { world } = start();
    const values = { a: 0.5, b: 0.1, c: -7, d: 2 ** 32 - 1, e: 255, f: true, g: 'name', h: new Map() };
    const entity = world.spawn(rect({ with: [All(values)] }));
    expect(world.get(entity, All)).toEqual(values);
    expect(world.get(entity, All).h).toBe(values.h);
    expect(Object.values(world.store(All)).map((column) => column.constructor)).toEqual([
      Float32Array,
      Float64Array,
      Int32Array,
      Uint32Array,
      Uint8Array,
      Uint8Array,
      Array,
      Array,
    ]);
  });

  test('set writes some fields, add resets the others, and remove takes the component away', () => {
    const { world } = start();
    const entity = world.spawn(rect());
    expect(world.has(entity, Velocity)).toBe(false);
    world.set(entity, Velocity, { x: 1 });
    world.set(entity, Velocity, { y: 2 });
    expect(world.get(entity, Velocity)).toEqual({ x: 1, y: 2 });
    world.set(entity, Velocity, { x: undefined });
    expect(world.get(entity, Velocity)).toEqual({ x: 0, y: 2 });
    world.add(entity, Velocity, { x: 3 });
    expect(world.get(entity, Velocity)).toEqual({ x: 3, y: 0 });
    world.remove(entity, Velocity);
    world.remove(entity, Velocity);
    expect(() => world.get(entity, Velocity)).toThrow(/has no Velocity.*world\.has/);
  });

  test('a tag has no fields, and is listed with the other components', () => {
    const { world } = start();
    const entity = world.spawn(rect({ with: [Player] }));
    expect(world.get(entity, Player)).toEqual({});
    expect(world.components(entity)).toEqual(expect.arrayContaining([Player, Sizing, Bounds]));
    expect(world.components(entity)).not.toContain(Velocity);
  });

  test('fields may have the names that bitecs reserves', () => {
    const Odd = defineComponent('Odd', { component: i32, data: str });
    const { world } = start();
    const entity = world.spawn(rect({ with: [Odd({ component: 3, data: 'x' })] }));
    expect([...world.inject(query(Odd))]).toEqual([entity]);
    expect(world.get(entity, Odd)).toEqual({ component: 3, data: 'x' });
  });

  test('bad fields and values are named, with the fix', () => {
    const { world } = start();
    const entity = world.spawn(rect());
    expect(() => defineComponent('Bad', { x: 0 })).toThrow('Bad.x is 0. Give a field type');
    expect(() => Velocity({ z: 1 })).toThrow('Velocity has no field "z". Its fields are: x, y.');
    expect(() => Velocity({ x: '1' })).toThrow('Velocity.x is "1". Give a number.');
    expect(() => All({ f: 1 })).toThrow('All.f is 1. Give true or false.');
    expect(() => All({ g: 1 })).toThrow('All.g is 1. Give a string.');
    expect(() => world.has(entity, resource('Level'))).toThrow(/"Level" is not a component.*defineComponent/);
    expect(() => world.set(entity, Bounds, { x: 1 })).toThrow(/Bounds.*engine computes it.*Position or Sizing/);
  });
});

describe('columns', () => {
  test('belong to one world and never move', () => {
    const [first, second] = [start().world, start().world];
    const { x } = first.store(Velocity);
    let last = first.root;
    for (let count = 0; count < 5000; count++) last = first.spawn(rect({ with: [Velocity({ x: count })] }));
    expect(first.store(Velocity).x).toBe(x);
    expect(x[last]).toBe(4999);
    expect(second.store(Velocity).x[last]).toBe(0);
  });

  test('a direct write by a system reaches the screen', () => {
    const app = createApp();
    const entity = app.world.spawn(text('a', { x: 0, y: 0 }));
    const write = ({ position, content }) => {
      position.x[entity] += 1;
      content.content[entity] = `at ${position.x[entity]}`;
    };
    app.addSystem(system('write', write, { inject: { position: Position, content: TextContent } }));
    expect(drive(app).step().text()).toBe('  at 2');
  });

  test('so does a write, at any later time, to columns that store() handed out', () => {
    const { world, screen } = start();
    const entity = world.spawn(rect({ x: 0, y: 0, width: 1, height: 1, fill: '#' }));
    const { y } = world.store(Position);
    const { width } = world.store(Sizing);
    screen.step(3);
    y[entity] = 1;
    width[entity] = 3;
    expect(screen.step().text()).toBe('\n###');
  });
});

describe('the tree', () => {
  test('spawn makes a subtree in order, under the screen unless told otherwise', () => {
    const { world, screen } = start();
    const row = world.spawn(hstack({}, [text('a'), vstack({}, ['b', 'c'])]));
    const last = world.spawn(text('d'), row);
    world.spawn(text('e'));
    expect(screen.step().text()).toBe('abd\n c\ne');
    expect([world.parent(last), world.parent(row), world.parent(world.root)]).toEqual([row, world.root, undefined]);
    expect(world.children(row)).toHaveLength(3);
    expect(world.size).toBe(7);
  });

  test('a node is inert, and can be spawned again', () => {
    const { world, screen } = start();
    const node = text('a');
    const [first] = [world.spawn(node), world.spawn(node)];
    world.set(first, TextContent, { content: 'b' });
    world.spawn(node);
    expect(screen.step().text()).toBe('b\na\na');
  });

  test('despawn takes the subtree along', () => {
    const { world, screen } = start();
    const stack = world.spawn(vstack({}, [vstack({}, text('deep', { name: 'deep' }))]));
    const deep = world.find('deep');
    screen.step();
    world.despawn(stack);
    expect([world.alive(deep), world.has(deep, TextContent), world.find('deep'), world.size]).toEqual([
      false,
      false,
      undefined,
      0,
    ]);
    expect(screen.step().text()).toBe('');
  });

  test('reparent moves an entity to the end of a parent, or to an index', () => {
    const { world, screen } = start();
    const row = world.spawn(hstack({}, ['a', 'b']));
    const entity = world.spawn(text('X'));
    const after = (index?) => {
      world.reparent(entity, row, index);
      return screen.step().text();
    };
    expect([after(), after(0), after(1), after(1), after(99)]).toEqual(['abX', 'Xab', 'aXb', 'aXb', 'abX']);
    for (const index of [-1, 0.5, Number.NaN]) expect(() => after(index)).toThrow(/index.*whole number from 0/);
  });

  test('a cycle is refused, and the screen stays', () => {
    const { world } = start();
    const outer = world.spawn(vstack({}, vstack()));
    const [inner] = world.children(outer);
    for (const [entity, parent] of [
      [outer, inner],
      [outer, outer],
      [world.root, outer],
    ])
      expect(() => world.reparent(entity, parent)).toThrow(/cycle. Choose a parent outside/);
    expect(() => world.despawn(world.root)).toThrow('The screen cannot be despawned');
    expect(world.parent(inner)).toBe(outer);
  });

  test('find follows names as they change', () => {
    const { world } = start();
    const [first, second] = [world.spawn(rect({ name: 'a' })), world.spawn(rect({ name: 'a' }))];
    expect(world.find('a')).toBe(first);
    world.set(first, Name, { value: 'b' });
    expect([world.find('a'), world.find('b'), world.find('c')]).toEqual([second, first, undefined]);
    world.remove(second, Name);
    expect(world.find('a')).toBeUndefined();
  });

  test('find sees a name that was written to its column', () => {
    const { world, screen } = start();
    const entity = world.spawn(rect({ name: 'a' }));
    world.store(Name).value[entity] = 'b';
    screen.step();
    expect([world.find('a'), world.find('b')]).toEqual([undefined, entity]);
  });
});

describe('ids', () => {
  test('are reused no earlier than the next frame, with fresh fields, and a ref knows', () => {
    const { world, screen } = start();
    const old = world.spawn(rect({ with: [Velocity({ x: 5 }), Player] }));
    const ref = world.ref(old);
    expect(ref.entity).toBe(old);
    world.despawn(old);
    expect(world.spawn(rect())).not.toBe(old);
    screen.step();
    const reused = world.spawn(rect({ with: [Velocity] }));
    expect(reused).toBe(old);
    expect([ref.entity, world.get(reused, Velocity).x, world.has(reused, Player)]).toEqual([undefined, 0, false]);
  });

  test.each([
    ['despawn', (world, dead) => world.despawn(dead)],
    ['get Velocity of', (world, dead) => world.get(dead, Velocity)],
    ['set Velocity on', (world, dead) => world.set(dead, Velocity, {})],
    ['add Velocity on', (world, dead) => world.add(dead, Velocity)],
    ['remove Velocity on', (world, dead) => world.remove(dead, Velocity)],
    ['spawn under', (world, dead) => world.spawn(rect(), dead)],
    ['reparent', (world, dead) => world.reparent(dead, world.root)],
    ['get the parent of', (world, dead) => world.parent(dead)],
    ['get the children of', (world, dead) => world.children(dead)],
    ['make a ref to', (world, dead) => world.ref(dead)],
  ])('cannot %s a dead entity', (action, use) => {
    const { world } = start();
    const dead = world.spawn(rect({ with: [Velocity] }));
    world.despawn(dead);
    expect(() => use(world, dead)).toThrow(new RegExp(`Cannot ${action} entity ${dead}: it is dead.*world.ref`));
    expect(() => use(world, world.find('nothing') ?? 999)).toThrow('dead or never existed');
  });

  test('a full world names the option, keeps no half-made subtree, and recovers', () => {
    const { world, screen } = start({ capacity: 3 });
    world.spawn(text('a'));
    expect(() => world.spawn(vstack({}, ['b', 'c']))).toThrow(/capacity is 3.*\{ capacity: 6 \}/);
    expect(world.size).toBe(1);
    screen.step();
    world.spawn(vstack({}, 'd'));
    expect(screen.step().text()).toBe('a\nd');
    expect(createApp().options.capacity).toBe(131_072);
  });

  test('spawn takes only nodes', () => {
    expect(() => start().world.spawn('hello')).toThrow(/spawn\(\) got "hello". Give it a node/);
  });
});

describe('queries', () => {
  const movers = query(Position, Velocity);
  const mover = (...more) => rect({ x: 0, with: [Velocity, ...more] });

  test('follow components as they come and go', () => {
    const { world } = start();
    const [plain, player] = [world.spawn(mover()), world.spawn(mover(Player))];
    const all = world.inject(movers);
    const others = world.inject(movers.without(Player));
    expect([all.size, [...others], others.first()]).toEqual([2, [plain], plain]);
    world.add(plain, Player);
    expect([others.size, others.first()]).toEqual([0, undefined]);
    world.remove(player, Player);
    world.remove(plain, Velocity);
    expect([[...all], [...others]]).toEqual([[player], [player]]);
  });

  test('a loop visits what matched when it began and is still alive', () => {
    const { world } = start();
    const matches = world.inject(movers);
    for (let count = 0; count < 6; count++) world.spawn(mover());
    const before = [...matches];
    const visited = [];
    for (const entity of matches) {
      if (visited.push(entity) === 1) world.despawn(before[3]);
      world.despawn(entity);
      world.spawn(mover());
      expect([...matches]).toHaveLength(5);
    }
    expect(visited).toEqual(before.toSpliced(3, 1));
  });

  test('nested loops over one query see every pair', () => {
    const { world } = start();
    const matches = world.inject(movers);
    for (let count = 0; count < 3; count++) world.spawn(mover());
    const pairs = new Set();
    for (const a of matches) for (const b of matches) pairs.add(`${a} ${b}`);
    expect(pairs.size).toBe(9);
  });

  test('take only components', () => {
    expect(() => query()).toThrow('at least one component');
    expect(() => query(resource('Level'))).toThrow(/query\(\) got "Level".*defineComponent/);
  });

  test('world.ecs is a bitecs world that knows components, resources and state by their tokens', () => {
    const [Level, Score] = [resource('Level'), state('Score', () => 0)];
    const { world } = createApp().insertResource(Level, 1).insertState(Score, 2);
    const entity = world.spawn(mover());
    expect([...bitecsQuery(world.ecs, [Velocity])]).toEqual([entity]);
    expect(bitecsQuery(world.ecs, [Level, Score])).toHaveLength(1);
  });
});

test('columns, refs and the screen hold while the world grows around them', () => {
  const app = createApp();
  const { world } = app;
  const screen = drive(app, { width: 12, height: 2 });
  const first = world.spawn(text('first', { x: 0, y: 0, bold: true }));
  const [pos, ref] = [world.store(Position), world.ref(first)];
  screen.step();
  pos.x[first] = 2;
  const last = Array.from({ length: 5000 }, () => world.spawn(text('last', { x: 99, y: 1, italic: true }))).at(-1);
  pos.x[last] = 3;
  expect([screen.step().lines(), screen.cell(2, 0).bold, screen.cell(3, 1).italic]).toEqual([
    ['  first', '   last'],
    true,
    true,
  ]);
  expect(world.store(Position).x).toBe(pos.x);
  world.despawn(first);
  expect(ref.entity).toBeUndefined();
});
