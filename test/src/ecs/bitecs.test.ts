import * as bitecs from 'bitecs';
import fc from 'fast-check';
import { createApp, defineComponent, i32, query, relation, removed, str, TextContent, text, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs } from '../../support/arbitraries.ts';
import { system } from '../../support/mount.ts';

const Health = defineComponent('Health', { points: i32, cause: str }, { points: 10 });
const Held = defineComponent('Held', { by: relation() });

test('entities made through bitecs belong to the world, and the next spawn is whole', () => {
  const { world } = createApp();
  const made = Array.from({ length: 1000 }, () => bitecs.addEntity(world.ecs, bitecs.set(Health, { cause: 'made' })));
  expect([world.size, world.get(made[999], Health)]).toEqual([1000, { points: 10, cause: 'made' }]);
  expect(world.get(world.spawn([Health({ points: 3 })]), Health).points).toBe(3);
});

test('withAutoRemoveSubject despawns, and leaves the siblings in order', () => {
  const screen = drive(
    createApp(
      vstack(
        {},
        [...'abc'].map((name) => text(name, { name })),
      ),
    ),
  );
  const { world } = screen.app;
  const Follows = bitecs.createRelation(bitecs.withAutoRemoveSubject);
  const leader = world.spawn([]);
  bitecs.addComponent(world.ecs, world.find('b'), Follows(leader));
  world.despawn(leader);
  expect([screen.step(2).text(), world.find('b')]).toEqual(['a\nc', undefined]);
});

test('observers find an entity with its parent when it comes, and hear of a despawn when the frame ends; onSet fires', () => {
  const screen = drive(createApp());
  const { world } = screen.app;
  const log = [];
  const watch = (hook, note) =>
    bitecs.observe(world.ecs, hook, (entity, values) => void log.push(note(entity, values)));
  watch(bitecs.onAdd(Health), (entity) => `add under ${world.parent(entity)}`);
  watch(bitecs.onRemove(Health), (entity) => `remove ${world.alive(entity) && world.get(entity, Health).cause}`);
  watch(bitecs.onSet(Health), (_, { cause }) => `set ${cause}`);
  const entity = world.spawn([Health({ cause: 'a' })]);
  world.set(entity, Health, { cause: 'b' });
  world.remove(entity, Health);
  world.add(entity, Health, { cause: 'c' });
  world.despawn(entity);
  screen.step();
  expect(log).toEqual(['add under 1', 'set a', 'set b', 'remove b', 'add under 1', 'set c', 'remove false']);
  expect([...bitecs.query(world.ecs, [Health])]).toEqual([]);
});

test('what cannot work is refused, and the world goes on', () => {
  const screen = drive(createApp(text('a', { name: 'a' }), { capacity: 2 }));
  const { world } = screen.app;
  const { ecs } = world;
  expect(() => bitecs.setComponent(ecs, world.find('a'), Held, { by: 99 })).toThrow(/dead/);
  const made = bitecs.addEntity(ecs, Health({ points: 4 }));
  expect(world.get(made, Health).points).toBe(4);
  expect(() => bitecs.addEntity(ecs, Health)).toThrow(/world is full/);
  bitecs.removeComponent(ecs, made, Health);
  expect(() => world.has(made, Health)).toThrow(/lost Health through bitecs.*Use world.remove/);
  bitecs.setComponent(ecs, world.find('a'), TextContent, { content: 'b' });
  expect([screen.step().text(), world.size, world.has(made, Health)]).toEqual(['b', 2, false]);
});

test.each([
  ['a component that a query names', ({ ecs }, entity) => bitecs.removeComponent(ecs, entity, Health), /lost Health/],
  ['the screen', ({ ecs, root }) => bitecs.removeEntity(ecs, root), /the screen/],
  ['everything', ({ ecs }) => bitecs.resetWorld(ecs), /Despawn the entities instead/],
])('removing %s through bitecs ends the next frame with the cause', (_, remove, message) => {
  const screen = drive(createApp());
  const { world } = screen.app;
  const entities = Array.from({ length: 500 }, () => world.spawn([Health]));
  expect(world.inject(query(Health)).size).toBe(500);
  remove(world, entities[250]);
  expect(() => screen.step()).toThrow(message);
});

test('an id that bitecs frees and hands out again at once is a new entity', () => {
  const screen = drive(createApp(text('a', { name: 'a' })));
  const { world } = screen.app;
  const old = world.ref(world.find('a'));
  const id = old.entity;
  bitecs.removeEntity(world.ecs, id);
  expect(bitecs.addEntity(world.ecs, Health)).toBe(id);
  expect([old.entity, world.components(id), screen.step().text()]).toEqual([undefined, [Health], '']);
});

