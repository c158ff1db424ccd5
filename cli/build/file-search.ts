import { readdirSync, readFileSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { literalPattern } from '../syntax.ts';

/** The formats that name further files: Tiled's, LDtk's and Aseprite's. */
const REFERRING = /\.(tmx|tsx|tx|xml|tmj|tsj|tj|json|ldtk|ldtkl)$/i;
const XML_REFERENCE = /\b(?:source|template)\s*=\s*(["'])(.*?)\1/g;
const JSON_REFERENCE = /"(?:source|template|image|relPath|externalRelPath)"\s*:\s*("(?:[^"\\]|\\.)*")/g;
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };

function kindOf(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}

/** What a folder holds, less what nobody means to publish. */
function namesIn(folder: string): string[] {
  if (kindOf(folder) !== 'folder') return [];
  return readdirSync(folder).filter((name) => !name.startsWith('.') && name !== 'node_modules');
}

/** A file, or the files under a folder. */
export function filesAt(path: string): string[] {
  return kindOf(path) === 'file' ? [path] : namesIn(path).flatMap((name) => filesAt(join(path, name)));
}

/** The files that a path can name, if anything but a slash may stand between its parts. */
export function filesMatching(folder: string, parts: readonly string[]): string[] {
  const pattern = parts.join('\0');
  let found = [pattern.startsWith('/') ? resolve('/') : folder];
  for (const segment of pattern.split('/')) {
    const literals = segment.split('\0').map(literalPattern);
    const matcher = new RegExp(`^${literals.join('.*')}$`, 's');
    const names = (at: string): string[] =>
      literals.length === 1 ? [segment] : namesIn(at).filter((name) => matcher.test(name));
    found = found.flatMap((at) => names(at).map((name) => join(at, name)));
  }
  return found.filter((path) => kindOf(path) === 'file');
}

/** The files that a map or a sprite sheet names. */
export function filesNamedIn(file: string): string[] {
  if (!REFERRING.test(file)) return [];
  const text = readFileSync(file, 'utf8');
  const decodeXml = (value: string): string => value.replace(/&(\w+);/g, (all, name) => ENTITIES[name] ?? all);
  const decodeJson = (value: string): string => {
    try {
      return JSON.parse(value);
    } catch {
      return '';
    }
  };
  const names = text.trimStart().startsWith('<')
    ? [...text.matchAll(XML_REFERENCE)].map((match) => decodeXml(match[2]))
    : [...text.matchAll(JSON_REFERENCE)].map((match) => decodeJson(match[1]));
  return names
    .map((name) => resolve(dirname(file), name.replaceAll('\\', '/')))
    .filter((path) => kindOf(path) === 'file');
}
