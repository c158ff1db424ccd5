const TATWEEL = 0x640;
const JOINER = '\u200d';
const NON_JOINER = '\u200c';
/** Unicode lists each letter's forms in a row: alone, final, and for one that joins on both sides initial and medial. */
const FORM_BLOCKS = [
  [0xfe80, 0xfef4],
  [0xfb50, 0xfbff],
] as const;

let formsOfLetters: Map<number, number[]> | undefined;

function readForms(): Map<number, number[]> {
  const letters = new Map<number, number[]>();
  for (const [first, last] of FORM_BLOCKS) {
    for (let form = first; form <= last; form++) {
      const letter = String.fromCharCode(form).normalize('NFKC');
      if (letter.length > 1 || letter.charCodeAt(0) === form) continue;
      letters.set(letter.charCodeAt(0), [...(letters.get(letter.charCodeAt(0)) ?? []), form]);
    }
  }
  return letters;
}

/** The graphemes of a paragraph, with each Arabic letter in the form that its neighbours call for. Each keeps its cell. */
export function joined(graphemes: readonly string[]): string[] {
  formsOfLetters ??= readForms();
  const letters = formsOfLetters;
  const formsOf = (grapheme = ''): readonly number[] | undefined =>
    grapheme.charCodeAt(0) === TATWEEL ? [TATWEEL, TATWEEL, TATWEEL, TATWEEL] : letters.get(grapheme.charCodeAt(0));
  const joinsNext = (grapheme = ''): boolean => formsOf(grapheme)?.length === 4 && !grapheme.includes(NON_JOINER);
  return graphemes.map((grapheme, at) => {
    const forms = formsOf(grapheme);
    if (forms === undefined) return grapheme;
    const toLast = forms.length > 1 && (joinsNext(graphemes[at - 1]) || graphemes[at - 1]?.endsWith(JOINER));
    const toNext = joinsNext(grapheme) && ((formsOf(graphemes[at + 1])?.length ?? 0) > 1 || grapheme.endsWith(JOINER));
    const marks = grapheme.slice(1).replaceAll(JOINER, '').replaceAll(NON_JOINER, '');
    return String.fromCharCode(forms[(toLast ? 1 : 0) + (toNext ? 2 : 0)]) + marks;
  });
}
