/** The most that a loader takes. What claims more is refused before room is made for it. */
export const LIMITS = {
  'bytes in a file': 2 ** 28,
  'unpacked bytes': 2 ** 29,
  pixels: 2 ** 26,
  tiles: 2 ** 26,
  cells: 2 ** 24,
  frames: 2 ** 20,
  'kinds of tile': 2 ** 22,
  layers: 256,
} as const;

export function checkLimit(count: number, unit: keyof typeof LIMITS): void {
  if (count <= LIMITS[unit]) return;
  throw new RangeError(`It needs ${count} ${unit}, and the limit is ${LIMITS[unit]}. Split it, or make it smaller.`);
}

/** Adds up what the parts of one file need. */
export function budget(unit: keyof typeof LIMITS): (count: number) => void {
  let total = 0;
  return (count) => {
    total += count;
    checkLimit(total, unit);
  };
}
