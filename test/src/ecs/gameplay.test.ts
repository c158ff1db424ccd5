import {
  createApp,
  defineComponent,
  defineEvent,
  f32,
  i32,
  Log,
  obj,
  Placement,
  query,
  relation,
  removed,
  str,
  TextContent,
  Time,
  Timers,
  text,
  vstack,
} from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { describe, expect, test } from 'vitest';
import { system } from '../../support/mount.ts';

const Health = defineComponent('Health', { points: i32, max: i32, cause: str }, { points: 10, max: 10 });
const Held = defineComponent('Held', { by: relation() });
const Part = defineComponent('Part', { of: relation({ onGone: 'despawn' }) });
const [Fire, Ice] = [defineComponent('Fire'), defineComponent('Ice')];
const Hit = defineEvent('Hit');
const asleep = ({ app }) => toolsOf(app).idleFor === Number.POSITIVE_INFINITY;

describe('entities that are only data', () => {
  test('have defaults, take no space and cause no layout', () => {
    const screen = drive(createApp(vstack({ name: 'list', gap: 1 }, 'a')));
    const { world } = screen.app;
    let gem;
    screen.budget({ nodesLaidOut: 0 }, () => {
      gem = world.spawn([Health({ points: 3 }), Fire], world.find('list'));
      screen.step();
    });
    world.spawn(text('b'), world.find('list'));
    expect([screen.step().text(), world.get(gem, Health), world.components(gem)]).toEqual([
      'a\n\nb',
      { points: 3, max: 10, cause: '' },
      [Health, Fire],
    ]);
  });

  test('become nodes with a Placement, or with a node under them', () => {
    const screen = drive(createApp());
    const { world } = screen.app;
    const label = world.spawn([TextContent({ content: 'a' })]);
    expect(screen.step().text()).toBe('');
    world.add(label, Placement);
    world.spawn(text('b'), world.spawn([Fire], world.spawn([])));
    expect(screen.step().text()).toBe('a\nb');
  });

  test('a bad list or default is refused', () => {
    expect(() => createApp().world.spawn(['Health'])).toThrow(/a list of components/);
    expect(() => defineComponent('Bad', { x: f32 }, { y: 1 })).toThrow(/no field "y"/);
    expect(createApp().world.spawn([defineComponent('Bag', { items: obj() }, { items: [] })])).toBeGreaterThan(0);
  });
});

describe('relations', () => {
  test('read both ways, and are cleared when the target goes', () => {
    const { world } = createApp();
    const [tower, other] = [world.spawn([]), world.spawn([])];
    const gems = [0, 1, 2].map(() => world.spawn([Held({ by: tower })]));
    world.set(gems[1], Held, { by: other });
    expect([world.referrers(tower, Held, 'by'), world.store(Held).by[gems[1]]]).toEqual([[gems[0], gems[2]], other]);
    world.despawn(gems[0]);
    expect(world.referrers(tower, Held, 'by')).toEqual([gems[2]]);
    world.despawn(tower);
    expect([world.get(gems[2], Held), world.referrers(tower, Held, 'by')]).toEqual([{ by: undefined }, []]);
  });

  test("with 'despawn', a chain of any length goes with its head, and so does a cycle", () => {
    const { world } = createApp();
    const head = world.spawn([Part]);
    let tail = head;
    for (let n = 0; n < 20_000; n++) tail = world.spawn([Part({ of: tail })]);
    world.set(head, Part, { of: tail });
    world.despawn(head);
    expect(world.size).toBe(0);
  });

  test('a dead target and a write to the column are refused', () => {
    const screen = drive(createApp());
    const { world } = screen.app;
    const gem = world.spawn([Held]);
    expect(() => world.spawn([Held({ by: 99 })])).toThrow(/Held.by is 99, which is dead/);
    expect(() => world.set(gem, Held, { by: 99 })).toThrow(/dead/);
    expect(() => world.referrers(gem, Health, 'points')).toThrow(/not a relation/);
    world.store(Held).by[gem] = world.root;
    expect(() => screen.step()).toThrow(/Held.by .* read-only. Use world.set/);
    expect([world.size, world.get(gem, Held).by]).toEqual([1, undefined]);
  });
});

