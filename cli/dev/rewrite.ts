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

interface Part {
  readonly code: string;
  /** What must come before all the code. */
  readonly hoisted: readonly string[];
  readonly names: readonly string[];
  readonly stateless: readonly string[];
}

function rewritePart(code: string, tree: ESTree.Program): Part {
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
    } else if (node.type.startsWith('Export')) {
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
  return { code: edited(code.replace(/^#!/, '//'), edits), hoisted, names, stateless };
}

/**
 * Turns a bundle's top-level declarations into assignments. Its names can then live in a scope that outlasts it, where
 * a closure from before a reload finds the functions and constants from after.
 */
export class Rewriter {
  private readonly parse: (code: string) => ESTree.Program;
  /** Each module of the last bundle, by its code. Most saves change only one. */
  private parts = new Map<string, Part>();

  constructor(parse: (code: string) => ESTree.Program) {
    this.parse = parse;
  }

  rewrite(bundle: string, serial: number): Program {
    let parts: Part[];
    try {
      parts = this.partsOf(bundle.split(/^(?=\/\/#region )/m));
    } catch {
      // What looked like the start of a module lay inside a string.
      parts = this.partsOf([bundle]);
    }
    const stateless = parts.flatMap((part) => part.stateless);
    const names = [...new Set([...parts.flatMap((part) => part.names), ...stateless])];
    const code = [...parts.flatMap((part) => part.hoisted), ...parts.map((part) => part.code)].join('');
    return { serial, code, names, stateless };
  }

  private partsOf(texts: readonly string[]): Part[] {
    const parts = texts.map((text) => this.parts.get(text) ?? rewritePart(text, this.parse(text)));
    this.parts = new Map(texts.map((text, index) => [text, parts[index]]));
    return parts;
  }
}
