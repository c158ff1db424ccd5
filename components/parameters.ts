const TOKENS =
  /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[\s\S]*?\*\/|=>|\.\.\.|,(?!\s*\))|[()[\]{}]/g;

/** A wrapper in the old style, as compilers still write them. */
const PASSES_ARGUMENTS = /^function[^(]*\(\)[\s\S]*(\.\.\.|\.apply\([^()]*)arguments\b/;

const known = new WeakMap<object, boolean>();

function listsTwo(source: string, countsRest: boolean): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(TOKENS)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && --depth === 0) return false;
    else if (token === '=>' && depth === 0) return false;
    else if (depth === 1 && (token === ',' || (token === '...' && countsRest))) return true;
  }
  return false;
}

/** Whether a function has a second parameter. `length` counts neither a rest nor one with a default, so its source is read too. */
export function hasSecondParameter(fn: (...parameters: never[]) => unknown): boolean {
  if (fn.length > 1) return true;
  // A spy's source is a bare rest, and its `length` is that of what it wraps.
  const isOpen = fn.length === 0;
  const found = known.get(fn) ?? (listsTwo(String(fn), isOpen) || (isOpen && PASSES_ARGUMENTS.test(String(fn))));
  known.set(fn, found);
  return found;
}
