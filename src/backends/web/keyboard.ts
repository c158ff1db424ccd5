import type { AppEvent, KeyInput } from '../../core/events.ts';
import { graphemes } from '../../core/graphemes.ts';
import { isKey, isKeyCode, parseChord } from '../../core/keys.ts';

/** The chords that tools have taken from the browser, for every app on the page. */
export const claimedKeys = new Set<{ readonly chord: string }>();

const RENAMED: Readonly<Record<string, string | undefined>> = { ' ': 'space', contextmenu: 'menu', clear: 'begin' };
const SIGN_PLACES: Readonly<Record<string, string | undefined>> = {
  Backquote: '`',
  Minus: '-',
  Equal: '=',
  BracketLeft: '[',
  BracketRight: ']',
  Backslash: '\\',
  Semicolon: ';',
  Quote: "'",
  Comma: ',',
  Period: '.',
  Slash: '/',
};
/** With Ctrl these edit text, and mean nothing else to a browser. */
const EDITING = /^(?:[azy]|left|right|up|down|home|end|backspace|delete|enter|space)$/;
const BROWSER_KEYS = /^f(?:5|6|11|12)$/;
const LAST_LATIN = 0x2ff;
const NO_MODIFIERS = { shift: false, control: false, alt: false, super: false, hyper: false, meta: false };

const isLetter = (char: string): boolean => char.toLowerCase() !== char.toUpperCase();

/** The press behind a `keydown`, named as a terminal with the kitty protocol names it. */
function pressOf(event: KeyboardEvent): KeyInput | undefined {
  const { key = '' } = event;
  const lower = key.toLowerCase();
  const typed = graphemes(key).length === 1 ? key : '';
  let code = RENAMED[lower] ?? (typed ? lower : lower.replace(/^arrow/, ''));
  if (!typed && !isKeyCode(code)) return undefined;
  // AltGr comes as Ctrl and Alt on Windows, and a Mac's Option key has the same job.
  const composes =
    typed !== '' &&
    !event.metaKey &&
    (event.getModifierState('AltGraph') || (event.altKey && !event.ctrlKey && /Mac|iP/.test(navigator.platform)));
  const control = event.ctrlKey && !composes;
  const alt = event.altKey && !composes;
  // On a layout in another script, WASD and Ctrl+C stay where they are on a Latin one.
  if (/\p{L}/u.test(typed) && typed.charCodeAt(0) > LAST_LATIN && !composes) {
    code = /^Key(.)$/.exec(event.code)?.[1].toLowerCase() ?? code;
  }
  // A symbol is named by what it types, so its Shift is spent.
  const shift = event.shiftKey && (typed === '' || typed === ' ' || isLetter(typed));
  const char = control || alt || event.metaKey ? '' : typed;
  const at = /^(?:Key|Digit)(.)$/.exec(event.code)?.[1].toLowerCase() ?? SIGN_PLACES[event.code] ?? code;
  const modifiers = { ...NO_MODIFIERS, shift, control, alt, super: event.metaKey };
  return { type: 'key', code, char, action: 'press', ...modifiers, ...(at !== code && { at }) };
}

function belongsToBrowser({ code, control, alt, super: command }: KeyInput): boolean {
  return command || alt || BROWSER_KEYS.test(code) || (control && !EDITING.test(code));
}

/** What the keyboard needs from its backend. */
export interface KeyboardParts {
  /** The field that has the focus. A browser gives composed and pasted text only to a field. */
  readonly field: HTMLTextAreaElement;
  readonly signal: AbortSignal;
  /** Chords that the app takes from the browser. */
  readonly keys: readonly string[];
  /** Whether the page has more than this app, so that Tab must have a way out. */
  readonly embedded: boolean;
  emit(event: AppEvent): void;
  /** Has the app take the key that was just emitted, and says whether it had a use for it. */
  isUsed(key: KeyInput): boolean;
  /** The text that the user has selected with the mouse. */
  selected(): string;
  deselect(): void;
}

