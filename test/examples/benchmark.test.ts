import { expect, test, vi } from 'vitest';

test('benchmark prints a table for whole frames and one for incremental frames', async () => {
  const log = vi.spyOn(console, 'log').mockImplementation(() => {});
  await import('../../examples/benchmark.tsx');
  expect(log.mock.calls.flat()).toEqual(
    ['Everything', 'Only what changed'].map((title) =>
      expect.stringMatching(`^${title}\nframes +40\naverage +[\\d.]+ µs\n`),
    ),
  );
});
