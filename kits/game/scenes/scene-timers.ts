import { type Entity, type Timer, Timers, type World } from 'runeframe';

const OVER: Timer = { remaining: 0, cancel() {} };

/** The app's timers, with a scene's root as their owner. One that is set after the scene has ended never comes. */
export function timersOn(world: World, root: Entity): Timers {
  const owner = world.ref(root);
  const set =
    (kind: keyof Timers): Timers['after'] =>
    (seconds, action, options) => {
      const on = options?.on ?? owner.entity;
      return on === undefined ? OVER : world.inject(Timers)[kind](seconds, action, { ...options, on });
    };
  return { after: set('after'), every: set('every') };
}
