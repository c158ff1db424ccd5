import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, isAbsolute, join, sep } from 'node:path';
import { manifestIn } from '../own-package.ts';

/** The folder of the nearest package.json that has a name. */
function packageOf(file: string): string | undefined {
  for (let folder = dirname(file); folder !== dirname(folder); folder = dirname(folder)) {
    if (existsSync(join(folder, 'package.json')) && manifestIn(folder).name) return folder;
  }
  return undefined;
}

function noticeOf(folder: string): string {
  const { name, version, license = 'no licence named' } = manifestIn(folder);
  const texts = readdirSync(folder, { withFileTypes: true })
    .filter((file) => file.isFile() && /^(licen[cs]e|copying|notice)/i.test(file.name))
    .map((file) => readFileSync(join(folder, file.name), 'utf8').trim());
  // The MPL asks that recipients are told where to get the source.
  const source = /MPL/.test(`${license}`) ? [`Its source is the npm package ${name}@${version}.`] : [];
  return [`${name} ${version} (${license})`, ...source, ...texts].join('\n\n');
}

/** The licence notices of the packages that these modules come from, other than the program's own. */
export function noticesFor(modules: readonly string[], entry: string): string {
  const own = packageOf(entry);
  const folders = new Set(modules.filter((id) => isAbsolute(id)).map(packageOf));
  const isOthers = (folder: string): boolean =>
    folder !== own || folder.includes(`${sep}node_modules${sep}`) || manifestIn(folder).name === 'runeframe';
  const notices = [...folders].flatMap((folder) => (folder && isOthers(folder) ? [noticeOf(folder)] : []));
  return `${[...new Set(notices)].sort().join(`\n\n${'-'.repeat(80)}\n\n`)}\n`;
}
