import { spawnSync } from 'node:child_process';
import {
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, join, resolve } from 'node:path';
import { Failure, say } from './failure.ts';
import { manifestIn, ownFile, packageRoot } from './own-package.ts';

const TOOLS = ['@types/node', 'rolldown', 'tsx', 'typescript'];

/** What each template makes, what it needs besides the engine, and what it is built for. */
const TEMPLATES = {
  game: { makes: 'a game', needs: ['node-web-audio-api'], target: '--web', command: 'npm run dev' },
  tool: { makes: 'a tool', needs: [], target: '--node', command: 'npm run dev' },
  online: { makes: 'an online game', needs: ['ssh2', 'ws'], target: '--node', command: 'npm start' },
};

const TSCONFIG = {
  compilerOptions: {
    strict: true,
    target: 'es2023',
    module: 'nodenext',
    types: ['node'],
    jsx: 'react-jsx',
    jsxImportSource: 'runeframe',
    allowImportingTsExtensions: true,
    verbatimModuleSyntax: true,
    skipLibCheck: true,
    noEmit: true,
  },
};

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;

/** Packs this copy of the package in a scratch folder, and returns the tarball's path. */
function packInto(scratch: string): string {
  // The types are built last, and the tests build only the code.
  if (!existsSync(join(packageRoot, 'dist/index.d.ts')))
    throw new Failure(`This copy is not built. Run "npm run build" in ${packageRoot}, or give --from.`);
  const manifest = manifestIn(packageRoot);
  for (const name of [...(manifest.files ?? []), 'LICENSE', 'README.md']) {
    if (existsSync(join(packageRoot, name))) cpSync(join(packageRoot, name), join(scratch, name), { recursive: true });
  }
  // npm would run `prepare`, which only a checkout can.
  writeFileSync(join(scratch, 'package.json'), json({ ...manifest, scripts: undefined }));
  const shell = process.platform === 'win32';
  const { error, stderr } = spawnSync('npm', ['pack', '--loglevel=error'], { cwd: scratch, encoding: 'utf8', shell });
  const tarball = readdirSync(scratch).find((name) => name.endsWith('.tgz'));
  if (tarball) return join(scratch, tarball);
  throw new Failure(`npm could not pack this copy: ${error?.message ?? stderr.trim()}. Give a tarball with --from.`);
}

/** A tarball goes into the project, which then installs anywhere. It returns the dependency's value. */
function dependOn(from: string, project: string): string {
  if (!existsSync(from)) return from.replace(/^runeframe@/, '');
  if (statSync(from).isDirectory()) return `file:${resolve(from)}`;
  cpSync(from, join(project, 'vendor', basename(from)));
  return `file:vendor/${basename(from)}`;
}

function check(folder: string, from: string | undefined): void {
  if (existsSync(folder) && !statSync(folder).isDirectory())
    throw new Failure(`"${folder}" is a file. Give a new or empty folder.`);
  if (existsSync(folder) && readdirSync(folder).length > 0)
    throw new Failure(`"${folder}" is not empty. Give a new or empty folder.`);
  const isPath = from !== undefined && !from.includes('://') && /^[./]|\.(tgz|tar\.gz)$/.test(from);
  if (isPath && !existsSync(from)) throw new Failure(`--from got "${from}", which does not exist.`, 2);
}

/** A word as a shell takes it. */
function quoted(word: string): string {
  const safe = word.startsWith('-') ? `./${word}` : word;
  if (/^[\w./@+-]+$/.test(safe)) return safe;
  // cmd.exe knows only double quotes, which no name on Windows holds.
  return process.platform === 'win32' ? `"${safe}"` : `'${safe.replaceAll("'", "'\\''")}'`;
}

/** Gives a game a folder of its own for its saves. */
function nameSaves(file: string, name: string): void {
  writeFileSync(file, readFileSync(file, 'utf8').replace('runeframe-my-game', `runeframe-${name.slice(0, 40)}`));
}

/** Writes a new project. */
export function create(folder: string, template: keyof typeof TEMPLATES, given: string | undefined): void {
  const from = given?.replace(/^file:(?!\/\/)/, '');
  const { makes, needs, target, command } = TEMPLATES[template];
  check(folder, from);
  const scratch = mkdtempSync(join(tmpdir(), 'runeframe-'));
  try {
    const source = from ?? packInto(scratch);
    const { devDependencies = {} } = manifestIn(packageRoot);
    const versionsOf = (names: string[]) => Object.fromEntries(names.map((each) => [each, devDependencies[each]]));
    const words = basename(resolve(folder))
      .toLowerCase()
      .match(/[a-z\d]+/g);
    const name = words?.join('-').replace(/^runeframe$/, '') || template;
    mkdirSync(folder, { recursive: true });
    cpSync(ownFile(`templates/${template}`), folder, { recursive: true });
    if (template !== 'tool') nameSaves(join(folder, 'game.tsx'), name);
    const manifest = {
      name,
      version: '0.1.0',
      private: true,
      type: 'module',
      scripts: {
        start: 'tsx main.tsx',
        dev: 'runeframe dev main.tsx',
        test: `tsc && tsx --test ${template}.test.ts`,
        build: `runeframe build main.tsx ${target}`,
      },
      dependencies: { runeframe: dependOn(source, folder), ...versionsOf(needs) },
      devDependencies: versionsOf(TOOLS),
    };
    writeFileSync(join(folder, 'package.json'), json(manifest));
    writeFileSync(join(folder, 'tsconfig.json'), json(TSCONFIG));
    // npm leaves a .gitignore out of a package, so the templates cannot hold one.
    writeFileSync(join(folder, '.gitignore'), 'node_modules/\ndist/\n');
  } finally {
    rmSync(scratch, { recursive: true, force: true });
  }
  say(`Made ${makes} in ${folder}. To run it:\n\n  cd ${quoted(folder)}\n  npm install\n  ${command}`);
}
