import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname } from 'node:path';
import { type Given, misuse, type Subcommand } from './arguments.ts';
import { Failure, say } from './failure.ts';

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

const create: Subcommand = {
  name: 'create',
  summary: 'Start a project in a new or empty folder.',
  operands: ['DIR'],
  options: {
    template: { value: 'game|tool|online', help: 'What to start from. The default is game.' },
    from: { value: 'PACKAGE', help: 'The runeframe to depend on: a tarball, folder or URL. The default is this copy.' },
  },
  async run(given) {
    const template = given.one('template') ?? 'game';
    if (template !== 'game' && template !== 'tool' && template !== 'online')
      throw misuse('create', `There is no template "${template}". Use game, tool or online.`);
    (await import('./create.ts')).create(given.operands[0], template, given.one('from'));
  },
};

const dev: Subcommand = {
  name: 'dev',
  summary: 'Run a program, and reload it on each save with its world kept. F5 restarts it.',
  operands: ['FILE'],
  takesRest: true,
  options: {
    web: { help: 'Run it in a page, served on loopback.' },
    port: { value: 'NUMBER', help: 'The port for --web. The default is 4200, or any free one.' },
    include: INCLUDE,
  },
  async run(given) {
    const entry = entryOf('dev', given);
    if (!given.has('web')) {
      const stray = ['port', 'include'].find((option) => given.has(option));
      if (stray) throw misuse('dev', `--${stray} is for a page, so it needs --web.`);
      return (await import('./dev/in-terminal.ts')).devInTerminal(entry, given.rest);
    }
    if (given.rest.length > 0) throw misuse('dev', 'A page takes no arguments. Leave out what follows --.');
    const port = given.one('port');
    if (port !== undefined && !(/^\d+$/.test(port) && Number(port) <= 65_535))
      throw misuse('dev', `--port got "${port}". Give a number from 0 to 65535.`);
    const includes = includesOf('dev', given);
    await (await import('./dev/in-page.ts')).devInPage(entry, port === undefined ? port : Number(port), includes);
  },
};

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

const compare: Subcommand = {
  name: 'compare',
  summary: 'Compare two traces of the profiler, and fail if the second is slower.',
  operands: ['BEFORE', 'AFTER'],
  options: {
    tolerance: { value: 'PERCENT', help: 'By how much a span may be slower without counting. The default is 25.' },
  },
  async run(given) {
    const percent = given.one('tolerance');
    if (percent !== undefined && !/^\d+(\.\d+)?$/.test(percent))
      throw misuse('compare', `--tolerance got "${percent}". Give a number from 0.`);
    const [before, after] = given.operands;
    const { compareTraces } = await import('runeframe/devtools');
    try {
      const { slower, text } = compareTraces(
        before,
        after,
        percent === undefined ? {} : { tolerance: Number(percent) },
      );
      say(text.trimEnd());
      if (slower.length > 0) process.exitCode = 1;
    } catch (error) {
      throw new Failure((error as Error).message, 2);
    }
  },
};

/** Each loads its code only when it runs, so that none needs what another does. */
export const COMMANDS: readonly Subcommand[] = [create, dev, build, compare];
