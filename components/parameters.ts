const TOKENS = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'|`(?:\\.|[^`\\])*`|\/\/.*|\/\*[\s\S]*?\*\/|=>|,(?!\s*\))|[()[\]{}]/g;

const known = new WeakMap<object, boolean>();

function listsTwo(source: string): boolean {
  let depth = 0;
  for (const [token] of source.matchAll(TOKENS)) {
    if ('([{'.includes(token)) depth++;
    else if (')]}'.includes(token) && --depth === 0) return false;
    else if (token === '=>' && depth === 0) return false;
    else if (token === ',' && depth === 1) return true;
  }
  return false;
}

/** Whether a function has a second parameter. `length` does not count one that has a default, so its source is read too. */
export function hasSecondParameter(fn: (...parameters: never[]) => unknown): boolean {
  if (fn.length > 1) return true;
  const found = known.get(fn) ?? listsTwo(String(fn));
  known.set(fn, found);
  return found;
}
