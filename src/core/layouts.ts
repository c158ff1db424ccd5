import type { KeyInput } from './events.ts';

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

/** What a player may have meant by a key, the likeliest first: itself, its place on a Latin layout, and those without Shift. */
export function readingsOf(key: KeyInput): KeyInput[] {
  const latin = latinKeyOf(key.code);
  const placed = latin === undefined ? [key] : [key, { ...key, code: latin, char: '' }];
  // Shift+Tab is the opposite of Tab, and with Ctrl or Alt a Shift is never an accident.
  const isDeliberate = key.code === 'tab' || key.control || key.alt || key.super || key.hyper || key.meta;
  if (!key.shift || isDeliberate) return placed;
  return [...placed, ...placed.map((each) => ({ ...each, shift: false, char: '' }))];
}
