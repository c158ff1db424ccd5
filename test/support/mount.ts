import { Bounds, createApp, defineSystem, vstack } from 'runeframe';
import { drive } from 'runeframe/testing';

/** Starts an app whose screen holds `children` at their own sizes. */
export const mount = (children, width = 20, height = 6) => drive(createApp(vstack({}, children)), { width, height });

/** The rows that `children` draw, without the blank ones at the end. */
export const rows = (children, width?, height?) => mount(children, width, height).text().split('\n');

/** Where the entity with this name lies, as `[x, y, width, height]`. */
export function boundsOf({ app: { world } }, name) {
  return Object.values(world.get(world.find(name), Bounds));
}

/** A system that only calls `run`. */
export const system = (name, run = () => {}, options = {}) => defineSystem({ name, run, ...options });
