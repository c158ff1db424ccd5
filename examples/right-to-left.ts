// Replaces the built-in alignment: rows run from the right, and the mouse and the focus follow.
import {
  Border,
  createApp,
  defineSystem,
  type Entity,
  hstack,
  layoutChildren,
  Placement,
  Stack,
  state,
  type ViewContext,
  view,
  vstack,
  type World,
} from 'runeframe';
import { Button } from 'runeframe/widgets';

/** Layout has written each size into `Placement`. This writes the places, for stacks without padding. */
function placeFromRight(world: World, parent: Entity): void {
  if (!world.has(parent, Stack)) return;
  const { direction, gap } = world.get(parent, Stack);
  const inset = world.has(parent, Border) ? 1 : 0;
  let [right, y] = [world.get(parent, Placement).width - inset, inset];
  for (const child of layoutChildren(world, parent)) {
    const { width, height } = world.get(child, Placement);
    world.set(child, Placement, { x: right - width, y });
    if (direction === 'horizontal') right -= width + gap;
    else y += height + gap;
    placeFromRight(world, child);
  }
}

const rightToLeft = defineSystem({
  name: 'rightToLeft',
  phase: 'alignment',
  run: (_, world) => placeFromRight(world, world.root),
});

const Chosen = state('Chosen', () => 'nothing');

function Menu(ctx: ViewContext) {
  const chosen = ctx.inject(Chosen);
  const buttons = ['First', 'Second', 'Third'].map((label) =>
    view(Button, { label, onPress: () => chosen.set(label) }),
  );
  return vstack({ width: 44, height: 5, border: 'round', gap: 1 }, [
    hstack({ gap: 2 }, buttons),
    `You chose ${chosen.get()}`,
  ]);
}

await createApp(vstack({}, [Menu, 'Tab moves, Enter chooses, q quits']), { minSize: [44, 6] })
  .replaceSystem('alignment', rightToLeft)
  .run();
