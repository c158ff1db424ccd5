// `runeframe dev` on Breakout, through a pseudo-terminal: from a save to the new frame, and the heap after many.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import pty from '@lydell/node-pty';
import { quantile } from '../child-process.mjs';
import { quick, report } from '../measure.mjs';

const STARTS = quick ? 1 : 7;
const RELOADS = quick ? 5 : 200;
const root = fileURLToPath(new URL('../..', import.meta.url));
const DEV = [join(root, 'dist/cli/main.js'), 'dev', 'main.ts'];
const TSX = ['--import', import.meta.resolve('tsx'), 'main.ts'];

const cwd = mkdtempSync(join(tmpdir(), 'runeframe-reload-'));
process.on('exit', () => rmSync(cwd, { recursive: true, force: true }));
cpSync(join(root, 'examples/breakout'), cwd, { recursive: true });
mkdirSync(join(cwd, 'node_modules'));
symlinkSync(root, join(cwd, 'node_modules/runeframe'), 'junction');
const files = {
  'package.json': '{ "type": "module" }',
  'tsconfig.json': '{ "compilerOptions": { "jsx": "react-jsx", "jsxImportSource": "runeframe" } }',
  'heap.mjs': `import { writeFileSync, writeSync } from 'node:fs';
    process.on('SIGUSR2', () => {
      gc();
      gc();
      writeFileSync('heap.txt', JSON.stringify(process.memoryUsage()));
      writeSync(1, 'weighed');
    });`,
};
for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);

function start(args) {
  const child = pty.spawn(process.execPath, args, { cwd, name: 'xterm-256color', cols: 120, rows: 40 });
  const exited = new Promise((done) => child.onExit(done));
  /** Milliseconds from an action until the program has written a text. */
  const until = (text, action = () => {}) =>
    new Promise((resolve, reject) => {
      let seen = '';
      const timer = setTimeout(() => reject(new Error(`No "${text}" in ${JSON.stringify(seen.slice(-999))}`)), 60_000);
      const listener = child.onData((data) => {
        seen += data;
        if (seen.includes('Restarted')) reject(new Error('The game was restarted, not reloaded.'));
        if (!seen.includes(text)) return;
        resolve(performance.now() - from);
        clearTimeout(timer);
        listener.dispose();
      });
      const from = performance.now();
      action();
    });
  return { child, until, stop: () => child.kill() ?? exited };
}

async function coldStart(args) {
  const from = performance.now();
  const game = start(args);
  await game.until('Quit');
  const took = performance.now() - from;
  await game.stop();
  return took;
}

const starts = { tsx: [], dev: [] };
for (let run = 0; run < STARTS; run++) {
  starts.tsx.push(await coldStart(TSX));
  starts.dev.push(await coldStart(DEV));
}

const game = start(['--expose-gc', '--import', './heap.mjs', ...DEV]);
async function memory() {
  await game.until('weighed', () => game.child.kill('SIGUSR2'));
  return JSON.parse(readFileSync(join(cwd, 'heap.txt'), 'utf8'));
}
await game.until('Quit');
await game.until('Lives', () => game.child.write(' '));
const before = await memory();
const source = readFileSync(join(cwd, 'screens.tsx'), 'utf8');
const reloads = [];
for (let run = 0; run < RELOADS; run++) {
  // Only cells that change are written, so each letter differs from the one before it.
  const word = (run % 2 ? 'X' : 'Z').repeat(5);
  const edited = `${source.replace('Lives {', `${word} {`)}\nexport const run = ${run};\n`;
  reloads.push(await game.until(word, () => writeFileSync(join(cwd, 'screens.tsx'), edited)));
  // No save comes at the same point of a frame as the one before.
  await sleep(20 + (run % 17));
}
const after = await memory();
await game.stop();

const [tsx, dev, reload] = [starts.tsx, starts.dev, reloads].map((times) => quantile(times, 0.5));
const grown = (measure) => (measure(after) - measure(before)) / 1e6;
report({ name: 'a cold start of Breakout with tsx', value: tsx, unit: 'ms' });
report({ name: 'a cold start of Breakout with runeframe dev', value: dev, unit: 'ms' });
report({ name: 'from a save to the new frame', value: reload, unit: 'ms' });
report({ name: 'a reload against the quicker cold start', value: reload / Math.min(tsx, dev), unit: '×', max: 0.25 });
report({
  name: `heap growth over ${RELOADS} reloads, with buffers`,
  value: grown(({ heapUsed, arrayBuffers }) => heapUsed + arrayBuffers),
  unit: 'MB',
  max: 50,
  count: true,
});
report({ name: `growth of the process over ${RELOADS} reloads`, value: grown(({ rss }) => rss), unit: 'MB' });
