// Runs one adapter on one scene. Terminal bytes go to stdout, with MARK after each frame.
import { writeFileSync, writeSync } from 'node:fs';
import { Writable } from 'node:stream';
import { createScene, H, W } from './scenes.mjs';

const job = JSON.parse(process.env.BENCH_JOB);
const { engine: peer } = job;

function writeAll(bytes, length = bytes.length) {
  for (let at = 0; at < length; ) {
    try {
      at += writeSync(1, bytes, at, length - at);
    } catch (e) {
      if (e.code !== 'EAGAIN') throw e;
    }
  }
}

// The sink looks like a truecolor TTY. Timed: UTF-8 encoding and one copy. Not timed: the syscall.
const pending = Buffer.allocUnsafeSlow(8 << 20);
let used = 0;
const sink = new Writable({
  decodeStrings: false,
  highWaterMark: pending.length,
  write(chunk, _encoding, done) {
    if (typeof chunk === 'string') used += pending.write(chunk, used);
    else {
      pending.set(chunk, used);
      used += chunk.length;
    }
    if (peer.pty) flush();
    done();
  },
});
Object.assign(sink, { isTTY: true, columns: W, rows: H, getColorDepth: () => 24 });
function flush() {
  writeAll(pending, used);
  used = 0;
}
const mark = Buffer.from(job.mark);
function endFrame() {
  flush();
  writeAll(mark);
}

const scene = createScene(job.scene);
const folder = peer.release ? `../out/${peer.release}/bench/` : peer.own ? './' : './peers/';
const { setup } = await import(`${folder}adapters/${peer.adapter ?? job.peer}.mjs`);
const engine = await setup(scene, sink, peer.options ?? {});
const result = { startupMs: Date.now() - job.spawnedAt, startupRss: process.memoryUsage().rss };
endFrame();

let frame = 0;
async function phase({ ms, min, max }) {
  const micros = [],
    deadline = performance.now() + ms;
  while (micros.length < min || (micros.length < max && performance.now() < deadline)) {
    scene.seek(++frame);
    await new Promise(setImmediate);
    const start = performance.now();
    const busy = engine.frame(frame);
    if (busy instanceof Promise) await busy;
    micros.push((performance.now() - start) * 1000);
    endFrame();
  }
  return micros;
}
result.warmFrames = (await phase(job.warm)).length;
result.micros = await phase(job.measure);
result.endRss = process.memoryUsage().rss;
writeFileSync(job.resultFile, JSON.stringify(result));
process.exit(0);