/** Turns keys, composed text, pastes and the focus into events. */
export function listenToKeys(parts: KeyboardParts): void {
  const { field, signal, keys, embedded, emit, isUsed, selected, deselect } = parts;
  /** By physical key, since a release must match its press whatever Shift did meanwhile. */
  const down = new Map<string, KeyInput>();
  let afterEscape = false;
  let composing = false;
  let committing = false;
  const on = <Type extends keyof HTMLElementEventMap>(type: Type, handle: (event: HTMLElementEventMap[Type]) => void) =>
    field.addEventListener(type, handle, { signal });

  function release(id: string, event?: KeyboardEvent): void {
    const press = down.get(id);
    down.delete(id);
    // Two keys can share a code, as Enter does with the keypad's.
    if (!press || [...down.values()].some(({ code }) => code === press.code)) return;
    emit({ ...((event && pressOf(event)) ?? press), code: press.code, char: '', action: 'release' });
  }

  function releaseAll(): void {
    for (const id of [...down.keys()]) release(id);
  }

  function tap(press: KeyInput): void {
    emit({ ...press, willRelease: true });
    emit({ ...press, char: '', action: 'release' });
  }

  function takeText(): void {
    for (const char of graphemes(field.value)) {
      const code = char === ' ' ? 'space' : char.toLowerCase();
      if (char === '\n') tap(parseChord('enter'));
      else tap({ type: 'key', code, char, action: 'press', ...NO_MODIFIERS, shift: char !== char.toLowerCase() });
    }
    field.value = '';
  }

  on('keydown', (event) => {
    // 229 is the code of a key that an input method has taken.
    const press = event.isComposing || event.keyCode === 229 ? undefined : pressOf(event);
    if (!press) return;
    const leaves = embedded && afterEscape && press.code === 'tab';
    afterEscape = press.code === 'escape';
    const claimed = [...keys, ...[...claimedKeys].map(({ chord }) => chord)].some((chord) => isKey(press, chord));
    const withCommand = (press.control || press.super) && !press.alt;
    const pastes = (withCommand && press.code === 'v') || (press.shift && press.code === 'insert');
    const copies = withCommand && (press.code === 'c' || press.code === 'insert') && selected() !== '';
    if (!claimed && (leaves || pastes || copies || isKey(press, 'ctrl+shift+c'))) return;
    deselect();
    const id = event.code || press.code;
    const held = event.repeat ? down.get(id) : undefined;
    if (held) emit({ ...press, code: held.code, action: 'repeat', willRelease: true });
    else {
      release(id);
      down.set(id, press);
      emit({ ...press, willRelease: true });
    }
    if (claimed || !belongsToBrowser(press) || isUsed(press)) event.preventDefault();
  });
  on('keyup', (event) => {
    // A Mac reports no release while Command is down.
    if (event.key === 'Meta') releaseAll();
    else release(event.code || (pressOf(event)?.code ?? ''), event);
  });
  on('beforeinput', (event) => {
    // A phone's keyboard edits the field and sends no keys.
    if (event.inputType === 'deleteContentBackward' && !event.isComposing && down.size === 0)
      tap(parseChord('backspace'));
    if (event.inputType.startsWith('history')) event.preventDefault();
  });
  on('input', (event) => {
    if (!(event as InputEvent).isComposing) takeText();
  });
  on('compositionstart', () => {
    composing = true;
    Object.assign(field.style, { opacity: '1', minWidth: '12em' });
  });
  on('compositionend', () => {
    composing = false;
    Object.assign(field.style, { opacity: '0', minWidth: '' });
    takeText();
  });
  on('paste', (event) => {
    event.preventDefault();
    const text = event.clipboardData?.getData('text/plain').replace(/\r\n?/g, '\n');
    if (text) emit({ type: 'paste', text });
  });
  on('copy', (event) => {
    if (selected() === '') return;
    event.clipboardData?.setData('text/plain', selected());
    event.preventDefault();
  });
  // The browser's menu takes the releases, and the field keeps the focus.
  addEventListener('contextmenu', (event) => event.defaultPrevented || releaseAll(), { signal });
  // A click may move the app's focus, so what is being composed is typed first. Only a blur makes an input method do that.
  const commit = (): void => {
    if (!composing) return;
    committing = true;
    field.blur();
    field.focus({ preventScroll: true });
    committing = false;
  };
  addEventListener('pointerdown', commit, { signal, capture: true });
  on('focus', () => committing || emit({ type: 'focus', focused: true }));
  on('blur', () => {
    if (committing) return;
    releaseAll();
    afterEscape = false;
    emit({ type: 'focus', focused: false });
  });
}
