// The size of a page, and what a frame costs in Chromium against xterm.js showing our bytes.
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { build } from 'rolldown';
import { findChromium, launchChromium } from '../../scripts/chromium.mjs';
import { quantile } from '../child-process.mjs';
import { USUAL_SCENES } from '../engines.mjs';
import { quick, report } from '../measure.mjs';

const pathOf = (path) => fileURLToPath(new URL(path, import.meta.url));
// Without the checkout's tsconfig.json, the name of the package leads to its build.
const bundle = async (input, output, plugins) =>
  (await build({ input: pathOf(input), platform: 'browser', tsconfig: false, write: false, plugins, output })).output;

const chunks = await bundle('../../examples/hello.ts', { minify: true, keepNames: true });
const gzipped = (some) => some.reduce((sum, { code }) => sum + gzipSync(code, { level: 9 }).length, 0) / 1000;
const onDemand = chunks.filter(({ isDynamicEntry }) => isDynamicEntry);
report({ name: 'hello for the web, gzipped', value: gzipped(chunks) - gzipped(onDemand), unit: 'KB', max: 70 });
report({ name: 'the devtools and other parts that are fetched later', value: gzipped(onDemand), unit: 'KB' });

if (!findChromium()) {
  console.error('  No frames were measured: Chromium was not found. Install it, or set CHROMIUM to its path.');
  process.exit();
}

// The adapter's scenes are wanted, and its terminal is not.
const noStreams = {
  name: 'no streams',
  resolveId: (id) => (id === 'node:stream' ? '\0stream' : undefined),
  load: (id) => (id === '\0stream' ? 'export class PassThrough {}' : undefined),
};
const [{ code }] = await bundle('../web/page.mjs', { codeSplitting: false }, [noStreams]);
const [WARM_UP, TURNS, BATCH] = quick ? [1, 1, 1] : [40, 5, 20];
const browser = await launchChromium();
const whole = await browser.newBrowserCDPSession();

async function open(engine, scene) {
  const page = await browser.newPage({ viewport: { width: 1800, height: 1100 } });
  await page.setContent('<body style="margin:0"><div style="height:100px"></div>');
  await page.addStyleTag({ path: pathOf('../../node_modules/@xterm/xterm/css/xterm.css') });
  await page.addScriptTag({ content: code, type: 'module' });
  await page.waitForFunction(() => globalThis.bench);
  await page.evaluate((args) => globalThis.bench.open(...args), [engine, scene, WARM_UP + TURNS * BATCH]);
  const session = await page.context().newCDPSession(page);
  await session.send('Performance.enable', { timeDomain: 'threadTicks' });
  // The processor time of the page's thread holds script, style, layout and paint, and leaves out waiting.
  const clocks = async () => [
    (await session.send('Performance.getMetrics')).metrics.find(({ name }) => name === 'TaskDuration').value,
    (await whole.send('SystemInfo.getProcessInfo')).processInfo.reduce((sum, { cpuTime }) => sum + cpuTime, 0),
  ];
  async function run(frames) {
    const before = await clocks();
    await page.evaluate((count) => globalThis.bench.run(count), frames);
    return (await clocks()).map((seconds, index) => ((seconds - before[index]) * 1000) / frames);
  }
  await run(WARM_UP);
  return { page, run, samples: [] };
}

try {
  for (const scene of process.env.BENCH_SCENES?.split(',') ?? (quick ? ['counter', 'scroll'] : USUAL_SCENES)) {
    const both = [await open('runeframe', scene), await open('xterm', scene)];
    for (let turn = 0; turn < TURNS; turn++) for (const { run, samples } of both) samples.push(await run(BATCH));
    const texts = await Promise.all(both.map(({ page }) => page.evaluate(() => globalThis.bench.text())));
    if (texts[0] !== texts[1]) throw new Error(`The two screens of ${scene} differ:\n${texts.join('\n---\n')}`);
    const medians = (clock) =>
      both.map(({ samples }) =>
        quantile(
          samples.map((sample) => sample[clock]),
          0.5,
        ),
      );
    const [ours, theirs] = medians(0);
    report({ name: `${scene}: a frame in Chromium`, value: ours, unit: 'ms' });
    report({ name: `${scene}: that against xterm.js`, value: ours / theirs, unit: '×', max: 0.333 });
    const [all, theirAll] = medians(1);
    if (!quick) report({ name: `${scene}: the same with all of Chromium's threads`, value: all / theirAll, unit: '×' });
    for (const { page } of both) await page.close();
  }
} finally {
  await browser.close();
}
