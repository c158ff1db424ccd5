import fc from 'fast-check';
import { runes } from 'runeframe';

/** Seeded and quick. PROPERTY_RUNS=5000 looks harder. */
export const runs = (numRuns) => ({
  seed: Number(process.env.PROPERTY_SEED ?? 2026),
  numRuns: Number(process.env.PROPERTY_RUNS ?? numRuns),
});

export const sometimes = (arbitrary, oneIn = 3) =>
  fc.oneof({ weight: oneIn - 1, arbitrary: fc.constant(undefined) }, { weight: 1, arbitrary });
export const small = (max, min = 0) => fc.integer({ min, max });

export const colour = fc.constantFrom(0xff0000, 0x00ff80, 0x102030, 'blue', 'brightYellow', '#ff00ff80');
export const length = fc.oneof(small(14), fc.constantFrom('fill', 'auto', '50%', '100%', '30%'));
export const offset = fc.oneof(small(18, -3), fc.constantFrom('center', 'end', 2.5));
const words = fc.constantFrom(
  'a',
  'bc',
  'word ',
  ' ',
  '\n',
  '中文',
  'é',
  'e\u0301',
  '🚀',
  '─',
  'a longer phrase',
  '0123456789',
);
const string = fc.array(words, { maxLength: 5 }).map((parts) => parts.join(''));
export const content = fc.oneof(
  { weight: 3, arbitrary: string },
  {
    weight: 1,
    arbitrary: fc.tuple(string, string, colour).map(([a, b, c]) => runes(a).bg(c).add(runes(b).underline())),
  },
);

export const nodeProps = fc.record({
  width: sometimes(length),
  height: sometimes(length),
  minWidth: sometimes(small(10), 10),
  maxHeight: sometimes(small(6), 10),
  grow: sometimes(small(2), 5),
  shrink: sometimes(small(2), 5),
  opacity: sometimes(fc.constantFrom(0, 0.3, 0.7), 10),
  x: sometimes(offset, 5),
  y: sometimes(offset, 8),
  z: sometimes(small(1, -1), 6),
  padding: sometimes(small(1), 6),
  border: sometimes(fc.constant(true), 6),
  title: sometimes(string, 20),
  fg: sometimes(colour),
  bg: sometimes(colour),
  bold: sometimes(fc.boolean(), 6),
  inverse: sometimes(fc.boolean(), 12),
  hidden: sometimes(fc.boolean(), 10),
});

export const stackProps = fc.record({
  gap: sometimes(small(2)),
  align: sometimes(fc.constantFrom('center', 'right', 'bottom')),
  justify: sometimes(fc.constantFrom('center', 'end', 'between')),
  wrap: sometimes(fc.constant(true), 5),
  scrollX: sometimes(small(4), 8),
  scrollY: sometimes(small(4), 5),
});

export const textProps = fc.record({
  wrap: sometimes(fc.constantFrom('word', 'char', 'ellipsis')),
  align: sometimes(fc.constantFrom('center', 'right'), 6),
});
