import type { KeyInput } from '../../core/events.ts';
import { latinKeyOf } from '../../core/layouts.ts';
import { HeldKeys } from './held-keys.ts';
import { KEYPAD, LETTER_KEYS, NUMBERED_KEYS, TILDE_KEYS, UNLOCKED_KEYPAD } from './key-codes.ts';

// The modifier bits, which a sequence sends plus one.
const SHIFT = 1;
const ALT = 2;
const CONTROL = 4;
const SUPER = 8;
const HYPER = 16;
const META = 32;
const CAPS_LOCK = 64;
const SHORTCUT = ALT | CONTROL | SUPER | HYPER | META;

/** The flag of the kitty protocol that adds repeats and releases. */
export const REPORTS_RELEASES = 2;

const ACTIONS = ['press', 'press', 'repeat', 'release'] as const;
const RXVT_MODIFIERS: Readonly<Record<string, number | undefined>> = { $: SHIFT, '^': CONTROL, '@': SHIFT | CONTROL };
const LAST_LATIN = 0x2ff;
const KEYPAD_BEGIN = 57427;

/** A sequence's parameters, each with its sub-parameters. One that was left out is 0. */
export type Fields = readonly (readonly number[] | undefined)[];

function press(code: string, char: string, bits: number): KeyInput {
  return {
    type: 'key',
    code: code === ' ' ? 'space' : code,
    char: bits & SHORTCUT ? '' : char,
    action: 'press',
    shift: (bits & SHIFT) !== 0,
    control: (bits & CONTROL) !== 0,
    alt: (bits & ALT) !== 0,
    super: (bits & SUPER) !== 0,
    hyper: (bits & HYPER) !== 0,
    meta: (bits & META) !== 0,
  };
}

/** The character of a code point, or `''` if it is a control or none at all. */
function charOf(codePoint = 0): string {
  const isControl = codePoint < 0x20 || (codePoint >= 0x7f && codePoint < 0xa0);
  const isSurrogate = codePoint >= 0xd800 && codePoint < 0xe000;
  return isControl || isSurrogate || !(codePoint <= 0x10ffff) ? '' : String.fromCodePoint(codePoint);
}

function isLetter(char: string): boolean {
  return char.toLowerCase() !== char.toUpperCase();
}

/** Whether Alt chose the text, as Option does on a Mac, and so is no modifier. */
function altTyped(text: string, bits: number, own: string, shifted: string): boolean {
  if (text === '' || (bits & SHORTCUT & ~CONTROL) !== ALT) return false;
  // Without the shifted key, what Shift alone would type is not known.
  if (bits & SHIFT && shifted === '' && !isLetter(own)) return false;
  return text !== shifted && text.toLowerCase() !== own.toLowerCase();
}

/** The key of the keyboard, whatever its layout, its level and Num Lock make of it. */
function physicalKey([number = 0, , base]: readonly number[], final: string): string {
  if (final === 'u') return String(base || (UNLOCKED_KEYPAD.get(number) ?? number));
  // The keypad's 5 alone leaves that form when Num Lock is off.
  if (final === 'E' || number === KEYPAD_BEGIN) return String(KEYPAD_BEGIN);
  return final === '~' ? `${number}~` : final;
}

/** The press behind `CSI key:shifted:base ; modifiers ; text u`. */
function numberedKey([key, shifted, base]: readonly number[], bits: number, text: string): KeyInput | undefined {
  const name = NUMBERED_KEYS.get(key);
  if (name) return press(name, name.length === 1 ? name : '', bits);
  // Kitty numbers its other keys in the private use area, and gives 0 for text that no key typed.
  const own = key >= 0xe000 && key <= 0xf8ff ? '' : charOf(key);
  if (own === '') return text ? press([...text][0].toLowerCase(), text, 0) : undefined;

  if (altTyped(text, bits, own, charOf(shifted))) {
    const first = [...text][0];
    return press(first.toLowerCase(), text, first === first.toLowerCase() ? 0 : SHIFT);
  }

  const lower = own.toLowerCase();
  const latin = key > LAST_LATIN ? charOf(base) || (bits & CONTROL ? latinKeyOf(lower) : undefined) : undefined;
  // With Shift, AZERTY's é types 2, and the Swiss ü types è.
  const upper = bits & SHIFT ? charOf(shifted) : '';
  const shiftsToOther = upper !== '' && upper !== lower && upper === upper.toLowerCase();
  if ((isLetter(own) && !shiftsToOther) || latin) {
    const capital = ((bits & SHIFT) !== 0) !== ((bits & CAPS_LOCK) !== 0);
    return press(latin?.toLowerCase() ?? lower, text || (capital ? own.toUpperCase() : own), bits);
  }
  if (own === ' ' || !(bits & SHIFT)) return press(own, text || own, bits);
  // A symbol is named by what it types, as on terminals that send nothing else.
  const symbol = charOf(shifted) || [...text][0] || own;
  return press(symbol.toLowerCase(), text || symbol, symbol === symbol.toLowerCase() ? bits & ~SHIFT : bits);
}

/** The kitty protocol gives a key's place as its third number, where that is not its first. */
function withPlace(key: KeyInput, [number, , base]: readonly number[]): KeyInput {
  const place = base || number;
  const at = place > 0x20 && place < 0x7f ? String.fromCharCode(place).toLowerCase() : key.code;
  return at === key.code ? key : { ...key, at };
}

