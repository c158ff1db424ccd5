/** What decides which of two boxes is painted first. */
export interface Ordered {
  readonly z: number;
  readonly order: number;
}

/** For so few, the built-in sort costs more to set up than to run. */
const FEW = 32;
const DIGIT_BITS = 10;
const DIGITS = 1 << DIGIT_BITS;
/** Below this, clearing and adding up the counts of a radix sort is most of its work. */
const MIN_RADIX = 200;

/** Sorts boxes by `z`, and then in tree order. */
export function paintingOrder(a: Ordered, b: Ordered): number {
  return a.z - b.z || a.order - b.order;
}

function sortPart(boxes: Ordered[], start: number, end: number): void {
  if (end - start > FEW) {
    const sorted = boxes.slice(start, end).sort(paintingOrder);
    for (let index = start; index < end; index++) boxes[index] = sorted[index - start];
    return;
  }
  for (let next = start + 1; next < end; next++) {
    const box = boxes[next];
    let at = next;
    for (; at > start && paintingOrder(boxes[at - 1], box) > 0; at--) boxes[at] = boxes[at - 1];
    boxes[at] = box;
  }
}

/** The indexes of `keys`, from the least key to the greatest, which is `most`. */
function radixOrder(keys: Int32Array, most: number): Int32Array {
  const { length } = keys;
  const room = new Int32Array(2 * length + DIGITS);
  const starts = room.subarray(2 * length);
  let from = room.subarray(0, length);
  let to = room.subarray(length, 2 * length);
  for (let index = 0; index < length; index++) from[index] = index;
  for (let shift = 0; shift < 31 && most >> shift > 0; shift += DIGIT_BITS) {
    starts.fill(0);
    for (let index = 0; index < length; index++) starts[(keys[index] >> shift) & (DIGITS - 1)]++;
    for (let digit = 0, sum = 0; digit < DIGITS; digit++) {
      const count = starts[digit];
      starts[digit] = sum;
      sum += count;
    }
    for (let at = 0; at < length; at++) to[starts[(keys[from[at]] >> shift) & (DIGITS - 1)]++] = from[at];
    [from, to] = [to, from];
  }
  return from;
}

/** Sorts into painting order. A world that is sorted by `y` has many whole numbers for `z`, which need no comparing. */
export function sortForPainting(boxes: Ordered[]): void {
  const count = boxes.length;
  const keys = count < MIN_RADIX ? undefined : new Int32Array(count);
  let least = 0;
  let most = 0;
  let whole = keys !== undefined;
  for (let index = 0; keys !== undefined && whole && index < count; index++) {
    const { z } = boxes[index];
    keys[index] = z;
    whole = (z << 2) >> 2 === z;
    if (index === 0 || z < least) least = z;
    if (index === 0 || z > most) most = z;
  }
  if (keys === undefined || !whole) {
    sortPart(boxes, 0, count);
    return;
  }
  for (let index = 0; index < count; index++) keys[index] -= least;
  const order = radixOrder(keys, most - least);
  const unsorted = boxes.slice();
  for (let index = 0, start = 0; index < count; index++) {
    boxes[index] = unsorted[order[index]];
    if (index + 1 < count && keys[order[index + 1]] === keys[order[index]]) continue;
    if (index > start) sortPart(boxes, start, index + 1);
    start = index + 1;
  }
}
