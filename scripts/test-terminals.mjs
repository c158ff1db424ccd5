// npm run test:terminals [-- arguments for Vitest]: plays programs in real terminals, on a display of their own.
import { spawnSync } from 'node:child_process';
import { binOf, install, run } from './setup.mjs';

const PROGRAMS = ['Xvfb', 'xdotool', 'setxkbmap', 'xterm', 'kitty', 'sakura', 'tmux', 'screen'];

const missing = PROGRAMS.filter((name) => spawnSync('sh', ['-c', `command -v ${name}`]).status !== 0);
if (missing.length > 0) {
  console.error(`These tests need Linux and ${missing.join(', ')}. On Debian, .ci/terminals installs them.`);
  process.exit(1);
}

install();
const config = ['--config', 'test/terminals/vitest.config.ts'];
run(process.execPath, [binOf('vitest', 'vitest'), 'run', ...config, ...process.argv.slice(2)]);
