// npm run example -- NAME [arguments]
import { spawn } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { constants } from 'node:os';
import { join } from 'node:path';
import { FROM_SOURCE, install, root } from './setup.mjs';

const folder = join(root, 'examples');
const examples = new Map();
for (const entry of readdirSync(folder).sort()) {
  const file = [join(folder, entry, 'main.ts'), join(folder, entry, 'main.tsx'), join(folder, entry)].find(
    (path) => /\.tsx?$/.test(path) && existsSync(path),
  );
  if (file) examples.set(entry.replace(/\.tsx?$/, ''), file);
}

const [name, ...args] = process.argv.slice(2);
if (!examples.has(name)) {
  const print = name === undefined ? console.log : console.error;
  print(`${name === undefined ? '' : `There is no example "${name}". `}Run one with: npm run example -- NAME\n`);
  for (const [example, file] of examples) {
    print(`  ${example.padEnd(16)}${/^\/\/ (.*)/.exec(readFileSync(file, 'utf8'))?.[1] ?? ''}`);
  }
  process.exit(name === undefined ? 0 : 1);
}

install();
const child = spawn(process.execPath, [...FROM_SOURCE, examples.get(name), ...args], { cwd: root, stdio: 'inherit' });
// The example restores the terminal itself, so it must get each signal and be waited for.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => child.kill(signal));
child.on('exit', (status, signal) => process.exit(status ?? 128 + constants.signals[signal]));
