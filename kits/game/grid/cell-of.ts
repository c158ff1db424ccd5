import type { Point } from 'runeframe';
import { show } from 'runeframe/lowlevel';

/** The cell that a point lies in. `label` names the point in the error. */
export function cellOf(point: Point, label: string): Point {
  if (Number.isFinite(point?.x) && Number.isFinite(point.y)) return { x: Math.floor(point.x), y: Math.floor(point.y) };
  const shown = typeof point?.x === 'number' ? `${point.x}, ${show(point.y)}` : show(point);
  throw new TypeError(`${label} is ${shown}. Give { x, y } with finite numbers.`);
}
