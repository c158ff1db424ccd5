// Writes docs/api.md from the declarations in dist/. With --check, it fails if that would change the file.
// It always fails if a released export is gone.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { entries, root } from './setup.mjs';

const { imports } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const DECLARATION =
  /^(?:export )?(?:declare )?(?:abstract )?(?:const|function|class|interface|type|enum|namespace) (\w+)/;

const files = new Map();

/** A declaration file's statements by name, and where each name that it imports or re-exports comes from. */
function read(path) {
  if (files.has(path)) return files.get(path);
  const file = { declared: new Map(), linked: new Map(), exported: [] };
  files.set(path, file);
  const resolve = (specifier) =>
    imports[specifier]
      ? join(root, imports[specifier].types)
      : join(dirname(path), specifier.replace(/\.[jt]s$/, '.d.ts'));
  // tsc starts each statement, and the comment before it, in the first column.
  let comment = '';
  for (const statement of readFileSync(path, 'utf8')
    .trimEnd()
    .split(/\n(?=[a-z/])/)) {
    const link = /^(import|export) (?:type )?\{([^}]*)\} from '([.#][^']+)'/.exec(statement);
    const all = /^export \* from '([^']+)'/.exec(statement)?.[1];
    for (const each of all ? read(resolve(all)).exported : []) {
      file.linked.set(each, resolve(all));
      file.exported.push(each);
    }
    const name = DECLARATION.exec(statement)?.[1];
    for (const each of link?.[2].split(',') ?? []) {
      const linkedName = each.replace('type ', '').trim();
      if (linkedName) file.linked.set(linkedName, resolve(link[3]));
      if (linkedName && link[1] === 'export') file.exported.push(linkedName);
    }
    for (const [, specifier, inline] of statement.matchAll(/import\("(\.[^"]+)"\)\.(\w+)/g))
      file.linked.set(inline, resolve(specifier));
    if (name) file.declared.set(name, [...(file.declared.get(name) ?? []), { comment, code: statement }]);
    comment = statement.startsWith('/**') ? statement : '';
  }
  return file;
}

function find(path, name) {
  const { declared, linked } = read(path);
  if (declared.has(name)) return { path, name, parts: declared.get(name) };
  return linked.has(name) ? find(linked.get(name), name) : undefined;
}

function describe({ name, parts }, isExport) {
  const prose = parts
    .map(({ comment }) =>
      comment
        .replace(/^\/\*\*|\*\/$/g, '')
        .replace(/^ \* ?/gm, '')
        .trim(),
    )
    .filter(Boolean);
  if (prose.length === 0 && isExport) throw new Error(`${name} has no doc comment.`);
  const code = parts.map((part) =>
    part.code
      .replace(/^(export )?(declare )?/, '')
      .replace(/^( *\/\*\*.*\*\/\n)? *private .*\n/gm, '')
      .replace(/import\("[^"]+"\)\./g, '')
      .replace(/^( {4})+/gm, (indent) => indent.slice(indent.length / 2)),
  );
  return [`### \`${name}\``, ...prose, `\`\`\`ts\n${code.join('\n')}\n\`\`\``].join('\n\n');
}

const byName = (a, b) => a.name.localeCompare(b.name, 'en');
const listed = new Map();
const released = JSON.parse(readFileSync(join(root, 'test/fixtures/released-exports.json'), 'utf8'));
const present = new Set();
const sections = entries().map(({ specifier, types }) => {
  const path = join(root, types);
  const found = read(path)
    .exported.map((name) => find(path, name))
    .sort(byName);
  for (const item of found) listed.set(item.parts, item);
  for (const { name } of found) present.add(`${name} of ${specifier}`);
  return `## \`${specifier}\`\n\n${found.map((item) => describe(item, true)).join('\n\n')}`;
});
const gone = Object.entries(released)
  .flatMap(([specifier, names]) => names.map((name) => `${name} of ${specifier}`))
  .filter((each) => !present.has(each));
if (gone.length > 0) {
  console.error(`Released exports are gone: ${gone.join(', ')}. Programs use them, so export them again.`);
  process.exit(1);
}
const exported = listed.size;
for (const { path, parts } of listed.values()) {
  const code = parts.map((part) => part.code.replace(/\/\*\*[\s\S]*?\*\//g, '')).join();
  for (const [word] of code.matchAll(/\b[A-Z]\w+/g)) {
    const used = find(path, word);
    if (used) listed.set(used.parts, used);
  }
}
const supporting = [...listed.values()].slice(exported).sort(byName);

const page = `# API reference

Every export, generated from the doc comments by \`npm run api\`. CI fails when this page is out of date, so a change to the API shows in review.

${sections.join('\n\n')}

## Supporting types

The exports are written in terms of these. They cannot be imported.

${supporting.map((item) => describe(item, false)).join('\n\n')}
`;
const target = join(root, 'docs/api.md');
if (!process.argv.includes('--check')) writeFileSync(target, page);
else if (readFileSync(target, 'utf8') !== page) {
  console.error('The public API differs from docs/api.md. Run "npm run api" and review the difference.');
  process.exit(1);
}
