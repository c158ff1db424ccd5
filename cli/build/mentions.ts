import { type Edit, type Syntax, walk } from '../syntax.ts';
import { LOADERS, type Loader } from './file-kinds.ts';
import { isMeta, type Name, Names, nameOf } from './names.ts';

/** A place where a module names a file. */
export interface Mention {
  readonly module: string;
  readonly line: number;
  readonly name: Name;
  /** Who is given it there: a loader, something else that reads files, or for a URL that is only made, nobody. */
  readonly reader: Loader | 'other' | undefined;
}

/** What reads a file without a loader: `node:fs`, and a page's own means. */
const OTHER_READER =
  /^((readFile|open|readdir|writeFile|appendFile)(Sync)?|createReadStream|loadEnvFile|fetch|Audio|Worker)$/;
const REMOTE = /^(https?:\/\/|data:|blob:)/i;

/** All the places where a module names files. */
export function mentionsIn(module: string, code: string, program: Syntax): Mention[] {
  const names = new Names(program);
  const mentions: Mention[] = [];
  const add = (node: Syntax, given: Syntax | undefined, reader: Mention['reader']): void => {
    const line = code.slice(0, node.start).split('\n').length;
    for (const name of names.of(given))
      if (!REMOTE.test(name.parts[0]) && (reader || name.isUrl)) mentions.push({ module, line, name, reader });
  };
  const readerOf = (callee: Syntax): Mention['reader'] => {
    const name = names.foreignName(callee);
    return Object.hasOwn(LOADERS, name) ? (name as Loader) : OTHER_READER.test(name) ? 'other' : undefined;
  };
  walk(program, (node) => {
    if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return;
    const { callee } = node;
    if (nameOf(callee) === 'URL' || isMeta(callee, 'resolve')) add(node, node, undefined);
    else if (readerOf(callee)) add(node, node.arguments[0], readerOf(callee));
    // A loader may be handed on, as in `urls.map(loadImage)`.
    for (const reader of node.arguments.map(readerOf)) {
      const list = callee.type === 'MemberExpression' && nameOf(callee) === 'map' ? callee.object : undefined;
      if (reader && reader !== 'other') add(node, list, reader);
    }
  });
  return mentions;
}

/** Edits after which the URLs that a module makes count from `place`, which is relative to the bundle. */
export function relocations(program: Syntax, place: string): Edit[] {
  const base = `new URL(${JSON.stringify(place)}, import.meta.url)`;
  const edits: Edit[] = [];
  walk(program, (node) => {
    if (node.type === 'NewExpression' && nameOf(node.callee) === 'URL' && isMeta(node.arguments[1], 'url'))
      edits.push([node.arguments[1].start, node.arguments[1].end, base]);
    if (node.type === 'CallExpression' && isMeta(node.callee, 'resolve')) {
      const resolver = `((id) => /^\\.\\.?\\//.test(id) ? new URL(id, ${base}).href : import.meta.resolve(id))`;
      edits.push([node.callee.start, node.callee.end, resolver]);
    }
  });
  return edits;
}
