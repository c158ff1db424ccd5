import { readFileSync } from 'node:fs';
import { SourceMap } from 'node:module';
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { InputOptions, Plugin } from 'rolldown';
import { type Bundler, faultsOf, inputOptions, mainModule, OWN_ENTRY } from '../bundler.ts';
import { plain } from '../failure.ts';
import { type Edit, edited, walk } from '../syntax.ts';
import { type Fault, type Place, SCRIPT_NAME, type Update } from './program.ts';
import { rewrite } from './rewrite.ts';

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
      const edits: Edit[] = [];
      try {
        walk(this.parse(code, { lang: moduleType as 'js' }), (node) => {
          if (node.type === 'MetaProperty' && node.meta.name === 'import')
            edits.push([node.start, node.end, `(${meta})`]);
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
    filter: { id: /^(?!node:|runeframe:)[@a-z]/ },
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
  private readonly options: InputOptions;
  private readonly maps = new Map<number, string>();
  private serial = 0;

  /** `onRead` is told of each of the program's files, before it is read. */
  constructor(bundler: Bundler, entry: string, web: boolean, onRead: (path: string) => void, ...plugins: Plugin[]) {
    const reads: Plugin = {
      name: 'reads',
      load: (id) => void (isAbsolute(id) && !isInstalled(id) && onRead(id)),
    };
    this.bundler = bundler;
    const own = [...mainModule(entry), reads, ...plugins, moduleMeta, ...(web ? [] : [installedStayOutside])];
    this.options = inputOptions(entry, web, own);
  }

  async build(): Promise<Pick<Update, 'program' | 'fault'>> {
    const { build, parseAst } = this.bundler;
    try {
      const { output } = await build({
        ...this.options,
        input: 'runeframe:main',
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
      return { program: rewrite(placed, parseAst(placed), this.serial) };
    } catch (error) {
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
}