/** Turns characters and complete sequences into keys. */
export class KeyReader {
  /** The flags of the kitty protocol that the terminal has confirmed. */
  private kittyFlags = 0;
  /** Whether releases really arrive: a multiplexer can confirm the flags and then send none. */
  private releases: 'doubted' | 'promised' | 'seen' = 'doubted';
  private readonly held = new HeldKeys();

  /** Whether a key counts as down on the terminal's word alone. Call `withdrawTrust` if it does not soon repeat. */
  get holdsOnTrust(): boolean {
    return this.held.anyOnTrust;
  }

  /** The terminal has said which flags it has. */
  confirm(flags: number, multiplexed: boolean): void {
    this.kittyFlags = flags;
    if (this.releases !== 'seen') this.releases = multiplexed ? 'doubted' : 'promised';
  }

  /** Returns the releases that the terminal promised and has given no sign of. Keys are timed from then on. */
  withdrawTrust(): KeyInput[] {
    if (this.held.anyOnTrust) this.releases = 'doubted';
    return this.held.takeTrusted().map((key) => ({ ...key, char: '', action: 'release' }));
  }

  /** The keys that are down will come up unseen. */
  forgetHeld(): void {
    this.held.clear();
  }

  /** A character outside any sequence. `alt` says that ESC came before it. */
  plain(codePoint: number, alt: boolean): KeyInput | undefined {
    this.releases = 'doubted';
    const bits = alt ? ALT : 0;
    const name = codePoint === 10 ? 'enter' : codePoint < 0x80 ? NUMBERED_KEYS.get(codePoint) : undefined;
    if (name) return press(name, '', bits);
    if (codePoint === 0) return press(' ', '', bits | CONTROL);
    if (codePoint < 0x20) return press(String.fromCharCode(codePoint + 64).toLowerCase(), '', bits | CONTROL);
    const char = charOf(codePoint);
    const code = char.toLowerCase();
    return char ? press(code, char, code === char ? bits : bits | SHIFT) : undefined;
  }

  /** `SS3 modifiers final`. */
  ss3(modifiers: number, final: string): KeyInput | undefined {
    const bits = Math.max(0, modifiers - 1);
    if (final >= 'a' && final <= 'd') return press(LETTER_KEYS[final.toUpperCase()] ?? '', '', CONTROL);
    const typed = final === 'X' ? '=' : KEYPAD[final.charCodeAt(0) - 0x6a];
    const code = typed ?? (final === 'M' ? 'enter' : LETTER_KEYS[final]);
    return code ? press(code, typed ?? '', bits) : undefined;
  }

  /** `CSI [ final`: the Linux console's first five function keys. */
  linux(final: string): KeyInput | undefined {
    return final >= 'A' && final <= 'E' ? press(`f${final.charCodeAt(0) - 64}`, '', 0) : undefined;
  }

  /** `CSI fields final`. */
  csi(fields: Fields, final: string): KeyInput | undefined {
    const [modifiers = 0, eventType = 0] = fields[1] ?? [];
    const action = ACTIONS[eventType];
    const named = this.pressOf(fields, final, Math.max(0, modifiers - 1));
    const key = named && final === 'u' ? withPlace(named, fields[0] ?? []) : named;
    const { held } = this;
    if (eventType > 0 && action && (key || final === 'u')) {
      this.releases = 'seen';
      held.endTrust();
    }
    // Text that no key typed has the number 0.
    if (!key || !action || (final === 'u' && !fields[0]?.[0])) return action === 'press' ? key : undefined;
    const id = physicalKey(fields[0] ?? [], final);
    if (action === 'release') return { ...key, code: held.release(id, key), char: '', action };
    if (action === 'repeat') return { ...key, code: held.repeat(id, key), action, willRelease: true };
    // A second press with no release between shows that none will come.
    if (held.isOnTrust(id)) this.releases = 'doubted';
    const promised = (this.kittyFlags & REPORTS_RELEASES) !== 0 && (final === 'u' || this.releases !== 'doubted');
    const willRelease = eventType > 0 || promised;
    held.press(id, key, willRelease && this.releases !== 'seen');
    return willRelease ? { ...key, willRelease } : key;
  }

  private pressOf(fields: Fields, final: string, bits: number): KeyInput | undefined {
    const number = fields[0]?.[0] ?? 0;
    if (final === 'u') return numberedKey(fields[0] ?? [0], bits, fields[2]?.map(charOf).join('') ?? '');
    if (final === '~' && number === 27) return numberedKey(fields[2] ?? [0], bits, '');
    if (final === '~' || RXVT_MODIFIERS[final]) {
      const code = number === 29 && this.kittyFlags ? 'menu' : TILDE_KEYS.get(number);
      return code ? press(code, '', bits | (RXVT_MODIFIERS[final] ?? 0)) : undefined;
    }
    if (number > 1) return undefined;
    if (final === 'Z') return press('tab', '', bits | SHIFT);
    if (final === 'G') return press('begin', '', bits);
    const isRxvtShift = final >= 'a' && final <= 'd' && number === 0;
    const code = LETTER_KEYS[isRxvtShift ? final.toUpperCase() : final];
    return code ? press(code, '', isRxvtShift ? SHIFT : bits) : undefined;
  }
}
