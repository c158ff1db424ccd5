import { createApp } from 'runeframe';
import { drive } from 'runeframe/testing';

/** Plays a node or a view on a small screen. It lies in a stack, so that it keeps its own size. */
export const show = (child, width = 20, height = 6) =>
  drive(
    createApp(() => [child, '']),
    { width, height },
  );

/** The text of the cells that are inverse, which is how the focus shows without colour. */
export const inverse = (screen, width = 20) =>
  screen
    .lines()
    .flatMap((_, y) => Array.from({ length: width }, (_, x) => screen.cell(x, y)))
    .map((cell) => (cell.inverse ? cell.char : ''))
    .join('')
    .trim();

export const numbered = (count) => Array.from({ length: count }, (_, index) => `item ${index}`);

export const entityCount = (world, entity = world.root) =>
  world.children(entity).reduce((sum, child) => sum + entityCount(world, child), 1);
