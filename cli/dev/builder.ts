import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'rolldown';
import { type Bundler, faultsOf, inputOptions, OWN_ENTRY } from '../bundler.ts';
import { plain } from '../failure.ts';
import { type Edit, edited, literalPattern, walk } from '../syntax.ts';
import { type Fault, type Place, SCRIPT_NAME, type Update } from './program.ts';
import { Rewriter } from './rewrite.ts';

/** Closures of so many earlier builds can still be traced to their lines. */
const MAPS_KEPT = 30;

const isInstalled = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

function placeOf(file: string, line: number): Place {
  const place = `${relative('', file)}:${line}`;
  try {
    const numbered = readFileSync(file, 'utf8')
      .split('\n')
      .map((text, index) => plain(`${index + 1 === line ? '>' : ' '}${String(index + 1).padStart(4)} │ ${text}`));
    return { place, excerpt: numbered.slice(Math.max(0, line - 3), line + 2) };
  } catch {
    return { place };
  }
}

function faultOf(error: unknown): Fault {
  const [{ message, id, loc }] = faultsOf(error);
  const file = loc?.file ?? id;
  // The bundler's own drawing of the lines follows its first.
  const summary = plain(message)
    .split('\n')[0]
    .replace(/^\[\w+\] /, '');
  return file && loc ? { message: summary, ...placeOf(resolve(file), loc.line) } : { message: plain(message) };
}

/** Each module keeps its own `import.meta`. */
const moduleMeta: Plugin = {
  name: 'import.meta',
  transform: {
    filter: { code: 'import.meta', id: /\.m?[jt]sx?$/ },
    handler(code, id, { moduleType }) {
      const meta = JSON.stringify({ url: pathToFileURL(id).href, filename: id, dirname: dirname(id) });
      const resolver = `resolve(id) { return new URL(id, this.url).href; }`;
      const edits: Edit[] = [];
      try {
        walk(this.parse(code, { lang: moduleType as 'js' }), (node) => {
          if (node.type === 'MetaProperty' && node.meta.name === 'import')
            edits.push([node.start, node.end, `({ ...${meta}, ${resolver} })`]);
        });
      } catch {
        // The bundler reports it, with its place.
      }
      return { code: edited(code, edits), map: null };
    },
  },
};

/** Node loads installed packages itself, once: they may be native, or hold state. */
const installedStayOutside: Plugin = {
  name: 'installed packages',
  resolveId: {
    filter: { id: /^(?!node:)[@a-z]/ },
    async handler(id, importer, { kind }) {
      const found = await this.resolve(id, importer, { kind });
      const isPackage = found && isInstalled(found.id) && /\.[cm]?js$/.test(found.id) && kind !== 'require-call';
      return isPackage ? { id: pathToFileURL(found.id).href, external: true } : found;
    },
  },
};

/** Builds a program again and again, and traces errors back to its source. */
export class Builder {
  private readonly bundler: Bundler;
  private readonly entry: string;
  private readonly web: boolean;
  private readonly onRead: (path: string) => void;
  private readonly plugins: readonly Plugin[];
  private readonly rewriter: Rewriter;
  private readonly files = new Set<string>();
  private readonly maps = new Map<number, string>();
  private serial = 0;

  /** `onRead` is told of each of the program's files, before it is first read. */
  constructor(bundler: Bundler, entry: string, web: boolean, onRead: (path: string) => void, ...plugins: Plugin[]) {
    this.bundler = bundler;
    this.entry = entry;
    this.web = web;
    this.onRead = onRead;
    this.plugins = [...plugins, moduleMeta, ...(web ? [] : [installedStayOutside])];
    this.rewriter = new Rewriter(bundler.parseAst);
  }

  async build(): Promise<Pick<Update, 'program' | 'fault'>> {
    try {
      const { output } = await this.bundler.build({
        ...inputOptions(this.web, [this.newFiles(), ...this.plugins]),
        input: this.entry,
        external: OWN_ENTRY,
        treeshake: false,
        optimization: { inlineConst: false },
        write: false,
        output: {
          dir: '.',
          codeSplitting: false,
          sourcemap: 'hidden',
          sourcemapExcludeSources: true,
          comments: false,
          minify: false,
        },
      });
      const [{ code, map }] = output;
      this.maps.set(++this.serial, String(map));
      this.maps.delete(this.serial - MAPS_KEPT);
      // Only the bundler's own helper for `require` is left with it.
      const placed = code.replace(
        'createRequire(import.meta.url)',
        () => `createRequire(${JSON.stringify(resolve('_'))})`,
      );
      return { program: this.rewriter.rewrite(placed, this.serial) };
    } catch (error) {
      // The file that an import is missing may come in a folder that does not exist yet.
      for (const { id, exporter } of faultsOf(error))
        if (id && exporter?.startsWith('.')) this.onRead(resolve(dirname(id), exporter));
      return { fault: faultOf(error) };
    }
  }

  /** The first place in a stack trace that lies in the program. */
  locate(stack: string): Place {
    for (const [, serial, line, column] of stack.matchAll(new RegExp(`${SCRIPT_NAME}(\\d+):(\\d+):(\\d+)`, 'g'))) {
      const map = this.maps.get(Number(serial));
      const entry = map && new SourceMap(JSON.parse(map)).findEntry(Number(line) - 1, Number(column) - 1);
      if (!entry || !('originalSource' in entry)) continue;
      const file = resolve(entry.originalSource);
      if (!isInstalled(file)) return placeOf(file, entry.originalLine + 1);
    }
    return {};
  }

  /** Each call from the bundler's threads into a plugin costs time, so this one hears only of files that it does not know. */
  private newFiles(): Plugin {
    const known = [...this.files].map(literalPattern).join('|');
    const handler = (id: string): undefined => {
      if (!isAbsolute(id) || isInstalled(id)) return;
      this.files.add(id);
      this.onRead(id);
    };
    return { name: 'new files', load: { filter: { id: { exclude: new RegExp(`^(${known})$`) } }, handler } };
  }
}
