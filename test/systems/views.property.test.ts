import fc from 'fast-check';
import { createApp, hstack, rune, state, text, view, vstack } from 'runeframe';
import { Fragment, jsx } from 'runeframe/jsx-runtime';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { content, nodeProps, runs, stackProps, textProps } from '../support/arbitraries.ts';
import { picture } from '../support/emulator.ts';

const Shared = state('Shared', () => 0);
const Tree = state('Tree', () => []);

const { list } = fc.letrec((tie) => ({
  list: fc.array(tie('item'), { maxLength: 3 }),
  item: fc.oneof(
    { maxDepth: 3, depthSize: 'medium' },
    fc.record({ kind: fc.constant('text'), key: fc.nat(5), props: nodeProps, more: textProps, content }),
    fc.record({ kind: fc.constantFrom('reader', 'flipper', 'sizer', 'nothing'), key: fc.nat(5), props: nodeProps }),
    fc.record({
      kind: fc.constantFrom('vstack', 'hstack'),
      key: fc.nat(5),
      props: nodeProps,
      more: stackProps,
      children: tie('list'),
    }),
    fc.record({
      kind: fc.constantFrom('wrapper', 'drawer', 'closure', 'fragment'),
      key: fc.nat(5),
      props: nodeProps,
      children: tie('list'),
    }),
  ),
}));

const Wrapper = (_ctx, { items }) => build(items);
const Reader = (ctx) => text('#'.repeat(ctx.inject(Shared).get()), { grow: ctx.inject(Shared).get() % 2 });
const Flipper = (ctx) => (ctx.inject(Shared).get() % 2 ? ctx.insert([1, 1], 'odd') : ['even', 'lines']);
const Sizer = (ctx) => `${ctx.size().width}x${ctx.size().height}`;
function Drawer(ctx, { items }) {
  ctx.fill([3, 2], rune('.'));
  ctx.component(
    [
      [1, 1],
      [9, 3],
    ],
    view(Wrapper, { items }),
  );
}

function build(items) {
  const taken = new Set();
  return items.map(({ kind, key: wanted, props, more, content, children }) => {
    const key = wanted < 4 && !taken.has(wanted) ? wanted : undefined;
    taken.add(wanted);
    if (kind === 'text') return text(content, { ...props, ...more, key });
    if (kind === 'vstack' || kind === 'hstack')
      return (kind === 'vstack' ? vstack : hstack)({ ...props, ...more, key }, build(children));
    if (kind === 'wrapper' || kind === 'drawer')
      return view(kind === 'wrapper' ? Wrapper : Drawer, { items: children, key });
    if (kind === 'closure') return view(() => build(children), { ...props, key });
    if (kind === 'fragment') return jsx(Fragment, { children: build(children) }, key);
    return kind === 'nothing'
      ? null
      : view({ reader: Reader, flipper: Flipper, sizer: Sizer }[kind], wanted % 2 ? { ...props, key } : { key });
  });
}

const Root = (ctx) => build(ctx.inject(Tree).get());

test('any sequence of props and state gives the screen of mounting the last one fresh', () => {
  const step = fc.record({
    tree: fc.option(list, { freq: 2 }),
    shared: fc.nat(4),
    width: fc.constantFrom(30, 30, 30, 17),
  });
  fc.assert(
    fc.property(list, fc.array(step, { maxLength: 6 }), (first, steps) => {
      const game = drive(createApp(Root, { capacity: 5000 }).insertState(Tree, first), { width: 30, height: 12 });
      const { world } = game.app;
      for (const { tree, shared, width } of steps) {
        if (tree) world.inject(Tree).set(tree);
        world.inject(Shared).set(shared);
        game.resize(width, 12);
        const fresh = createApp(Root, { capacity: 5000 })
          .insertState(Tree, world.inject(Tree).get())
          .insertState(Shared, shared);
        expect(picture(game, width, 12)).toEqual(picture(drive(fresh, { width, height: 12 }), width, 12));
        expect(world.size).toBe(fresh.world.size);
      }
    }),
    runs(150),
  );
}, 600_000);

test('keyed entities keep their identity through any reordering', () => {
  const Keys = state('Keys', () => []);
  const List = (ctx) =>
    ctx
      .inject(Keys)
      .get()
      .map((key) => text(key, { key, name: `item ${key}` }));
  fc.assert(
    fc.property(fc.array(fc.shuffledSubarray([0, 1, 2, 'a', 'b', 'c', 7.5]), { maxLength: 8 }), (orders) => {
      const game = drive(createApp(List, { capacity: 100 }));
      const { world } = game.app;
      let before = new Map();
      for (const order of orders) {
        world.inject(Keys).set(order);
        expect(game.step().text()).toBe(order.join('\n'));
        for (const [key, ref] of before)
          expect(ref.entity).toBe(order.includes(key) ? world.find(`item ${key}`) : undefined);
        before = new Map(order.map((key) => [key, world.ref(world.find(`item ${key}`))]));
      }
    }),
    runs(100),
  );
});
