import { isBuiltin } from 'node:module';
import { relative } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { InputOptions, Plugin, RolldownError } from 'rolldown';
import { Failure } from './failure.ts';
import { fromSource, manifestIn, ownFile, packageRoot } from './own-package.ts';

/** The bundler and its parser. */
export type Bundler = typeof import('rolldown') & typeof import('rolldown/parseAst');

/** Matches the names by which the package's entries are imported. */
export const OWN_ENTRY = /^runeframe($|\/)/;

/** Loads the bundler, which a project installs only if it uses `dev` or `build`. */
export async function loadBundler(): Promise<Bundler> {
  try {
    return { ...(await import('rolldown')), ...(await import('rolldown/parseAst')) };
  } catch (error) {
    const wanted = `rolldown@${manifestIn(packageRoot).devDependencies?.rolldown}`;
    if ((error as NodeJS.ErrnoException).code === 'ERR_MODULE_NOT_FOUND')
      throw new Failure(`This command needs a bundler. Run: npm install --save-dev ${wanted}`);
    throw new Failure(`${wanted} did not load. It needs Node 20.19, 22.12 or later. ${(error as Error).message}`);
  }
}

/** Every module gets the same copy of the package: the program's, or outside any project the command's own. */
export function oneCopy(entry: string): Plugin {
  return {
    name: 'one copy',
    resolveId: {
      filter: { id: OWN_ENTRY },
      async handler(id) {
        return (await this.resolve(id, entry)) ?? this.resolve(id, ownFile('main.ts'));
      },
    },
  };
}

const noNodeModules: Plugin = {
  name: 'no Node modules',
  resolveId: {
    filter: { id: /^node:/ },
    handler(id, importer = '') {
      if (isBuiltin(id))
        throw new Failure(
          `${relative('', importer)} imports ${id}, which a web page does not have. A server builds with --node.`,
        );
    },
  },
};

/** ssh2 asks for its native addons in a `try`, and does without them. */
const noAddons: Plugin = {
  name: 'no addons',
  resolveId: {
    filter: { id: /(sshcrypto|cpufeatures)\.node$/ },
    handler: () => '\0no-addon.cjs',
  },
  load: { filter: { id: /^\0no-addon/ }, handler: () => "module.exports = {}; throw new Error('No addon');" },
};

/** `serve` imports these when it needs them, and says which one is missing. */
const optionalPeers: Plugin = {
  name: 'optional peers',
  resolveId: {
    filter: { id: /^(ssh2(\/package\.json)?|ws)$/ },
    async handler(id, importer, { kind }) {
      return kind === 'dynamic-import' ? ((await this.resolve(id, importer)) ?? false) : null;
    },
  },
};

/** In a checkout, the page that `serve` sends has yet to be built. */
const servedPage: Plugin = {
  name: 'served page',
  load: {
    filter: { id: /kits[\\/]serve[\\/]page-script\.ts$/ },
    async handler(id) {
      const script: string = await (await import(pathToFileURL(id).href)).pageScript();
      return `export const pageScript = async () => ${JSON.stringify(script)};`;
    },
  },
};

/** What every bundle of a program is made with. */
export function inputOptions(web: boolean, plugins: readonly Plugin[]): InputOptions {
  const conditionNames = [...(fromSource ? ['runeframe-source'] : []), web ? 'browser' : 'node', 'default'];
  return {
    platform: web ? 'browser' : 'node',
    resolve: { conditionNames },
    transform: { jsx: { runtime: 'automatic', importSource: 'runeframe' }, target: web ? 'es2022' : 'node20' },
    plugins: [...plugins, ...(web ? [noNodeModules] : [noAddons, optionalPeers, servedPage])],
    onLog(level, log, report) {
      // The bundler would leave such an import in, to fail on the player's machine.
      if (log.code === 'UNRESOLVED_IMPORT') report('error', log);
      else if (log.code === 'IMPORT_IS_UNDEFINED' && level === 'warn') report('error', log);
    },
  };
}

/** A plugin that serves a module from memory. */
export function virtualModule(id: string, code: () => string): Plugin {
  const filter = { id: new RegExp(`^\0?${id}$`) };
  return {
    name: id,
    resolveId: { filter, handler: () => `\0${id}` },
    load: { filter, handler: code },
  };
}

/** Plugins that serve `runeframe:main`, which runs some modules and then the program, and exports nothing. */
export function mainModule(entry: string, ...before: readonly string[]): Plugin[] {
  const imports = [...before, 'runeframe:program'].map((id) => `import '${id}';`);
  // `"sideEffects": false` in its package.json would drop the whole program.
  const handler = () => ({ id: entry, moduleSideEffects: true });
  return [
    virtualModule('runeframe:main', () => imports.join('\n')),
    { name: 'program', resolveId: { filter: { id: /^runeframe:program$/ }, handler } },
  ];
}

/** The faults that stopped a build. */
export function faultsOf(error: unknown): readonly RolldownError[] {
  return (error as { errors?: RolldownError[] }).errors ?? [error as RolldownError];
}