test('after random edits through either API the world equals a plain model, and every reader has seen every change once', () => {
  const edit = fc.record({
    type: fc.constantFrom('spawn', 'spawn', 'despawn', 'add', 'remove', 'set', 'write', 'point', 'step'),
    target: fc.nat(50),
    other: fc.nat(50),
    value: fc.nat(3),
    raw: fc.boolean(),
  });
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 60, size: 'max' }), fc.boolean(), (edits, usesBitecs) => {
      const app = createApp(undefined, { capacity: 100, fixedHz: 25 });
      const { world } = app;
      const model = new Map();
      const inject = {
        added: query(Health).added(Health),
        changed: query(Health).changed(Health),
        gone: removed(Health),
      };
      const readers = ['fixed', 'update', 'render'].map((phase) => {
        const due = { added: new Set(), changed: new Set(), gone: [] };
        const check = ({ added, changed, gone }) => {
          const having = (set) => [...set].filter((entity) => model.get(entity)?.points !== undefined).sort();
          expect([[...added].sort(), [...changed].sort(), [...gone].sort()]).toEqual([
            having(due.added),
            having(due.changed),
            due.gone.splice(0).sort(),
          ]);
          due.added.clear();
          due.changed.clear();
        };
        app.addSystem(system(`my ${phase}`, check, { phase, inject }));
        return due;
      });
      const screen = drive(app);
      const give = (entity, points) => {
        const old = model.get(entity).points;
        model.get(entity).points = points;
        for (const due of readers) {
          if (points === undefined && old !== undefined) due.gone.push(entity);
          if (points !== undefined && old === undefined) due.added.add(entity);
          if (points !== undefined && old !== points) due.changed.add(entity);
        }
      };
      const kill = (entity) => {
        give(entity, undefined);
        model.delete(entity);
        for (const [each, values] of model) {
          if (values.by === entity) values.by = undefined;
          if (values.parent === entity) kill(each);
        }
      };
      for (const { type, target, other, value, raw } of edits) {
        const ecs = raw && usesBitecs ? world.ecs : undefined;
        const [entity, second] = [target, other].map((n) => [...model.keys()][n % model.size]);
        const had = model.get(entity)?.points;
        if (type === 'step') screen.step();
        else if (type === 'spawn') {
          const parent = ecs || value % 2 ? world.root : (entity ?? world.root);
          const made = ecs ? bitecs.addEntity(ecs, Health, Held) : world.spawn([Health, Held], parent);
          expect(model.has(made)).toBe(false);
          model.set(made, { parent });
          give(made, 10);
        } else if (entity === undefined) continue;
        else if (type === 'despawn') (ecs ? bitecs.removeEntity(ecs, entity) : world.despawn(entity)) || kill(entity);
        else if (type === 'remove') world.remove(entity, Health) || give(entity, undefined);
        else if (type === 'point') {
          ecs ? bitecs.setComponent(ecs, entity, Held, { by: second }) : world.set(entity, Held, { by: second });
          model.get(entity).by = second;
        } else if (type === 'add') {
          ecs ? bitecs.addComponent(ecs, entity, Health) : world.add(entity, Health);
          give(entity, ecs ? (had ?? 10) : 10);
        } else if (type === 'write' && had !== undefined) {
          // A direct write is found by comparing, so the frame must see it before anything overwrites it.
          world.store(Health).points[entity] = value;
          give(entity, value);
          screen.step();
        } else {
          ecs
            ? bitecs.setComponent(ecs, entity, Health, { points: value })
            : world.set(entity, Health, { points: value });
          give(entity, value);
        }
        const healthy = [...model].filter(([, { points }]) => points !== undefined).map(([each]) => each);
        expect([world.size, [...world.inject(query(Health))].sort()]).toEqual([model.size, healthy.sort()]);
        if (ecs)
          expect(
            bitecs
              .query(ecs, [Health])
              .filter((each) => world.alive(each))
              .sort(),
          ).toEqual(healthy);
        for (const [each, { parent, points, by }] of model) {
          const found = [
            world.parent(each),
            world.has(each, Health) ? world.get(each, Health).points : undefined,
            world.get(each, Held).by,
          ];
          expect(found).toEqual([parent, points, by]);
          expect(world.referrers(each, Held, 'by').sort()).toEqual(
            [...model.keys()].filter((key) => model.get(key).by === each).sort(),
          );
        }
      }
      screen.step(4);
    }),
    runs(100),
  );
});
