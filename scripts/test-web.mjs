// npm run test:web [-- arguments for Vitest]: builds the package and the site, and plays them in Chromium.
import { findChromium } from './chromium.mjs';
import { binOf, run } from './setup.mjs';

if (!findChromium()) {
  console.error('These tests need Chromium. Install it, or set CHROMIUM to its path.');
  process.exit(1);
}
for (const script of ['build', 'site']) run(process.execPath, [`scripts/${script}.mjs`]);
run(process.execPath, [binOf('vitest', 'vitest'), 'run', '--mode', 'web', ...process.argv.slice(2)]);
