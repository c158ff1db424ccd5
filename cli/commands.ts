import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type Given, misuse, type Subcommand } from './arguments.ts';

const INCLUDE = { value: 'PATH', repeats: true, help: 'Carry along a file or folder whose name the app computes.' };

function entryOf(command: string, { operands: [path] }: Given): string {
  if (!existsSync(path)) throw misuse(command, `There is no file "${path}". Give the program's main file.`);
  if (!statSync(path).isFile() || !/\.(m?[jt]s|[jt]sx)$/.test(path))
    throw misuse(command, `"${path}" is not a program. Give its main file, such as main.tsx.`);
  return realpathSync(path);
}

function includesOf(command: string, given: Given): readonly string[] {
  const missing = given.all('include').find((path) => !existsSync(path));
  if (missing) throw misuse(command, `--include got "${missing}", which does not exist.`);
  return given.all('include');
}

const build: Subcommand = {
  name: 'build',
  summary: 'Bundle a program, with the files that it loads.',
  operands: ['FILE'],
  options: {
    web: { help: 'Write a static site: DIR/index.html and its scripts.' },
    node: { help: 'Write one executable file: DIR/main.mjs.' },
    out: { value: 'DIR', help: 'Where to write. The default is dist.' },
    title: { value: 'TEXT', help: "The page's title. The default is the name of the program's folder." },
    include: INCLUDE,
  },
  async run(given) {
    const web = given.has('web');
    if (web === given.has('node')) throw misuse('build', 'Give exactly one of --web and --node.');
    if (!web && given.has('title')) throw misuse('build', '--title is for a page, so it needs --web.');
    const entry = entryOf('build', given);
    const out = given.one('out') ?? 'dist';
    if (existsSync(out) && !statSync(out).isDirectory())
      throw misuse('build', `--out got "${out}", which is a file. Give a folder.`);
    const title = given.one('title') ?? basename(dirname(entry));
    const includes = includesOf('build', given);
    await (await import('./build/build.ts')).build({ entry, web, out, title, includes });
  },
};

/** Each loads its code only when it runs, so that none needs what another does. */
export const COMMANDS: readonly Subcommand[] = [build];
