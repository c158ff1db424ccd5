import type { KeyInput } from './events.ts';
import type { PadControl } from './pad.ts';

const LATIN = 'qwertyuiopasdfghjklzxcvbnm';
/** What those keys type in Russian, Ukrainian, Greek, Hebrew, Arabic and Korean. A space stands for what is no letter. */
const OTHER_LAYOUTS = [
  'йцукенгшщзфывапролдячсмить',
  'йцукенгшщзфівапролдячсмить',
  ' ςερτυθιοπασδφγηξκλζχψωβνμ',
  '  קראטוןםפשדגכעיחלךזסבהנמצ',
  'ضصثقفغعهخحشسيبلاتنمئءؤر ىة',
  'ㅂㅈㄷㄱㅅㅛㅕㅑㅐㅔㅁㄴㅇㄹㅎㅗㅓㅏㅣㅋㅌㅊㅍㅠㅜㅡ',
];

/** The Latin letter on the key of one in another script, for terminals that do not report it. */
export function latinKeyOf(letter: string): string | undefined {
  return LATIN[Math.max(...OTHER_LAYOUTS.map((layout) => layout.indexOf(letter)))];
}

/** A control itself, the direction pad for the left stick, the key that it stands in for, and Space for the first button. */
function readingsOfPad({ pad, ...key }: KeyInput & { readonly pad: PadControl }): KeyInput[] {
  const controls = pad.startsWith('ls-') ? [pad, pad.slice(3) as PadControl] : [pad];
  const keys = pad === 'a' ? [key, { ...key, code: 'space' }] : [key];
  return [...controls.map((control) => ({ ...key, code: '', pad: control })), ...keys];
}

/** What a player may have meant by a key, the likeliest first: its place, itself, its Latin letter, and those without Shift. */
export function readingsOf(key: KeyInput): KeyInput[] {
  if (key.pad !== undefined) return readingsOfPad({ ...key, pad: key.pad });
  const latin = latinKeyOf(key.code);
  const placed = latin === undefined ? [key] : [key, { ...key, code: latin, char: '' }];
  if (key.at !== undefined && key.at !== key.code) placed.unshift({ ...key, code: '', char: '' });
  // Shift+Tab is the opposite of Tab, and with Ctrl or Alt a Shift is never an accident.
  const isDeliberate = key.code === 'tab' || key.control || key.alt || key.super || key.hyper || key.meta;
  if (!key.shift || isDeliberate) return placed;
  return [...placed, ...placed.map((each) => ({ ...each, shift: false, char: '' }))];
}
