import fc from 'fast-check';
import { Bounds, createApp, Focus, Layer, Position, text, vstack } from 'runeframe';
import { toolsOf } from 'runeframe/lowlevel';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { runs, small } from '../support/arbitraries.ts';
import { edit, editor } from '../support/edits.ts';
import { emulator, picture } from '../support/emulator.ts';

test('after any edits, the bytes sent give the cells of a fresh render, and the app sleeps on a final screen', async () => {
  const frames = fc.array(fc.array(edit, { minLength: 1, maxLength: 5 }), { minLength: 1, maxLength: 14, size: 'max' });
  await fc.assert(
    fc.asyncProperty(frames, async (script) => {
      let size = { width: 24, height: 10 };
      const screen = emulator(size.width, size.height);
      const live = editor();
      const app = live.app.start(screen.backend());
      const bounds = app.world.store(Bounds);
      for (const [index, edits] of script.entries()) {
        for (const each of edits) {
          if (each.type === 'resize') {
            size = { width: each.width, height: each.height };
            screen.resize(size.width, size.height);
          } else live.apply(each);
        }
        app.step();
        await screen.settled();

        const fresh = editor();
        for (const each of script.slice(0, index + 1).flat()) fresh.apply(each);
        const expected = picture(drive(fresh.app, size), size.width, size.height);
        expect(
          live
            .entities()
            .map((e) => ({ x: bounds.x[e], y: bounds.y[e], width: bounds.width[e], height: bounds.height[e] })),
        ).toEqual(fresh.entities().map((e) => fresh.app.world.get(e, Bounds)));
        expect(picture(screen, size.width, size.height)).toEqual(expected);
        if (index % 2 === 1) continue;
        if (toolsOf(app).idleFor === 0) app.step();
        expect(toolsOf(app).idleFor).toBe(Number.POSITIVE_INFINITY);
        app.step();
        await screen.settled();
        expect(picture(screen, size.width, size.height)).toEqual(expected);
      }
      await app.stop();
    }),
    runs(80),
  );
}, 600_000);

test('among hundreds of floating siblings, single edits show and are hit as in a fresh render', () => {
  const look = fc.record({
    x: small(44, -4),
    y: small(12, -1),
    z: small(1, -1),
    width: fc.constantFrom(1, 3, 3, 200),
    height: small(2, 1),
  });
  const change = fc.record({
    type: fc.constantFrom('spawn', 'despawn', 'reparent', 'z', 'move'),
    target: fc.nat(1000),
    index: fc.nat(3),
    look,
  });
  const node = ({ id, ...props }) => text(String(id), { ...props, bg: id * 4001, name: `s${id}` });
  const show = (looks) =>
    drive(createApp(vstack({ name: 'stage' }, looks.map(node)), { capacity: 500 }), { width: 40, height: 12 });
  const hit = ({ app: { world } }, { x, y }) =>
    world.get(world.inject(Focus).entityAt(Math.max(0, Math.min(39, x)), Math.max(0, Math.min(11, y))), Bounds);
  fc.assert(
    fc.property(
      fc.array(look, { minLength: 200, maxLength: 200 }),
      fc.array(change, { minLength: 30, maxLength: 30 }),
      (start, changes) => {
        const looks = start.map((each, id) => ({ ...each, id }));
        const game = show(looks);
        const { world } = game.app;
        for (const [step, { type, target, index, look }] of changes.entries()) {
          const at = target % looks.length;
          const entity = world.find(`s${looks[at].id}`);
          if (type === 'spawn')
            world.spawn(node(looks[looks.push({ ...look, id: 200 + step }) - 1]), world.find('stage'));
          if (type === 'despawn') looks.splice(at, 1) && world.despawn(entity);
          if (type === 'reparent')
            looks.splice(index, 0, ...looks.splice(at, 1)) && world.reparent(entity, world.find('stage'), index);
          if (type === 'z') world.set(entity, Layer, { z: Object.assign(looks[at], { z: look.z }).z });
          if (type === 'move')
            Object.assign(looks[at], { x: look.x, y: look.y }) && world.set(entity, Position, { x: look.x, y: look.y });
          const fresh = show(looks);
          expect([game.step().lines(), game.surface.bg.join(), hit(game, look)]).toEqual([
            fresh.lines(),
            fresh.surface.bg.join(),
            hit(fresh, look),
          ]);
        }
      },
    ),
    runs(5),
  );
});

test('children that are put in at one place, again and again, keep their order', () => {
  const game = drive(createApp(vstack({ name: 'stage' }, [text('a', { x: 0 }), text('z', { x: 1 })])));
  const { world } = game.app;
  for (let n = 0; n < 120; n++) {
    world.reparent(world.spawn(text(`${n % 10}${n % 10}`, { x: 0 })), world.find('stage'), n + 1);
    expect(game.step().text()).toBe(`${n % 10}z`);
  }
});
