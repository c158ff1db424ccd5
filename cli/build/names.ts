import { type Syntax, walk } from '../syntax.ts';

/** A file's name, as far as the source tells it. */
export interface Name {
  /** Its known parts. Between two of them stands something computed. */
  readonly parts: readonly string[];
  /** Whether it counts from its module. If not, it is a plain path. */
  readonly isUrl: boolean;
}

/** The arguments of the calls that are being followed, by their parameters. */
type Given = ReadonlyMap<Syntax, Value[]>;

/** An expression, or `undefined` for one that only a run could tell. */
type Value = { readonly node: Syntax; readonly given: Given } | undefined;

const UNKNOWN: Name = { parts: ['', ''], isUrl: false };
const SCOPE = /^(Program|BlockStatement|StaticBlock|SwitchStatement|CatchClause|For\w*Statement|\w*Function\w+)$/;
/** What gives the same file in another form. */
const SAME_FILE = /^(String|fileURLToPath)$/;
/** A name that takes more steps than this to follow counts as computed. That also ends a cycle. */
const MAX_STEPS = 1000;

/** The last name in `a` or `a.b`. */
export function nameOf(node: Syntax): string {
  if (node.type === 'MemberExpression') return node.computed ? '' : nameOf(node.property);
  return node.type === 'Identifier' ? node.name : '';
}

/** Whether a node is that field of `import.meta`. */
export function isMeta(node: Syntax | undefined, field: string): boolean {
  return node?.type === 'MemberExpression' && node.object.type === 'MetaProperty' && nameOf(node) === field;
}

function unescaped(part: string): string {
  try {
    return decodeURIComponent(part);
  } catch {
    return part;
  }
}

const plain = (text: string): Name[] => [{ parts: [text], isUrl: false }];

/** Each name of the first list, followed by each of the second. */
function joined(firsts: readonly Name[], seconds: readonly Name[]): Name[] {
  if (firsts.length * seconds.length > MAX_STEPS) return [UNKNOWN];
  return firsts.flatMap(({ parts, isUrl }) =>
    seconds.map((second) => ({
      parts: [...parts.slice(0, -1), `${parts.at(-1)}${second.parts[0]}`, ...second.parts.slice(1)],
      isUrl: isUrl || second.isUrl,
    })),
  );
}

/** Works out the names that the expressions of one module can give: through its constants, and functions that only return. */
export class Names {
  private readonly parents = new Map<Syntax, Syntax | undefined>();
  /** For each scope, the identifiers that declare its variables. */
  private readonly scopes = new Map<Syntax | undefined, Map<string, Syntax>>();
  private readonly assigned = new Set<string>();
  private steps = 0;

  constructor(program: Syntax) {
    walk(program, (node, parent) => void this.parents.set(node, parent));
    walk(program, (node) => {
      if (node.type === 'AssignmentExpression') this.assigned.add(nameOf(node.left));
      if (node.type === 'VariableDeclarator') this.declare(node.id, node);
      if (node.type === 'ImportSpecifier') this.declare(node.local, node);
      if (node.type === 'FunctionDeclaration' && node.id) this.declare(node.id, this.parents.get(node));
      if ('params' in node && SCOPE.test(node.type)) for (const parameter of node.params) this.declare(parameter, node);
    });
  }

  of(node: Syntax | undefined): Name[] {
    this.steps = 0;
    return this.names(node, new Map());
  }

  /** What a function is called where it comes from, or `''` if it is the module's own. */
  foreignName(callee: Syntax): string {
    const declared = this.declarationOf(callee);
    const parent = declared && this.parents.get(declared);
    if (parent?.type === 'Property') return nameOf(parent.key);
    return parent?.type === 'ImportSpecifier' ? nameOf(parent.imported) : declared ? '' : nameOf(callee);
  }

  private declare(pattern: Syntax, within: Syntax | undefined): void {
    let scope = within;
    while (scope && !SCOPE.test(scope.type)) scope = this.parents.get(scope);
    const variables = this.scopes.get(scope) ?? new Map<string, Syntax>();
    this.scopes.set(scope, variables);
    walk(pattern, (node, parent) => {
      const isDefault = parent?.type === 'AssignmentPattern' && parent.right === node;
      if (node.type === 'Identifier' && !isDefault) variables.set(node.name, node);
    });
  }

  private declarationOf(use: Syntax): Syntax | undefined {
    if (use.type !== 'Identifier') return undefined;
    for (let at: Syntax | undefined = use; at; at = this.parents.get(at)) {
      const declared = this.scopes.get(at)?.get(use.name);
      if (declared) return declared;
    }
    return undefined;
  }

