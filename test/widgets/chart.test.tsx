import fc from 'fast-check';
import { Chart } from 'runeframe/widgets';
import { expect, test, vi } from 'vitest';
import { show } from './show.ts';

const chart = (values, props = {}, width = 22, height = 7) =>
  show(<Chart series={[{ values, label: 'Gold' }]} height={height} {...props} />, width, height);
const labels = ['Mon', 'Tue', 'Wed', 'Thu'];

test('bars rise from 0 beside round labels', () => {
  expect(chart([10, 25, Number.NaN, 40], { type: 'bar', labels }).text()).toMatchInlineSnapshot(`
    "   ■ Gold
    40┤               ███
      │     ▄▄▄       ███
    20┤     ███       ███
     0┤ ███ ███       ███
      └──┬───┬────┬────┬──
        Mon Tue  Wed  Thu"
  `);
});

test('bars below 0 hang, and series stand side by side in their colours', () => {
  const series = [
    { values: [2, -2], color: 1 },
    { values: [1, -1], color: 2 },
  ];
  const screen = chart([], { type: 'bar', series }, 13);
  expect(screen.text()).toMatchInlineSnapshot(`
    "
     2┤ ██
     0┤ ████
      │      ████
    -2┤      ██
      └──┬────┬──
         0    1"
  `);
  expect([screen.cell(4, 2).fg, screen.cell(6, 2).fg]).toEqual([1, 2]);
});

test('a line joins its values, and leaves a gap at NaN', () => {
  expect(chart([0, 2000, 4000, Number.NaN, 1000, 1000]).text()).toMatchInlineSnapshot(`
    "   ■ Gold
    4k┤      ⡠⠊
      │    ⡠⠊
    2k┤  ⡠⠊           ⣀⣀⣀⣀
     0┤⡠⠊
      └┬──┬───┬───┬───┬──┬
       0  1   2   3   4  5"
  `);
});

test('a peak among more values than columns still shows', () => {
  const values = new Float64Array(10_000);
  values[6001] = 8;
  expect(chart(values, { type: 'bar' }).lines()[1]).toMatch(/^10┤ +▂$/);
  expect(chart(values, { max: 8 }).lines()[1]).toMatch(/^8┤ +[⠁-⣿]$/);
});

test.each([[[]], [[Number.NaN, Infinity]]])('%s draws axes and says that there is no data', (values) => {
  const screen = chart(values, { autofocus: true }).press('left').click(9, 3);
  expect(screen.text()).toMatch(/1┤[\s\S]*No data[\s\S]*0┤\n └/);
});

test('keys and the mouse read out values', () => {
  const screen = chart([10, 25, Number.NaN, 40], {
    type: 'bar',
    labels,
    autofocus: true,
    format: (value) => `$${value}`,
  });
  const readings = [screen.lines()[0], screen.press('left').lines()[0], screen.press('home').lines()[0]];
  expect(readings.map((line) => line.trim())).toEqual(['Thu  ■ Gold $40', 'Wed  ■ Gold –', 'Mon  ■ Gold $10']);
  expect(screen.click('Tue').lines()[0].trim()).toBe('Tue  ■ Gold $25');
});

test('the app may own the mark', () => {
  const onChange = vi.fn();
  const screen = chart([1, 2, 3], { labels, value: 1, onChange, autofocus: true }).press('right');
  expect(onChange).toHaveBeenCalledExactlyOnceWith(2);
  expect(screen.lines()[0]).toContain('Tue');
});

test('any numbers in any box draw a mark for a finite value, and no label that is not a number', () => {
  const number = fc.oneof(fc.double(), fc.integer({ min: -9, max: 9 }));
  const size = fc.integer({ min: 1, max: 30 });
  const limit = fc.option(number, { nil: undefined });
  const holds = (values, min, max, type, width, height) => {
    const text = chart(values, { type, min, max }, width, height).text();
    expect(text).not.toMatch(/NaN|Infinity|undefined/);
    if (type === 'line' && values.some(Number.isFinite)) expect(text).toMatch(/[⠁-⣿]/);
  };
  const property = fc.property(fc.array(number), limit, limit, fc.constantFrom('line', 'bar'), size, size, holds);
  fc.assert(property, { seed: 1, numRuns: 100 });
});

test('bad props are named', () => {
  expect(() => chart([], { series: [[1, 2]] })).toThrow('Give { values: [1, 2, 3] }');
  expect(() => chart([], { type: 'pie' })).toThrow('The prop "type" is "pie"');
});