describe('events', () => {
  const reader = (name, seen, options = {}) =>
    system(name, ({ hits }) => seen.push(...hits), { inject: { hits: Hit }, ...options });

  test('every reader sees each once, whatever its phase or rate', () => {
    const seen = { input: [], fixed: [], update: [], layout: [], render: [], view: [] };
    const app = createApp((ctx) => void seen.view.push(...ctx.inject(Hit)), { fixedHz: 7 });
    for (const phase of ['input', 'fixed', 'update', 'layout', 'render'])
      app.addSystem(reader(`my ${phase}`, seen[phase], { phase }));
    let sent = 0;
    const screen = drive(app).step();
    app.addSystem(system('send', ({ hits }) => sent < 30 && hits.send(sent++), { inject: { hits: Hit } }));
    screen.advance(1).press('a');
    expect(Object.values(seen)).toEqual(Array(6).fill([...Array(30).keys()]));
  });

  test('without a reader nothing is kept and nothing wakes; an unread one wakes the app once', () => {
    const screen = drive(createApp());
    const { app } = screen;
    app.world.inject(Hit).send(1);
    expect(asleep(screen)).toBe(true);
    const seen = [];
    app.addSystem(reader('late', seen, { phase: 'input' }));
    screen.step();
    app.world.inject(Hit).send(2);
    expect([asleep(screen), asleep(screen.step(2))]).toEqual([false, true]);
    screen.press('a');
    expect(seen).toEqual([2]);
    expect(() => [...app.world.inject(Hit)]).toThrow(/Only a system or a view can read Hit/);
  });

  test('a reader that is off gets none, one that is replaced loses none, and one that never runs is bounded', () => {
    const seen = [];
    const screen = drive(createApp().addSystem(reader('a', seen)));
    const { app } = screen;
    const hits = app.world.inject(Hit);
    app.enableSystem('a', false);
    hits.send(1);
    app.enableSystem('a', true);
    hits.send(2);
    app.replaceSystem('a', reader('b', seen));
    screen.step();
    expect(seen).toEqual([2]);
    const waiting = [];
    app.replaceSystem('a', reader('c', seen, { runIf: ({ hits }) => waiting.push(hits.size) < 0 }));
    for (let n = 0; n < 200_000; n++) hits.send(n);
    screen.step(4);
    expect([waiting.at(-1), app.world.inject(Log).entries.map(({ level }) => level)]).toEqual([65_536, ['warn']]);
  });
});

describe('change queries', () => {
  test('added, changed and removed, with direct writes and any', () => {
    const log = [];
    const inject = {
      born: query(Health).added(Health),
      hurt: query(Health).any(Fire, Ice).changed(Health),
      gone: removed(Health),
    };
    const app = createApp();
    const { world } = app;
    const [a, b] = [world.spawn([Health, Fire]), world.spawn([Health])];
    const screen = drive(
      app.addSystem(system('log', ({ born, hurt, gone }) => log.push([[...born], [...hurt], [...gone]]), { inject })),
    );
    world.store(Health).points[a] = 1;
    world.set(b, Health, { points: 1 });
    screen.step();
    world.set(a, Health, { points: 1 });
    world.despawn(b);
    screen.step(2);
    expect(log).toEqual([
      [[a, b], [a], []],
      [[], [a], []],
      [[], [], [b]],
      [[], [], []],
    ]);
    expect([...world.inject(query(Health).any(Ice, Fire))]).toEqual([a]);
  });

  test('a view re-runs only for what it watches', () => {
    const { world } = createApp();
    const app = createApp();
    const [hero, rat] = [app.world.spawn([Health]), app.world.spawn([Health])];
    app.world.spawn(
      vstack(
        {},
        (ctx) => `${ctx.watch(hero, Health)?.points ?? 'gone'} of ${ctx.world === app.world && ctx.world !== world}`,
      ),
    );
    const screen = drive(app);
    screen.budget({ viewsRun: 0 }, () => app.world.set(rat, Health, { points: 1 }) || screen.step());
    app.world.store(Health).points[hero] = 4;
    expect(screen.step().text()).toBe('4 of true');
    app.world.despawn(hero);
    expect([screen.step().text(), asleep(screen)]).toEqual(['gone of true', true]);
  });
});

describe('hooks', () => {
  test('see a whole entity when it comes, and its last values when it goes', () => {
    const log = [];
    const app = createApp(() => text('v', { with: [Health({ cause: 'view' })] }))
      .onAdd(Health, (entity, world) =>
        log.push(['add', world.parent(entity) !== undefined, world.children(entity).length]),
      )
      .onRemove(Health, (entity, { cause }, world) => log.push(['remove', cause, world.alive(entity)]));
    const { world } = app;
    world.despawn(world.spawn(vstack({ with: [Health({ cause: 'fire' })] }, ['a', 'b'])));
    world.remove(world.spawn([Health({ cause: 'ice' })]), Health);
    drive(app);
    expect(log).toEqual([
      ['add', true, 2],
      ['remove', 'fire', false],
      ['add', true, 0],
      ['remove', 'ice', true],
      ['add', true, 0],
    ]);
  });

  test('an error names the hook, and so does a chain without end', () => {
    expect(() =>
      createApp()
        .onAdd(Fire, () => JSON.parse('{'))
        .world.spawn([Fire]),
    ).toThrow(/hook onAdd\(Fire\) of entity 3 threw/);
    expect(() =>
      createApp()
        .onAdd(Fire, (_, world) => world.spawn([Fire]))
        .world.spawn([Fire]),
    ).toThrow(/hooks of Fire are in a chain/);
  });
});

test('a real timer runs while time stands still', () => {
  const screen = drive(createApp());
  const { world } = screen.app;
  const fired = [];
  world.inject(Time).scale = 0;
  world.inject(Timers).after(0.1, () => fired.push('scaled'));
  world.inject(Timers).after(0.1, () => fired.push('real'), { real: true });
  screen.advance(0.2);
  expect([fired, world.inject(Time).delta, world.inject(Time).realDelta]).toEqual([['real'], 0, 1 / 60]);
});