  /** The expressions that a node stands for. */
  private values(node: Syntax | null | undefined, given: Given): Value[] {
    if (!node || ++this.steps > MAX_STEPS) return [undefined];
    switch (node.type) {
      case 'TSAsExpression':
      case 'TSSatisfiesExpression':
      case 'TSNonNullExpression':
      case 'ParenthesizedExpression':
        return this.values(node.expression, given);
      case 'ConditionalExpression':
        return [...this.values(node.consequent, given), ...this.values(node.alternate, given)];
      case 'LogicalExpression':
        return [...this.values(node.left, given), ...this.values(node.right, given)];
      case 'Identifier':
        return this.variable(node, given);
      case 'MemberExpression': {
        if (/^(href|pathname)$/.test(nameOf(node))) return this.values(node.object, given);
        const key = node.property.type === 'Literal' ? String(node.property.value) : nameOf(node);
        return this.values(node.object, given).flatMap((value) => this.members(value, key));
      }
      case 'CallExpression':
        if (isMeta(node.callee, 'resolve')) return [{ node, given }];
        if (SAME_FILE.test(this.foreignName(node.callee))) return this.values(node.arguments[0], given);
        return this.values(node.callee, given).flatMap((callee) => this.returned(callee, node.arguments, given));
      default:
        return [{ node, given }];
    }
  }

  private variable(use: Syntax, given: Given): Value[] {
    const declared = this.declarationOf(use);
    const parent = declared && this.parents.get(declared);
    if (!declared || !parent) return [undefined];
    if (parent.type === 'FunctionDeclaration' && parent.id === declared) return [{ node: parent, given }];
    const later = this.assigned.has(nameOf(use)) ? [undefined] : [];
    if (parent.type !== 'VariableDeclarator') return [...(given.get(declared) ?? [undefined]), ...later];
    const declaration = this.parents.get(parent) as Syntax & { kind: string };
    const loop = this.parents.get(declaration);
    if (loop?.type === 'ForOfStatement' && loop.left === declaration)
      return this.values(loop.right, given).flatMap((list) => this.members(list, ''));
    return [...this.values(parent.init, given), ...(declaration.kind === 'const' ? [] : later)];
  }

  /** What a literal list or object has under a key, or with `''` under any. */
  private members(value: Value, key: string): Value[] {
    if (!value) return [undefined];
    const { node, given } = value;
    let entries: [string, Syntax | null][] = [];
    if (node.type === 'ArrayExpression') entries = node.elements.map((element, index) => [String(index), element]);
    if (node.type === 'ObjectExpression')
      entries = node.properties.map((each) => (each.type === 'Property' ? [nameOf(each.key), each.value] : ['', null]));
    const chosen = entries.filter(([name]) => key === '' || name === key);
    return chosen.length > 0 ? chosen.flatMap(([, each]) => this.values(each, given)) : [undefined];
  }

  private returned(callee: Value, args: readonly Syntax[], outer: Given): Value[] {
    if (!callee || !('params' in callee.node && 'body' in callee.node)) return [undefined];
    const { params, body } = callee.node;
    const only = body?.type === 'BlockStatement' && body.body.length === 1 ? body.body[0] : undefined;
    const given = new Map(callee.given);
    for (const [index, parameter] of params.entries()) given.set(parameter, this.values(args[index], outer));
    return this.values(only?.type === 'ReturnStatement' ? only.argument : body, given);
  }

  private names(node: Syntax | null | undefined, given: Given): Name[] {
    return this.values(node, given).flatMap((value) => (value ? this.spelled(value.node, value.given) : UNKNOWN));
  }

  private spelled(node: Syntax, given: Given): Name[] {
    switch (node.type) {
      case 'Literal':
        return typeof node.value === 'string' ? plain(node.value) : [UNKNOWN];
      case 'TemplateLiteral':
        return node.expressions.reduce(
          (names, each, at) =>
            joined(joined(names, this.names(each, given)), plain(node.quasis[at + 1].value.cooked ?? '')),
          plain(node.quasis[0].value.cooked ?? ''),
        );
      case 'BinaryExpression':
        return node.operator === '+' ? joined(this.names(node.left, given), this.names(node.right, given)) : [UNKNOWN];
      case 'ArrayExpression':
        return node.elements.flatMap((element) => this.names(element, given));
      case 'CallExpression':
        return this.url(node.arguments[0], given);
      case 'NewExpression': {
        const [path, base] = node.arguments;
        if (nameOf(node.callee) !== 'URL') return [UNKNOWN];
        if (base === undefined) return this.names(path, given);
        if (isMeta(base, 'url')) return this.url(path, given);
        return this.names(base, given).flatMap(({ parts, isUrl }) => {
          const folder = [...parts.slice(0, -1), parts[parts.length - 1].replace(/(?<=^|\/)(?!\.\.?$)[^/]*$/, '')];
          const slash = plain(/(^|\/)\.\.?$/.test(folder[folder.length - 1]) ? '/' : '');
          return isUrl ? joined(joined([{ parts: folder, isUrl }], slash), this.url(path, given)) : UNKNOWN;
        });
      }
      default:
        return [UNKNOWN];
    }
  }

  private url(path: Syntax | undefined, given: Given): Name[] {
    return this.names(path, given).map(({ parts }) => ({ parts: parts.map(unescaped), isUrl: true }));
  }
}
