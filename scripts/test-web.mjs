// npm run test:web [-- arguments for Vitest]: builds the package and the site, and plays them in Chromium and Firefox.
import { findChromium, findFirefox } from './chromium.mjs';
import { binOf, run } from './setup.mjs';

if (!findChromium() || !findFirefox()) {
  console.error('These tests need Chromium and Firefox. Install them, or set CHROMIUM and FIREFOX to their paths.');
  process.exit(1);
}
for (const script of ['build', 'site']) run(process.execPath, [`scripts/${script}.mjs`]);
run(process.execPath, [binOf('vitest', 'vitest'), 'run', '--mode', 'web', ...process.argv.slice(2)]);
