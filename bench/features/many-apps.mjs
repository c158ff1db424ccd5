// A server's worth of Breakout apps. Each case has a process of its own, so that none inherits another's heap.
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { importExample } from '../example.mjs';
import { liveHeap, quick, report, sinkTerminal } from '../measure.mjs';

const COUNT = quick ? 30 : 1000;
const nextTurn = () => new Promise(setImmediate);

async function startMany({ options, keys = [] }) {
  const { createBreakout } = await importExample('breakout');
  const start = async () => {
    const { input, output, backend } = sinkTerminal(80, 24);
    const app = createBreakout(options, { memory: new Map() });
    void app.run(backend);
    while (output.bytes < 300) await nextTurn();
    for (const key of keys) {
      input.write(key);
      await nextTurn();
      app.step();
    }
    return app;
  };
  // As on a server, others have come and gone, so the allocator hands out memory that it must clear.
  for (let index = 0; index < 5; index++) await (await start()).stop();
  liveHeap();
  const [{ rss }, began] = [process.memoryUsage(), performance.now()];
  const apps = [];
  while (apps.length < COUNT) apps.push(await start());
  const seconds = (performance.now() - began) / 1000;
  liveHeap();
  return { seconds, megabytes: (process.memoryUsage().rss - rss) / apps.length / 1e6 };
}

if (process.argv[2]) {
  console.log(JSON.stringify(await startMany(JSON.parse(process.argv[2]))));
  process.exit(0);
}
const run = (job) =>
  JSON.parse(execFileSync(process.execPath, ['--expose-gc', fileURLToPath(import.meta.url), JSON.stringify(job)]));
const [usual, small, paused] = [{}, { options: { capacity: 1000 } }, { keys: ['\r', 'p'] }].map(run);
report({ name: 'starting 1,000 Breakout apps at 80x24', value: usual.seconds, unit: 's' });
report({
  name: 'that against the same with a capacity of 1,000',
  value: usual.seconds / small.seconds,
  unit: '×',
  max: 1.1,
});
report({ name: 'resident memory of each, idle on its title', value: usual.megabytes, unit: 'MB', max: 0.6 });
report({ name: 'the same, paused in a match', value: paused.megabytes, unit: 'MB', max: 0.6 });
