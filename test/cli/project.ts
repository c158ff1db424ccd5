import { spawnSync } from 'node:child_process';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { onPty, ROOT } from '../support/pty.ts';
import { scratchFile } from '../support/scratch.ts';

const tsx = pathToFileURL(createRequire(import.meta.url).resolve('tsx')).href;

/** Node's arguments for running the command from its source, in any folder. */
export const COMMAND = ['--conditions=runeframe-source', '--import', tsx, join(ROOT, 'cli/main.ts')];
/** Outside the repository, tsx would not find the options that the source is written for. */
export const ENV = { PATH: process.env.PATH, TSX_TSCONFIG_PATH: join(ROOT, 'tsconfig.json') };

/** A scratch folder with some files, in which the command can be run. */
export function project(files = {}) {
  const folder = scratchFile('my game');
  const path = (name) => join(folder, name);
  const read = (name) => readFileSync(path(name), 'utf8');
  const write = (name, content) => {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  };
  mkdirSync(folder);
  for (const [name, content] of Object.entries(files)) write(name, content);
  /** Saves a file with some texts replaced, each of which it must have. */
  const edit = (name, ...pairs) => {
    let text = read(name);
    for (let index = 0; index < pairs.length; index += 2) {
      if (!text.includes(pairs[index])) throw new Error(`${name} does not have ${pairs[index]}`);
      text = text.replace(pairs[index], () => pairs[index + 1]);
    }
    write(name, text);
  };
  return {
    folder,
    path,
    read,
    write,
    edit,
    run: (...args) => spawnSync(process.execPath, [...COMMAND, ...args], { cwd: folder, env: ENV, encoding: 'utf8' }),
    dev: (...args) =>
      onPty('sh', ['-c', 'cd "$0" && exec "$@"', folder, process.execPath, ...COMMAND, 'dev', ...args], {
        env: { ...ENV, HOME: folder },
      }),
  };
}
