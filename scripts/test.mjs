// npm test [-- arguments for Vitest]
import { binOf, install, run } from './setup.mjs';

install();
run(process.execPath, [binOf('vitest', 'vitest'), 'run', ...process.argv.slice(2)]);
