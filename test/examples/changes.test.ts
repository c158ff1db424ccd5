import { expect, test } from 'vitest';
import { play } from '../support/play.ts';

test('flies are counted as they come and go, and the frog eats snails too', async () => {
  const pond = await play('changes.tsx');
  expect(pond.type('ffs').lines().slice(1, 3)).toEqual(['Flies: 2 hatched, 0 gone', 'Meals: 0']);
  expect(pond.type('    ').lines().slice(1, 3)).toEqual(['Flies: 2 hatched, 2 gone', 'Meals: 3']);
  expect(pond.text()).not.toMatch(/[%@]/);
  pond.budget({ viewsRun: 0 }, () => pond.press('s').step(5));
});
