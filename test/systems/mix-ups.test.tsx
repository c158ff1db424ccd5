import { createApp, defineComponent, defineLayout, defineSystem, text, vstack } from 'runeframe';
import { gameKit } from 'runeframe/game';
import { drive } from 'runeframe/testing';
import { expect, test } from 'vitest';
import { mount } from '../support/mount.ts';

const Card = (_ctx, props) => `[${props.title}]`;

test.each([
  (...all) => Card(...all),
  (ctx, ...rest) => Card(ctx, ...rest),
  function () {
    // biome-ignore lint/complexity/noArguments: as compilers write a wrapper
    return Card.apply(this, arguments);
  },
  Card.bind(undefined),
])('a wrapper hands a view its props: %s', (Wrapped) => {
  expect(mount(<Wrapped title="Ann" />).text()).toBe('[Ann]');
});

test('a rest inside the first parameter is no second one', () => {
  expect(
    mount(
      vstack(
        {},
        ((Plain) => <Plain border />)(({ ..._ctx }) => 'a'),
      ),
    ).text(),
  ).toContain('│a│');
});

test('a system with the name of one of a kit is told of the kit, in either order', () => {
  const move = defineSystem({ name: 'move', run() {} });
  const message =
    /two systems named "move". One comes from the plugin gameKit > motion. Rename yours, or .*replaceSystem/;
  expect(() => createApp().use(gameKit).addSystem(move)).toThrow(message);
  expect(() => createApp().addSystem(move).use(gameKit)).toThrow(message);
});

test("a user's layouts nest 2,000 deep, even if they catch errors", () => {
  const Row = defineComponent('Row', {});
  const rows = defineLayout(Row, (box) => {
    let x = 0;
    for (const child of box.children) {
      try {
        const { width } = box.measure(child);
        box.place(child, [x, 0]);
        x += width;
      } catch {}
    }
    return [x, 1];
  });
  const app = createApp().use(rows);
  let parent = app.world.root;
  for (let depth = 0; depth < 2000; depth++) parent = app.world.spawn(vstack({ with: [Row] }), parent);
  const cells = ['a', 'b', 'c'].map((letter) => app.world.spawn(vstack({}, text(letter)), parent));
  const screen = drive(app);
  expect(screen.text()).toBe('abc');
  app.world.despawn(cells[1]);
  expect(screen.step().text()).toBe('ac');
});
