import { show } from './show.ts';

/** A position in cells, counted from the top left. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

/** A position: `[x, y]`, an object, or one number for both. */
export type PointLike = number | readonly [x: number, y: number] | Point;

/** A size: `[width, height]`, an object, or one number for both. */
export type SizeLike =
  number | readonly [width: number, height: number] | { readonly width: number; readonly height: number };

/** A rectangle: `[position, size]`, an object, or a size alone, which starts at 0, 0. */
export type RectLike =
  | SizeLike
  | readonly [position: PointLike, size: SizeLike]
  | (Point & { readonly width: number; readonly height: number });

function checked(value: unknown, name: string): number {
  if (typeof value === 'number' && !Number.isNaN(value)) return value;
  throw new TypeError(`${name} is ${show(value)}. Give a number of cells.`);
}

/** Checks a spelling that is not a number: it must be a pair or an object. */
function checkShape(value: unknown, name: string, pair: string): void {
  if (typeof value === 'object' && value !== null && !(Array.isArray(value) && value.length > 2)) return;
  throw new TypeError(`The ${name} is ${show(value)}. Give ${pair}, an object or one number.`);
}

/** Any spelling of a position as a `Point`. */
export function toPoint(point: PointLike): Point {
  if (typeof point === 'number') return { x: checked(point, 'x'), y: point };
  checkShape(point, 'position', '[x, y]');
  if ('x' in point) return { x: checked(point.x, 'x'), y: checked(point.y, 'y') };
  return { x: checked(point[0], 'x'), y: checked(point[1], 'y') };
}

/** Any spelling of a size as its two numbers, which may be negative. */
function toExtent(size: SizeLike): readonly [number, number] {
  if (typeof size === 'number') return [size, size];
  checkShape(size, 'size', '[width, height]');
  const [width, height] = 'width' in size ? [size.width, size.height] : size;
  return [checked(width, 'width'), checked(height, 'height')];
}

/** An immutable size in cells. It stops at 0, so arithmetic on a tiny screen is safe. */
export class Size {
  readonly width: number;
  readonly height: number;

  constructor(width: number, height: number) {
    this.width = Math.max(0, checked(width, 'width'));
    this.height = Math.max(0, checked(height, 'height'));
  }

  /** Reads any spelling of a size. */
  static from(size: SizeLike): Size {
    return size instanceof Size ? size : new Size(...toExtent(size));
  }

  /** This size, larger by `other`. */
  add(other: SizeLike): Size {
    const [width, height] = toExtent(other);
    return new Size(this.width + width, this.height + height);
  }

  /** This size, smaller by `other`. */
  subtract(other: SizeLike): Size {
    const [width, height] = toExtent(other);
    return new Size(this.width - width, this.height - height);
  }
}

/** An immutable rectangle in cells. */
export class Rect {
  readonly x: number;
  readonly y: number;
  readonly width: number;
  readonly height: number;

  constructor(x: number, y: number, width: number, height: number) {
    this.x = checked(x, 'x');
    this.y = checked(y, 'y');
    this.width = Math.max(0, checked(width, 'width'));
    this.height = Math.max(0, checked(height, 'height'));
  }

  /** Reads any spelling of a rectangle. Two numbers are a size. */
  static from(rect: RectLike): Rect {
    if (rect instanceof Rect) return rect;
    if (typeof rect === 'number') return new Rect(0, 0, rect, rect);
    checkShape(rect, 'rectangle', '[position, size]');
    if ('x' in rect) return new Rect(rect.x, rect.y, rect.width, rect.height);
    if ('width' in rect) return new Rect(0, 0, rect.width, rect.height);
    const [first, second] = rect;
    if (typeof first === 'number' && typeof second === 'number') return new Rect(0, 0, first, second);
    const { x, y } = toPoint(first);
    return new Rect(x, y, ...toExtent(second));
  }

  /** Moved by an offset. It stops at 0. */
  translate(by: PointLike): Rect {
    const { x, y } = toPoint(by);
    return new Rect(Math.max(0, this.x + x), Math.max(0, this.y + y), this.width, this.height);
  }

  /** Wider and taller, or with negative numbers smaller. It stops at 1 cell. */
  expand(by: SizeLike): Rect {
    const [width, height] = toExtent(by);
    return new Rect(this.x, this.y, Math.max(1, this.width + width), Math.max(1, this.height + height));
  }

  /** Whether a position lies inside. */
  contains(point: PointLike): boolean {
    const { x, y } = toPoint(point);
    return x >= this.x && y >= this.y && x < this.x + this.width && y < this.y + this.height;
  }
}
