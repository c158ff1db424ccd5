import type { ESTree } from 'rolldown/utils';
import { type Edit, edited, type Syntax, walk } from '../syntax.ts';
import { HOT, type Program } from './program.ts';

const quote = JSON.stringify;

function namesIn(pattern: Syntax | null): string[] {
  switch (pattern?.type) {
    case 'Identifier':
      return [pattern.name];
    case 'ArrayPattern':
      return pattern.elements.flatMap(namesIn);
    case 'ObjectPattern':
      return pattern.properties.flatMap((part) => namesIn(part.type === 'Property' ? part.value : part));
    case 'AssignmentPattern':
      return namesIn(pattern.left);
    case 'RestElement':
      return namesIn(pattern.argument);
    default:
      return [];
  }
}

function importing({ source, specifiers }: ESTree.ImportDeclaration): string {
  const load = (names: readonly string[]): string => `await ${HOT}.load(${quote(source.value)}, ${quote(names)})`;
  const pairs = specifiers.flatMap((each) => {
    if (each.type === 'ImportNamespaceSpecifier') return [];
    if (each.type === 'ImportDefaultSpecifier') return [['default', each.local.name]];
    return [[each.imported.type === 'Identifier' ? each.imported.name : each.imported.value, each.local.name]];
  });
  const namespace = specifiers.find(({ type }) => type === 'ImportNamespaceSpecifier');
  const targets = pairs.map(([imported, local]) => `${quote(imported)}: ${local}`).join(', ');
  return `;({ ${targets} } = ${namespace ? `${namespace.local.name} = ` : ''}${load(pairs.map(([name]) => name))});`;
}

/**
 * Turns a bundle's top-level declarations into assignments. Its names can then live in a scope that outlasts it, where
 * a closure from before a reload finds the functions and constants from after.
 */
export function rewrite(code: string, tree: ESTree.Program, serial: number): Program {
  const edits: Edit[] = [];
  const names: string[] = [];
  const stateless: string[] = [];
  const hoisted: string[] = [];
  const around = ({ start, end }: Syntax, before: string, after: string): void =>
    void edits.push([start, start, before], [end, end, after]);

  const declare = ({ kind, start, declarations }: ESTree.VariableDeclaration): void => {
    edits.push([start, declarations[0].start, ';(']);
    for (const { id, init } of declarations) {
      names.push(...namesIn(id));
      if (id.type !== 'Identifier') continue;
      if (init === null && kind !== 'var') edits.push([id.end, id.end, ' = undefined']);
      if (init?.type === 'ClassExpression') around(init, `${HOT}.class(${quote(id.name)}, `, ')');
      else if (kind === 'const' && init?.type.endsWith('FunctionExpression'))
        around(init, `${HOT}.function(${quote(id.name)}, `, ')');
      else continue;
      stateless.push(id.name);
    }
    const { end } = declarations[declarations.length - 1];
    edits.push([end, end, ')']);
  };

  for (const node of tree.body) {
    if (node.type === 'ImportDeclaration') {
      stateless.push(...node.specifiers.map(({ local }) => local.name));
      edits.push([node.start, node.end, importing(node)]);
    } else if (node.type === 'ExportNamedDeclaration') {
      edits.push([node.start, node.end, '']);
    } else if (node.type === 'VariableDeclaration' && !node.kind.endsWith('using')) {
      declare(node);
    } else if (node.type === 'FunctionDeclaration' && node.id) {
      const { name, end } = node.id;
      stateless.push(name);
      hoisted.push(`${name} = ${HOT}.function(${quote(name)}, ${name}$hot);`);
      edits.push([end, end, '$hot']);
    } else if (node.type === 'ClassDeclaration' && node.id) {
      stateless.push(node.id.name);
      around(node, `;${node.id.name} = ${HOT}.class(${quote(node.id.name)}, `, ');');
    }
  }
  if (code.includes('import(')) {
    walk(tree, ({ type, start }) => {
      if (type === 'ImportExpression') edits.push([start, start + 'import'.length, `${HOT}.load`]);
    });
  }
  const body = hoisted.join('') + edited(code.replace(/^#!/, '//'), edits);
  return { serial, code: body, names: [...new Set([...names, ...stateless])], stateless };
}
