import { readFileSync } from 'node:fs';
import { dirname, relative, resolve, sep } from 'node:path';
import type { Plugin } from 'rolldown';
import type { FileTable } from '../file-table.ts';
import { edited, type Syntax } from '../syntax.ts';
import { filesNamedIn, LOADERS, type Loader } from './file-kinds.ts';
import { filesAt, filesMatching, isFile } from './file-search.ts';
import { type Mention, mentionsIn, relocations } from './mentions.ts';

const WORTH_READING = new RegExp(`import\\.meta\\.(url|resolve)|\\b(${Object.keys(LOADERS).join('|')})\\b`);
const CODE = /\.[cm]?[jt]sx?$/;

/** The files that a name can mean. A folder counts whole, unless the module itself lies in it. */
function filesOf({ module, name: { parts, isUrl } }: Mention): string[] {
  if (parts.join('') === '') return [];
  const folder = isUrl ? dirname(module) : resolve();
  if (parts.length > 1) return filesMatching(folder, parts);
  const path = resolve(folder, parts[0]);
  return module.startsWith(path.endsWith(sep) ? path : path + sep) ? [] : filesAt(path);
}

/** Those of them that a loader reads. Any text could be a map, so there the name must tell the ending or a folder. */
function filesFor(loader: Loader, mention: Mention): string[] {
  const { parts } = mention.name;
  const files = filesOf(mention);
  if (loader !== 'loadTileMap' || parts.length === 1) return files.filter(LOADERS[loader]);
  if (/\.\w+$/.test(parts[parts.length - 1]) && mention.reader === loader) return files;
  return /[^./]/.test(parts.join('')) ? files.filter(LOADERS[loader]) : [];
}

/** The one file that a name spells out, if it does. */
function fileOf({ module, name: { parts, isUrl } }: Mention): string | undefined {
  const path = resolve(isUrl ? dirname(module) : '', parts[0]);
  return parts.length === 1 && isFile(path) ? path : undefined;
}

/** The files that a loader is given at one place. */
function givenAt(mention: Mention): string[] {
  const { reader } = mention;
  if (reader === undefined || reader === 'other') return [];
  const file = fileOf(mention);
  return file ? [file] : filesFor(reader, mention);
}

const placeOf = ({ module, line }: Mention): string => `${relative('', module)}:${line}`;

/** Finds the files that a program loads, by reading its source. */
export class CarriedFiles {
  /** The folder that the bundle stands in for. */
  private readonly home: string;
  private readonly includes: readonly string[];
  private readonly modules = new Map<string, Mention[]>();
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
          carried.modules.set(id, mentionsIn(id, code, program));
          return relocate ? { code: edited(code, relocations(program, carried.urlOf(id))), map: null } : undefined;
        },
      },
    };
  }

  /** Their paths: what loaders are given, what was asked for, and what those files name. */
  paths(): string[] {
    const given = this.mentions().flatMap(givenAt);
    const included = this.includes.flatMap((path) => filesAt(resolve(path)));
    const paths = new Set([...given, ...[...this.likely(), ...included].filter((path) => !this.code.has(path))]);
    for (const path of paths) for (const further of filesNamedIn(path)) paths.add(further);
    return [...paths].sort();
  }

  /** The places where the build may not run as its source does. */
  warnings(): string[] {
    const carried = new Set(this.paths());
    const unknown = this.unknown().map(
      (mention) =>
        `${placeOf(mention)} loads a file that the build cannot find by its name. If it is not listed above, give it with --include.`,
    );
    const left = this.mentions().flatMap((mention) => {
      const file = mention.name.isUrl ? fileOf(mention) : undefined;
      if (!file || this.code.has(file) || (carried.has(file) && mention.reader !== 'other')) return [];
      const advice = 'Only loaders read from a build, so put it beside the build if it is needed and may be seen.';
      return [[file, `${placeOf(mention)} names ${relative('', file)}, but not for a loader. ${advice}`] as const];
    });
    return [...new Set(unknown), ...new Map(left).values()];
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

  private mentions(): Mention[] {
    return [...this.modules.values()].flat();
  }

  /** The calls of loaders for which no file is found. */
  private unknown(): Mention[] {
    return this.mentions().filter((each) => each.reader && each.reader !== 'other' && givenAt(each).length === 0);
  }

  /** Where a loader gets its name from afar: the files of its kind that the program has URLs of, and reads no other way. */
  private likely(): string[] {
    const loaders = new Set(this.unknown().map(({ reader }) => reader as Loader));
    const readBy = (reader: Mention['reader']): Mention[] => this.mentions().filter((each) => each.reader === reader);
    const others = new Set(loaders.size > 0 ? readBy('other').flatMap(filesOf) : []);
    return [...loaders]
      .flatMap((loader) => readBy(undefined).flatMap((mention) => filesFor(loader, mention)))
      .filter((path) => !others.has(path));
  }
}
