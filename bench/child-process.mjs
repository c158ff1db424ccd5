// Measures one engine on one scene, in a process of its own.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { engines } from './engines.mjs';
import { RELEASE } from './release.mjs';
import { H, W } from './scenes.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const MARK = '\x1b_frame\x1b\\';
const RUNTIMES = {
  node: [process.execPath],
  bun: ['peers/node_modules/.bin/bun'],
};
const ENV = {
  PATH: process.env.PATH,
  TERM: 'xterm-256color',
  COLORTERM: 'truecolor',
  FORCE_COLOR: '3',
  LANG: 'C.UTF-8',
  NODE_ENV: 'production',
};

export const quantile = (values, share) => values.toSorted((a, b) => a - b)[Math.ceil(values.length * share) - 1];

function runChild(name, scene, warm, measure) {
  const { runtime = 'node', pty } = engines[name];
  const tmp = fs.mkdtempSync(join(os.tmpdir(), 'runeframe-bench-'));
  try {
    const resultFile = join(tmp, 'result');
    const captureFile = join(tmp, 'capture');
    let command = [...RUNTIMES[runtime], 'child.mjs'];
    if (pty) command = ['script', '-qec', `stty cols ${W} rows ${H} -echo; exec '${command.join("' '")}'`, '/dev/null'];
    const capture = fs.openSync(captureFile, 'w');
    const job = {
      peer: name,
      engine: engines[name],
      scene,
      warm,
      measure,
      resultFile,
      mark: MARK,
      spawnedAt: Date.now(),
    };
    const env = { ...ENV, HOME: tmp, BENCH_JOB: JSON.stringify(job) };
    const child = spawnSync(command[0], command.slice(1), {
      cwd: here,
      timeout: 120_000,
      stdio: ['ignore', capture, 'pipe'],
      env,
    });
    fs.closeSync(capture);
    const bytes = fs.readFileSync(captureFile);
    if (!fs.existsSync(resultFile))
      throw new Error(`${child.error ?? ''} ${child.stderr} ${JSON.stringify(String(bytes.subarray(-600)))}`);
    const frames = [];
    for (let at = 0, end = bytes.indexOf(MARK); end >= 0; at = end + MARK.length, end = bytes.indexOf(MARK, at)) {
      frames.push(bytes.subarray(at, end));
    }
    return { ...JSON.parse(fs.readFileSync(resultFile)), frames };
  } finally {
    fs.rmSync(tmp, { recursive: true });
  }
}

export async function measureScene(name, scene, { seconds, check = false }) {
  const ms = seconds * 1000;
  const max = { plasma: 300, counter: 4000, scroll: 4000 }[scene] ?? 1000;
  const run = runChild(name, scene, { ms: ms / 2, min: engines[name].warmUp ?? 5, max: max / 2 }, { ms, min: 10, max });
  const { tolerance, own, release } = engines[name];
  const timed = run.frames.slice(1 + run.warmFrames);
  return {
    median: quantile(run.micros, 0.5),
    p99: quantile(run.micros, 0.99),
    frames: timed.length,
    bytes: timed.reduce((sum, frame) => sum + frame.length, 0) / timed.length,
    rssMB: run.endRss / 1e6,
    failure: check
      ? await (await import('./verify.mjs')).verify(scene, run.frames, {
          tolerance,
          keepsPixels: own && release !== RELEASE,
        })
      : null,
  };
}

/** From spawn to the first frame of the counter scene. */
export function measureStartup(name) {
  const none = { ms: 0, min: 0, max: 0 };
  const runs = [1, 2, 3].map(() => runChild(name, 'counter', none, none));
  return {
    median: quantile(
      runs.map((run) => run.startupMs),
      0.5,
    ),
    rssMB:
      quantile(
        runs.map((run) => run.startupRss),
        0.5,
      ) / 1e6,
  };
}
