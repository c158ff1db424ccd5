// npm run bench:grid [-- --steps 14 --runs 6 --out out]
// A chain of n nested views, the last of which has i child views of one text each.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { benchmark, createApp, view } from 'runeframe';
import { heatMap } from './charts.mjs';
import { quantile } from './child-process.mjs';

const UNIT = 72;
const { values: args } = parseArgs({
  options: {
    steps: { type: 'string', default: '14' },
    runs: { type: 'string', default: '6' },
    out: { type: 'string', default: 'out' },
  },
});
const steps = Array.from({ length: Number(args.steps) + 1 }, (_, step) => step);

const Leaf = (_ctx, { index }) => `view ${index}`;
const Link = (_ctx, { depth, leaves }) =>
  depth > 0
    ? view(Link, { depth: depth - 1, leaves })
    : Array.from({ length: leaves }, (_, index) => view(Leaf, { index }));

async function totalRender(depth, leaves) {
  const times = [];
  for (let run = 0; run < Number(args.runs); run++) {
    // The root is the chain's start, and is not counted in its depth.
    const app = createApp(view(Link, { depth, leaves }), { capacity: depth + 2 * leaves + 1 });
    times.push((await benchmark(app)).totalRender);
  }
  const below = quantile(times, 0.5);
  return (below + times.toSorted((a, b) => a - b)[times.length >> 1]) / 2;
}

await totalRender(UNIT, UNIT);
const lines = ['Iterx72,Nestingx72,Time µs'];
const millis = steps.map(() => []);
for (const i of steps) {
  for (const n of steps) {
    const micros = await totalRender(n * UNIT, i * UNIT);
    lines.push(`${i},${n},${micros.toFixed(1)}`);
    millis[n][i] = micros / 1000;
    const progress = `${lines.length - 1} of ${steps.length ** 2} cells`;
    if (process.stderr.isTTY) process.stderr.write(`\r${progress}`);
    else if (n === steps.at(-1)) console.error(progress);
  }
}

mkdirSync(args.out, { recursive: true });
const [csv, plot] = ['grid.csv', 'grid.svg'].map((file) => join(args.out, file));
writeFileSync(csv, `${lines.join('\n')}\n`);
writeFileSync(
  plot,
  heatMap(
    'Total render time of 40 whole frames, in ms',
    'child views',
    'nested views',
    steps.map((step) => step * UNIT),
    millis,
  ),
);
console.error(`\nWrote ${csv} and ${plot}`);
