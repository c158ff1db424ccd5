import type { ViewContext } from '../components/view.ts';
import type { Phase } from '../src/app/system.ts';
import type { ScreenButton } from '../src/core/page-effects.ts';
import type { Service, Token } from '../src/ecs/tokens.ts';
import type { World } from '../src/ecs/world.ts';

/** Takes what a user's callback returned. If that is a promise and it rejects, the app ends with an error that starts with `what`. */
export function supervise(world: World, result: unknown, what: string): void {
  if (result instanceof Promise) world.supervise(result, what);
}

/** Whether an object may have been changed in place, through `getMut`, since a view last ran. It is for views that cache. */
export function mutated(ctx: ViewContext, value: object): boolean {
  return ctx.mutated(value);
}

/** Whether a resource or a service is there to inject, for a kit that works with or without another. */
export function isProvided(world: World, token: Token): boolean {
  return world.singletons.values.has(token);
}

/** A service that only the systems of one phase may inject. For any other it is an error, which ends in `advice`. */
export function onlyIn<Value>(token: Service<Value>, phase: Phase, advice: string): Service<Value> {
  return { ...token, only: { phase, advice } };
}

const spareButtons = new WeakMap<World, ScreenButton[]>();

/** The buttons that a touch screen shows after those of the actions. A plugin with keys of its own adds to them as it is installed. */
export function spareButtonsOf(world: World): ScreenButton[] {
  const buttons = spareButtons.get(world) ?? [];
  spareButtons.set(world, buttons);
  return buttons;
}
