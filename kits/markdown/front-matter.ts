const MAX_LENGTH = 65_536;
const KEY = /^["']?[\w$@-][^:\n]*:(\s|$)/;
/** A line of YAML that is no key: blank, indented, a comment or an item. */
const OTHER = /^($|\s|#|-( |$)|[\]}])/;

/** How long the block of YAML at the start of a text is: 0 if there is none, and `undefined` until more text tells. */
export function frontMatterLength(text: string): number | undefined {
  const start = /^---[ \t]*\n/.exec(text)?.[0];
  if (start === undefined) return 0;
  let hasKey = false;
  for (let at = start.length; at < MAX_LENGTH; ) {
    const end = text.indexOf('\n', at);
    const line = text.slice(at, end < 0 ? undefined : end);
    if (/^(---|\.\.\.)[ \t]*$/.test(line)) return !hasKey ? 0 : end < 0 ? text.length : end + 1;
    if (end < 0) return undefined;
    if (KEY.test(line)) hasKey = true;
    else if (!OTHER.test(line) || (line === '' && at === start.length)) return 0;
    at = end + 1;
  }
  return 0;
}
