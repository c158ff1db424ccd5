// Each marked line must fail to compile, and every other line must not.
import type { ViewContext } from 'runeframe';
import { Fade, type Scene, type Scenes, scenes, Wipe } from 'runeframe/game';

const level: Scene<{ number: number }> = { view: (_ctx, { number }) => `${number}` };
const Title = (_ctx: ViewContext, { name }: { name?: string } = {}) => name;
const title: Scene = { view: Title, enter: async () => {} };
scenes({ title, level, inline: { enter: (world, root) => world.despawn(root) } });

export function change(stack: Scenes): void {
  stack.go('title');
  stack.go(title, { transition: Fade });
  stack.push(level, { args: { number: 1 }, transition: Wipe({ from: 'top' }), seconds: 1 });
  stack.go('level', { args: { number: 1 } });
  // @ts-expect-error: it takes arguments
  stack.go(level);
  // @ts-expect-error: they have a type
  stack.go(level, { args: { number: 'one' } });
  // @ts-expect-error: it takes none
  stack.push(title, { args: { number: 1 } });
}
