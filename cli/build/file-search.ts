import { readdirSync, statSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { literalPattern } from '../syntax.ts';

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
  return found.filter(isFile);
}

/** Whether there is a file at a path. */
export function isFile(path: string): boolean {
  return kindOf(path) === 'file';
}
