// npm run test:sound [-- arguments for Vitest]: listens to a program through a PulseAudio of its own.
import { spawnSync } from 'node:child_process';
import { binOf, install, run } from './setup.mjs';

if (spawnSync('pulseaudio', ['--version']).status !== 0) {
  console.error('These tests need Linux, PulseAudio and its plugin for ALSA. On Debian, .ci/sound installs them.');
  process.exit(1);
}

install();
const config = ['--config', 'test/sound/vitest.config.ts'];
run(process.execPath, [binOf('vitest', 'vitest'), 'run', ...config, ...process.argv.slice(2)]);
