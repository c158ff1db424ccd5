import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Plugin } from 'rolldown';
import type { FileTable } from '../file-table.ts';
import { type Edit, edited, type Syntax, walk } from '../syntax.ts';
import { filesAt, filesMatching, filesNamedIn } from './file-search.ts';

const LOADER = /^load(TileMap|Image|Aseprite|RexPaint|Tiled|Ldtk)$/;
const WORTH_READING = /import\.meta\.url|\bload(TileMap|Image|Aseprite|RexPaint|Tiled|Ldtk)\b/;
const CODE = /\.[cm]?[jt]sx?$/;

/** Whether a node is `import.meta.url`. */
function isModuleUrl(node: Syntax | undefined): boolean {
  return node?.type === 'MemberExpression' && node.object.type === 'MetaProperty' && nameOf(node) === 'url';
}

function nameOf(node: Syntax): string {
  if (node.type === 'MemberExpression') return nameOf(node.property);
  return node.type === 'Identifier' ? node.name : '';
}

/** The known parts of each string that an expression can give. Between two parts stands something computed. */
function spellings(node: Syntax | null | undefined, constants: ReadonlyMap<string, Syntax>): string[][] {
  const within = (inner: Syntax | null): string[][] => spellings(inner, constants);
  switch (node?.type) {
    case 'Literal':
      return typeof node.value === 'string' ? [[node.value]] : [];
    case 'TemplateLiteral':
      return [node.quasis.map(({ value }) => value.cooked ?? '')];
    case 'ArrayExpression':
      return node.elements.flatMap(within);
    case 'ConditionalExpression':
      return [...within(node.consequent), ...within(node.alternate)];
    case 'TSAsExpression':
      return within(node.expression);
    case 'BinaryExpression': {
      const [left, right] = [node.left, node.right].map((side) => within(side)[0] ?? ['', '']);
      return [[...left.slice(0, -1), `${left.at(-1)}${right[0]}`, ...right.slice(1)]];
    }
    case 'Identifier':
      return spellings(constants.get(node.name), new Map());
    default:
      return [];
  }
}

function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

interface Found {
  readonly files: string[];
  /** The calls of loaders, by line, and whether each has a path that is known. */
  readonly calls: { readonly line: number; readonly known: boolean }[];
  usesLoaders: boolean;
}

/** Finds the files that a program loads, by reading its source. */
export class CarriedFiles {
  /** The folder that the bundle stands in for. */
  private readonly home: string;
  private readonly includes: readonly string[];
  private readonly modules = new Map<string, Found>();
  private readonly code = new Set<string>();

  constructor(entry: string, includes: readonly string[]) {
    this.home = dirname(entry);
    this.includes = includes;
  }

  /** With `relocate`, the URLs that each module makes keep their place relative to the bundle. */
  plugin(relocate: boolean): Plugin {
    const carried = this;
    return {
      name: 'carried files',
      buildStart: () => this.modules.clear(),
      buildEnd() {
        for (const id of this.getModuleIds()) carried.code.add(id);
      },
      transform: {
        filter: { id: CODE, code: WORTH_READING },
        handler(code, id, { moduleType }) {
          let program: Syntax;
          try {
            program = this.parse(code, { lang: moduleType as 'js' });
          } catch {
            // The bundler reports it, with its place.
            return undefined;
          }
          const edits = carried.read(id, code, program);
          return relocate ? { code: edited(code, edits), map: null } : undefined;
        },
      },
    };
  }

  /** Their paths. A program that imports no loader carries only what was asked for. */
  paths(): string[] {
    const modules = [...this.modules.values()];
    const named = modules.some(({ usesLoaders }) => usesLoaders) ? modules.flatMap(({ files }) => files) : [];
    const included = this.includes.flatMap((path) => filesAt(resolve(path)));
    const paths = new Set([...named, ...included].filter((path) => !this.code.has(path)));
    for (const path of paths) for (const further of filesNamedIn(path)) paths.add(further);
    return [...paths].sort();
  }

  /** The places where a loader is called for which no file was found. */
  doubts(): string[] {
    if (this.includes.length > 0) return [];
    return [...this.modules].flatMap(([id, { files, calls }]) =>
      calls.filter(({ known }) => !known && files.length === 0).map(({ line }) => `${relative('', id)}:${line}`),
    );
  }

  table(): FileTable {
    const entries = this.paths().map((path) => [this.urlOf(path), readFileSync(path).toString('base64')]);
    return { workingFolder: `${this.urlOf(resolve())}/`, files: Object.fromEntries(entries) };
  }

  /** A path as a URL relative to the bundle. */
  private urlOf(path: string): string {
    const escaped = (name: string): string => (name === '..' ? name : encodeURIComponent(name));
    return relative(this.home, path).split(sep).map(escaped).join('/') || '.';
  }

  private read(id: string, code: string, program: Syntax): Edit[] {
    const found: Found = { files: [], calls: [], usesLoaders: false };
    const edits: Edit[] = [];
    const constants = new Map<string, Syntax>();
    const loaders = new Set<string>();
    walk(program, (node) => {
      if (node.type === 'VariableDeclarator' && node.init) constants.set(nameOf(node.id), node.init);
      if (node.type === 'ImportSpecifier' && LOADER.test(nameOf(node.imported))) loaders.add(node.local.name);
    });
    walk(program, (node) => {
      if (node.type === 'NewExpression' && nameOf(node.callee) === 'URL' && isModuleUrl(node.arguments[1])) {
        const { start, end } = node.arguments[1];
        for (const parts of spellings(node.arguments[0], constants)) found.files.push(...this.beside(id, parts));
        edits.push([start, end, `new URL(${JSON.stringify(this.urlOf(id))}, import.meta.url)`]);
      }
      if (node.type !== 'CallExpression') return;
      const name = nameOf(node.callee);
      if (!(node.callee.type === 'Identifier' ? loaders.has(name) : LOADER.test(name))) return;
      const paths = spellings(node.arguments[0], constants).filter((parts) => parts.join('') !== '');
      const files = paths.flatMap((parts) => filesMatching(resolve(), parts));
      found.files.push(...files);
      found.calls.push({ line: code.slice(0, node.start).split('\n').length, known: files.length > 0 });
    });
    found.usesLoaders = loaders.size > 0 || found.calls.length > 0;
    this.modules.set(id, found);
    return edits;
  }

  /** The files that a URL relative to a module names. A folder counts whole, unless the module itself lies in it. */
  private beside(id: string, parts: readonly string[]): string[] {
    if (parts.join('') === '') return [];
    if (parts.length > 1) return filesMatching(dirname(id), parts.map(unescaped));
    const path = resolve(dirname(id), unescaped(parts[0]));
    const holdsModule = pathToFileURL(id).href.startsWith(pathToFileURL(path + sep).href);
    return holdsModule ? [] : filesAt(path);
  }
}
