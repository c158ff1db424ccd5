// What the scripts in features/ share. Each runs in a process of its own, with --expose-gc.
import { appendFileSync } from 'node:fs';
import { PassThrough, Writable } from 'node:stream';
import { getHeapSpaceStatistics } from 'node:v8';
import { terminal } from 'runeframe';
import { measureScene, quantile } from './child-process.mjs';

/** Set in CI: run briefly. Times then mean nothing, so only rows with `count: true` are held to their targets. */
export const quick = process.env.BENCH_QUICK === '1';

/** Prints one figure beside its target, which is `max` or `min`. */
export function report({ name, value, unit = '', max, min, count = false }) {
  if (!Number.isFinite(value)) throw new Error(`"${name}" measured ${value}`);
  const met = !(value > max || value < min);
  const target = max !== undefined ? `at most ${max}` : min !== undefined ? `at least ${min}` : '';
  console.error(
    `  ${name}: ${Number(value.toPrecision(3))} ${unit}${target && ` (${target}${met ? '' : ': MISSED'})`}`,
  );
  if (process.env.BENCH_ROWS)
    appendFileSync(process.env.BENCH_ROWS, `${JSON.stringify({ name, value, unit, target, met })}\n`);
  if (count && !met) process.exitCode = 1;
}

/** The real terminal backend on a true-colour TTY that only counts what it is sent. */
export function sinkTerminal(columns = 200, rows = 60, makeBackend = terminal) {
  const output = new Writable({
    write(chunk, _encoding, done) {
      output.bytes += chunk.length;
      done();
    },
  });
  const input = new PassThrough();
  Object.assign(output, { isTTY: true, columns, rows, bytes: 0 });
  return {
    input,
    output,
    backend: makeBackend({ input, output, env: { TERM: 'xterm-256color', COLORTERM: 'truecolor' } }),
  };
}

const nextTurn = () => new Promise(setImmediate);

/** The median µs of each function. They take turns, so that noise lands on all alike. Each is passed its call's number. */
export async function medians(works, { calls = 2000, turns = 10 } = {}) {
  const batch = Math.max(1, Math.ceil((quick ? calls / 50 : calls) / turns));
  const times = works.map(() => []);
  // The first half warms up.
  for (let turn = 0; turn < 2 * turns; turn++) {
    for (const [index, work] of works.entries()) {
      for (let call = 0; call < batch; call++) {
        await nextTurn();
        const start = performance.now();
        work(turn * batch + call);
        if (turn >= turns) times[index].push((performance.now() - start) * 1000);
      }
    }
  }
  return times.map((each) => quantile(each, 0.5));
}

/** The bytes of the JavaScript heap that are still in use after a full collection. */
export function liveHeap() {
  globalThis.gc();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

const youngBytes = () => getHeapSpaceStatistics().find((space) => space.space_name === 'new_space').space_used_size;

/** The median bytes that one warmed-up call allocates, less what measuring allocates. */
export async function garbagePerCall(work, calls = 3000) {
  const sample = async (run) => {
    const sizes = [];
    for (let call = 0; call < (quick ? 20 : calls); call++) {
      await nextTurn();
      const before = youngBytes();
      run(call);
      sizes.push(youngBytes() - before);
    }
    // A collection in mid-call shows as a negative size.
    return quantile(
      sizes.slice(sizes.length >> 1).filter((size) => size >= 0),
      0.5,
    );
  };
  return Math.max(0, (await sample(work)) - (await sample(() => {})));
}

/** The median µs per frame of a peer on one of the scenes, measured now. */
export async function sceneMedian(peer, scene) {
  return (await measureScene(peer, scene, { seconds: quick ? 0.05 : 1 })).median;
}
