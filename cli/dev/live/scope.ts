import { HOT, type Program, SCRIPT_NAME } from '../program.ts';
import type { Made, Setup } from './setup.ts';
import { hasPrivateFields } from './snapshot.ts';
import { type Callable, stable, stubFor } from './stable.ts';

type Evaluate = (code: string) => unknown;
type Class = { readonly prototype: object };
type Load = (id: string) => Promise<Record<string, unknown>>;

/** The source of a function that evaluates code in the scope where it stands. */
const EVALUATOR = `(${HOT}Code) => eval(${HOT}Code)`;

/** The bundler has merged the imports, so the error points at the first use of the name. */
function missingExport(id: string, name: string, code: string, serial: number): Error {
  const error = new SyntaxError(`${id} has no export named "${name}".`);
  const columns = code.split('\n').map((line) => (line.includes(`${HOT}.load(`) ? -1 : line.indexOf(name)));
  const line = columns.findIndex((column) => column >= 0);
  return Object.assign(error, { stack: `at ${SCRIPT_NAME}${serial}:${line + 1}:${columns[line] + 1}` });
}

/**
 * The top-level names of a program, which all of its builds share. A timer or a handler from before a reload therefore
 * calls the functions, and reads the variables, from after it.
 */
export class Scope {
  private evaluate: Evaluate;
  private readonly setup: Setup;
  private readonly declared = new Set<string>();
  private readonly stubs = new Map<string, Callable>();
  private readonly classes = new Map<string, Class[]>();
  private made = new Map<string, Made>();
  /** The values from before the setup began to run again. */
  private played = new Map<string, unknown>();

  /** `globals` hide those of the same names from the program. */
  constructor(setup: Setup, globals: Readonly<Record<string, unknown>>) {
    const create = new Function(...Object.keys(globals), `'use strict'; return ${EVALUATOR}`);
    this.evaluate = create(...Object.values(globals));
    this.setup = setup;
  }

  /** Runs a program to its end. */
  async run({ code, names, serial }: Program, load: Load): Promise<void> {
    this.played = this.read([...this.declared]);
    const fresh = names.filter((name) => !this.declared.has(name));
    if (fresh.length > 0) this.evaluate = this.evaluate(`let ${fresh.join()}; ${EVALUATOR}`) as Evaluate;
    for (const name of fresh) this.declared.add(name);
    // What the edit took out stays for old closures, but is never initialised for the new code.
    const gone = [...this.declared].filter((name) => !names.includes(name) && !(name in globalThis));
    const hidden = gone.map((name) => `let ${name};`).join('');
    const script = `(async function (${HOT}) {${code}\nreturn;${hidden}})\n//# sourceURL=${SCRIPT_NAME}${serial}`;
    await (this.evaluate(script) as (hot: object) => Promise<void>)({
      function: (name: string, fn: Callable) => this.function(name, fn),
      class: (name: string, made: Class) => this.class(name, made),
      async load(id: string, imported: unknown) {
        const module = await load(String(id));
        const missing = Array.isArray(imported) && imported.find((name) => !(name in module));
        if (missing) throw missingExport(id, missing, code, serial);
        return module;
      },
    });
  }

  /** Gives each variable whose first value the edit left alone the value that it had come to have. */
  commit({ names, stateless }: Program): void {
    const { setup, made, played } = this;
    const values = this.read(names.filter((name) => !stateless.includes(name)));
    this.made = new Map([...values].map(([name, value]) => [name, setup.renew(made.get(name), value)]));
    if (!setup.again) return;
    const seen = new Set();
    for (const [name, value] of values) {
      const stays = this.made.get(name) === made.get(name);
      values.set(name, stays ? played.get(name) : setup.withKept(value, seen));
    }
    this.write(values);
    this.played = new Map();
  }

  /** Undoes a setup that failed. */
  rollBack(): void {
    this.write(this.played);
  }

  private read(names: readonly string[]): Map<string, unknown> {
    const values = this.evaluate(`[${names.join()}]`) as unknown[];
    return new Map(names.map((name, index) => [name, values[index]]));
  }

  private write(values: ReadonlyMap<string, unknown>): void {
    const assign = this.evaluate(`(${HOT}) => { [${[...values.keys()].join()}] = ${HOT}; }`);
    (assign as (list: unknown[]) => void)([...values.values()]);
  }

  private function(name: string, fn: Callable): Callable {
    const stub = stubFor(
      fn.name === '' ? Object.defineProperty(fn, 'name', { value: name }) : fn,
      this.stubs.get(name),
    );
    this.stubs.set(name, stub);
    return stub;
  }

  /** Keeps a class that is as it was. The instances of one that was edited get its new methods. */
  private class(name: string, made: Class): Class {
    const earlier = this.classes.get(name) ?? [];
    const last = earlier.at(-1);
    const same = String(last) === String(made) && Object.getPrototypeOf(last) === Object.getPrototypeOf(made);
    if (last && same) return Object.assign(last, made);
    if (last && hasPrivateFields(last)) this.setup.restart(`the class ${name}, which has private fields, was edited`);
    for (const { prototype } of earlier) {
      for (const key of Reflect.ownKeys(prototype)) Reflect.deleteProperty(prototype, key);
      Object.setPrototypeOf(prototype, made.prototype);
    }
    this.classes.set(name, [...earlier, made]);
    return stable(made);
  }
}
