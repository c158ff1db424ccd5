import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll } from 'vitest';
import { RATE } from '../support/audio.ts';
import { eventually } from '../support/pty.ts';

/** Starts a PulseAudio of its own for a test file, and listens to its null sink. */
export function usePulse() {
  const home = mkdtempSync(join(tmpdir(), 'runeframe-pulse-'));
  const socket = join(home, 'socket');
  const env = { PATH: process.env.PATH, HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${socket}` };
  const programs = [];
  let heard = Buffer.alloc(0);
  const listeners = new Set();

  beforeAll(async () => {
    writeFileSync(join(home, '.asoundrc'), 'pcm.!default { type pulse }\nctl.!default { type pulse }\n');
    const modules = [`native-protocol-unix socket=${socket} auth-anonymous=1`, `null-sink sink_name=ear rate=${RATE}`];
    const flags = ['-n', '--exit-idle-time=-1', '--use-pid-file=no', ...modules.map((each) => `--load=module-${each}`)];
    programs.push(spawn('pulseaudio', flags, { env, stdio: 'ignore' }));
    await eventually(() => existsSync(socket) || Promise.reject(new Error('PulseAudio has not started.')));
    const format = ['--format=float32le', `--rate=${RATE}`, '--channels=2', '--latency-msec=5'];
    const recorder = spawn('parec', ['--device=ear.monitor', ...format], { env, stdio: ['ignore', 'pipe', 'inherit'] });
    programs.unshift(recorder);
    recorder.stdout.on('data', (chunk) => {
      heard = Buffer.concat([heard, chunk]);
      const whole = heard.length - (heard.length % 8);
      const samples = new Float32Array(new Uint8Array(heard.subarray(0, whole)).buffer);
      heard = heard.subarray(whole);
      for (const listener of listeners) listener(samples);
    });
  });
  afterAll(() => {
    for (const program of programs) program.kill('SIGKILL');
    rmSync(home, { recursive: true, force: true });
  });

  /** Resolves once `isEnough` holds of a piece that has come, with both channels in turn. */
  const until = (isEnough) =>
    new Promise((resolve) => {
      const listener = (samples) => isEnough(samples) && listeners.delete(listener) && resolve(undefined);
      listeners.add(listener);
    });

  /** The next stretch of sound, as its two channels. */
  async function listen(seconds = 0.2) {
    const all = [];
    await until((samples) => {
      for (const sample of samples) all.push(sample);
      return all.length >= 2 * seconds * RATE;
    });
    return { left: all.filter((_, at) => at % 2 === 0), right: all.filter((_, at) => at % 2 === 1) };
  }

  return { env: { ...env, RUNEFRAME_SOUND: '1' }, until, listen };
}
