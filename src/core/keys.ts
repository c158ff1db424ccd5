import type { KeyInput, Modifiers } from './events.ts';
import { graphemes } from './graphemes.ts';
import { show } from './show.ts';

/** The codes of the keys that are not named by their character. `f1` to `f35` are codes too. */
export const NAMED_KEYS: ReadonlySet<string> = new Set(
  `space enter escape tab backspace up down left right home end pageup pagedown insert delete begin menu
   printscreen pause`.split(/\s+/),
);

const MODIFIER_NAMES = new Map<string, keyof Modifiers>([
  ['shift', 'shift'],
  ['ctrl', 'control'],
  ['control', 'control'],
  ['alt', 'alt'],
  ['super', 'super'],
  ['hyper', 'hyper'],
  ['meta', 'meta'],
]);

const MAX_CACHED_CHORDS = 512;
const parsed = new Map<string, KeyInput>();

/** Whether `code` names a key. */
export function isKeyCode(code: string): boolean {
  if (NAMED_KEYS.has(code) || /^f([1-9]|[12]\d|3[0-5])$/.test(code)) return true;
  return code !== ' ' && code === code.toLowerCase() && (code.length === 1 || graphemes(code).length === 1);
}

/** The press that a chord such as `'ctrl+d'`, `'A'` or `'+'` stands for. */
export function parseChord(chord: string): KeyInput {
  let key = parsed.get(chord);
  if (key === undefined) {
    if (parsed.size >= MAX_CACHED_CHORDS) parsed.clear();
    key = readChord(chord);
    parsed.set(chord, key);
  }
  return key;
}

function readChord(chord: string): KeyInput {
  const names = chord.split(/\+(?=.)/);
  const name = names.pop() ?? '';
  const code = name === ' ' ? 'space' : name.toLowerCase();
  const held = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };
  for (const modifierName of names) {
    const modifier = MODIFIER_NAMES.get(modifierName.toLowerCase());
    if (!modifier) {
      throw new Error(`The key ${show(chord)} has an unknown modifier. Use ctrl, shift, alt, super, hyper or meta.`);
    }
    held[modifier] = true;
  }
  if (!isKeyCode(code)) {
    throw new Error(
      `${show(chord)} is not a key. Use one character, f1 to f35, or one of: ${[...NAMED_KEYS].join(', ')}.`,
    );
  }
  const typed = code === 'space' ? ' ' : graphemes(code).length === 1 ? name : '';
  // A capital alone means Shift. After a modifier, as in 'Ctrl+C', it is only a spelling.
  if (names.length === 0 && typed === name && name !== name.toLowerCase()) held.shift = true;
  const char = isShortcut(held) ? '' : held.shift ? typed.toUpperCase() : typed;
  return { type: 'key', code, char, action: 'press', ...held };
}

function isShortcut(held: Modifiers): boolean {
  return held.control || held.alt || held.super || held.hyper || held.meta;
}

/** Whether a key event is the given chord, such as `'ctrl+d'`, `'shift+tab'` or `'?'`. */
export function isKey(key: KeyInput, chord: string): boolean {
  const want = parseChord(chord);
  const sameModifiers =
    key.control === want.control &&
    key.alt === want.alt &&
    key.super === want.super &&
    key.hyper === want.hyper &&
    key.meta === want.meta;
  if (!sameModifiers) return false;
  if (key.code === want.code && key.shift === want.shift) return true;
  // Which key types a character depends on the layout and on Caps Lock, so a character also matches by what was typed.
  const isCharacter = want.char !== '' && want.code !== 'space' && want.shift === (want.char !== want.code);
  return isCharacter && key.char === want.char;
}
