import type { KeyInput, Modifiers } from './events.ts';
import { graphemes } from './graphemes.ts';
import { PAD_CONTROLS, PAD_KEYS, padControlOf } from './pad.ts';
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
  if (chord.startsWith('pad:')) return readPadChord(chord);
  const names = chord.split(/\+(?=.)/);
  const name = names.pop() ?? '';
  if (/^at:./.test(name)) {
    const key = readChord([...names, name.slice(3).toLowerCase()].join('+'));
    return { ...key, at: key.code };
  }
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

function readPadChord(chord: string): KeyInput {
  const pad = padControlOf(chord);
  if (pad === undefined)
    throw new Error(`${show(chord)} is not on a gamepad. After "pad:", use one of: ${PAD_CONTROLS.join(', ')}.`);
  const standIn = PAD_KEYS[pad];
  return standIn === undefined ? { ...readChord('enter'), code: chord, pad } : { ...readChord(standIn), pad };
}

/** What a key is held by: its code, or for a control of a gamepad such as `'pad:a'`. */
export function idOfKey({ code, pad }: KeyInput): string {
  return pad === undefined ? code : `pad:${pad}`;
}

function isShortcut(held: Modifiers): boolean {
  return held.control || held.alt || held.super || held.hyper || held.meta;
}

/** Whether a key event is the given chord, such as `'ctrl+d'`, `'shift+tab'`, `'?'`, `'at:w'` or `'pad:a'`. */
export function isKey(key: KeyInput, chord: string): boolean {
  const want = parseChord(chord);
  if (want.pad !== undefined) return key.pad === want.pad;
  const sameModifiers =
    key.control === want.control &&
    key.alt === want.alt &&
    key.super === want.super &&
    key.hyper === want.hyper &&
    key.meta === want.meta;
  if (!sameModifiers) return false;
  if (want.at !== undefined) return (key.at ?? key.code) === want.at && key.shift === want.shift;
  if (key.code === want.code && key.shift === want.shift) return true;
  // Which key types a character depends on the layout and on Caps Lock, so a character also matches by what was typed.
  const isCharacter = want.char !== '' && want.code !== 'space' && want.shift === (want.char !== want.code);
  return isCharacter && key.char === want.char;
}
