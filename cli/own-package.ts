import { readFileSync } from 'node:fs';
import { dirname, extname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

/** What the command reads of a package.json. */
export interface Manifest {
  readonly name?: string;
  readonly version?: string;
  readonly license?: string;
  readonly files?: readonly string[];
  readonly exports?: Readonly<Record<string, unknown>>;
  readonly devDependencies?: Readonly<Record<string, string>>;
}

/** The package.json in a folder. */
export function manifestIn(folder: string): Manifest {
  return JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
}

const here = fileURLToPath(import.meta.url);

/** Whether the command runs from a checkout's TypeScript, and so must bundle the package from there too. */
export const fromSource = extname(here) === '.ts';

/** The folder of this copy of runeframe. */
export const packageRoot = join(dirname(here), fromSource ? '..' : '../..');

/** The path of a file or folder of the command. */
export function ownFile(path: string): string {
  return join(dirname(here), fromSource ? path : path.replace(/\.ts$/, '.js'));
}
