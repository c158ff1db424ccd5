/** The cells that may have changed: on each row `y` from `top` up to `bottom`, those from `left[y]` up to `right[y]`. */
export class Damage {
  readonly width: number;
  readonly height: number;
  readonly left: Int32Array;
  readonly right: Int32Array;
  top: number;
  bottom = 0;
  /** @internal Set once every cell is known to be damaged, after which adding is free. */
  whole = false;

  constructor(width: number, height: number) {
    this.width = width;
    this.height = height;
    this.left = new Int32Array(height).fill(width);
    this.right = new Int32Array(height);
    this.top = height;
  }

  /** Whether nothing is damaged. */
  get empty(): boolean {
    return this.top >= this.bottom;
  }

  /** Adds the cells between these edges. */
  add(left: number, top: number, right: number, bottom: number): void {
    if (this.whole) return;
    if (left < 0) left = 0;
    if (top < 0) top = 0;
    if (right > this.width) right = this.width;
    if (bottom > this.height) bottom = this.height;
    if (left >= right || top >= bottom) return;
    this.whole = right - left === this.width && bottom - top === this.height;
    if (top < this.top) this.top = top;
    if (bottom > this.bottom) this.bottom = bottom;
    for (let y = top; y < bottom; y++) {
      if (left < this.left[y]) this.left[y] = left;
      if (right > this.right[y]) this.right[y] = right;
    }
  }

  /** Adds every cell. */
  addAll(): void {
    this.add(0, 0, this.width, this.height);
  }

  /** @internal */
  merge(other: Damage): void {
    if (other.whole) this.addAll();
    if (this.whole) return;
    for (let y = other.top; y < other.bottom; y++) this.add(other.left[y], y, other.right[y], y + 1);
  }

  /** @internal */
  clearRow(y: number): void {
    this.whole = false;
    this.left[y] = this.width;
    this.right[y] = 0;
  }

  /** @internal */
  clear(): void {
    for (let y = this.top; y < this.bottom; y++) this.clearRow(y);
    this.top = this.height;
    this.bottom = 0;
  }
}
