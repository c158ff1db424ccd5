import {
  type AriaDetails,
  type Child,
  hstack,
  type KeyInput,
  type LayoutProps,
  type NodeKeyInput,
  type NodeMouseInput,
  type NodeSpec,
  state,
  Theme,
  text,
  textWidth,
  type ViewContext,
  vstack,
} from 'runeframe';
import { isKey, parseChord, show } from 'runeframe/lowlevel';
import { codeOf, isMouseCode } from './action-keys.ts';
import type { ActionSet, Actions } from './actions.ts';

/** The props of `KeyBindings`. */
export interface KeyBindingsProps extends LayoutProps {
  /** The result of `defineActions`. */
  readonly actions: Pick<ActionSet, 'kind' | 'name'> & { readonly bindings: { readonly create: () => object } };
  /** The actions to list, in order, with their text. The default is all, by their names. */
  readonly labels?: Readonly<Record<string, string>> | undefined;
  /** Keys that cannot be bound, because the game uses them in another way. */
  readonly reserved?: readonly string[] | undefined;
  /** Takes the focus when it first shows. */
  readonly autofocus?: boolean | undefined;
}

interface Editing {
  readonly selected: number;
  /** What the next key will do to the selected action. */
  readonly waiting?: 'replace' | 'add' | undefined;
  /** Why the last change was refused. */
  readonly refusal?: string | undefined;
}

const Editing = state<Editing>('Editing', () => ({ selected: 0 }));
/** How far the list is scrolled, and how many rows it shows. */
const Viewport = state('Viewport', () => ({ y: 0, height: Infinity }));

/** These must always reach the app. */
const SIGNALS = ['ctrl+c', 'ctrl+z'];

/** The chord that a key is bound by. A sign is named by itself, as the key that types it differs between layouts. */
function chordOf(key: KeyInput): string {
  if (key.pad !== undefined) return `pad:${key.pad}`;
  const { code, char, control, alt, shift, hyper, meta } = key;
  if ([...char].length === 1 && char !== ' ' && char.toLowerCase() === char.toUpperCase()) return char;
  const held = Object.entries({ ctrl: control, alt, super: key.super, hyper, meta, shift });
  return [...held.filter(([, down]) => down).map(([name]) => name), code].join('+');
}

function isValid(chord: string): boolean {
  try {
    return isMouseCode(chord) || parseChord(chord) !== undefined;
  } catch {
    return false;
  }
}

const isPad = (chord: string): boolean => chord.startsWith('pad:');

/** Whether one press would set both off. `pressed` is that press, if it is known. */
function clash(chord: string, other: string, pressed?: KeyInput): boolean {
  if ([chord, other].some((key) => isMouseCode(key) || isPad(key))) return chord === other;
  return isKey(pressed ?? parseChord(chord), other) || isKey(parseChord(other), chord);
}

/**
 * Lets the player change the keys of actions. Up and Down select one. Enter or a click replaces its keys with the next key,
 * button or turn of the wheel, `+` adds that, and Backspace brings its first keys back. A key that is in use is refused.
 */
export function KeyBindings(ctx: ViewContext, props: KeyBindingsProps): Child {
  const { actions: set, labels, reserved = [], ...layout } = props;
  if (set?.bindings === undefined) {
    throw new TypeError(`The prop "actions" of KeyBindings is ${show(set)}. Give the result of defineActions().`);
  }
  const actions = ctx.inject(set) as Actions;
  const theme = ctx.inject(Theme).get();
  const editing = ctx.local(Editing);
  const viewport = ctx.local(Viewport);
  const firstKeys = set.bindings.create() as Record<string, readonly string[]>;
  const names = Object.keys(labels ?? firstKeys);
  const labelOf = (action: string): string => labels?.[action] ?? action;
  const { waiting, refusal } = editing.get();
  const selected = Math.min(editing.get().selected, names.length - 1);
  const action = names[selected];
  const focused = ctx.focused();

  const conflict = (chord: string, pressed?: KeyInput): string | undefined => {
    const uses = (other: string): boolean => actions.keys(other).some((key) => clash(chord, key, pressed));
    const owner = Object.keys(firstKeys).find((other) => other !== action && uses(other));
    return owner && `${chord} is taken by ${labelOf(owner)}`;
  };

  const refuse = (chord: string, pressed?: KeyInput): string | undefined => {
    if (!isValid(chord)) return 'That key cannot be bound';
    return reserved.some((key) => clash(chord, key, pressed)) ? `${chord} is reserved` : conflict(chord, pressed);
  };

  const take = (chord: string, pressed?: KeyInput): void => {
    const why = refuse(chord, pressed);
    // A player who binds a gamepad's button keeps their keys, and the other way round.
    const kept = actions.keys(action).filter((key) => waiting === 'add' || isPad(key) !== isPad(chord));
    const keys = [...kept.filter((key) => !clash(chord, key, pressed)), chord];
    if (why === undefined) actions.rebind(action, [...keys.filter((key) => !isPad(key)), ...keys.filter(isPad)]);
    editing.set({ selected, refusal: why });
  };

  const reset = (): void => {
    const why = firstKeys[action].map((chord) => conflict(chord)).find(Boolean);
    if (why === undefined) actions.rebind(action, firstKeys[action]);
    editing.set({ selected, refusal: why });
  };

  const select = (index: number): void => {
    const to = Math.max(0, Math.min(names.length - 1, index));
    const { y, height } = viewport.get();
    viewport.set({ y: Math.min(to, Math.max(y, to - height + 1)), height });
    editing.set({ selected: to });
  };

  const onKey = (key: NodeKeyInput): boolean => {
    if (action === undefined || key.is(...SIGNALS)) return false;
    if (waiting) {
      // The key that began the wait may still be down.
      if (key.is('escape') && key.pad === undefined) editing.set({ selected });
      else if (key.action === 'press') take(chordOf(key), key);
    } else if (key.is('up', 'down')) select(selected + (key.is('up') ? -1 : 1));
    else if (key.is('home', 'end')) select(key.is('home') ? 0 : names.length);
    else if (key.is('enter', 'space', '+', 'pad:x'))
      editing.set({ selected, waiting: key.is('+', 'pad:x') ? 'add' : 'replace' });
    else if (key.is('backspace', 'delete', 'pad:y')) reset();
    else return false;
    return true;
  };

  const onMouse = (event: NodeMouseInput, row?: number): boolean => {
    const code = codeOf(event);
    if (code === undefined || action === undefined || (event.swipe && event.action !== 'wheel')) return false;
    // A finger has no Escape, and a tap is no key.
    if (waiting && event.touch) editing.set({ selected });
    else if (waiting) take(code);
    else if (code === 'wheelup' || code === 'wheeldown') select(selected + (code === 'wheelup' ? -1 : 1));
    else if (code === 'mouseleft' && row !== undefined) editing.set({ selected: row, waiting: 'replace' });
    else return false;
    return true;
  };

  // A wait must not catch a key long after the player has gone elsewhere.
  if (waiting && !focused) editing.set({ selected });

  const labelWidth = Math.max(0, ...names.map((name) => textWidth(labelOf(name))));
  const row = (name: string, index: number): NodeSpec => {
    const isSelected = index === selected;
    const look = isSelected && focused ? { fg: theme.accent, bg: theme.onAccent, inverse: true } : { fg: theme.text };
    const keys = isSelected && waiting ? 'Press a key…' : actions.keys(name).join(', ') || 'none';
    const describe = (): AriaDetails => ({
      role: 'option',
      name: `${labelOf(name)}: ${keys}${isSelected && refusal ? `. ${refusal}` : ''}`,
      selected: isSelected,
      position: index + 1,
      count: names.length,
    });
    return hstack({ key: name, width: 'fill', gap: 2, ...look, describe, onMouse: (event) => onMouse(event, index) }, [
      text(labelOf(name), { width: labelWidth }),
      text(keys, { wrap: 'ellipsis', shrink: 1 }),
    ]);
  };
  const onScroll = ({ y, height }: { readonly y: number; readonly height: number }): void => {
    const shown = Math.min(selected, Math.max(y, selected - height + 1));
    if (shown !== viewport.get().y || height !== viewport.get().height) viewport.set({ y: shown, height });
  };
  const hint = waiting ? 'Esc cancels' : 'Enter changes  + adds  Backspace resets';
  const describe = (): AriaDetails => ({ role: 'listbox', placeholder: 'Keys', description: hint });
  return vstack({ focusable: true, describe, onKey, onMouse: (event) => onMouse(event), ...layout }, [
    vstack({ width: 'fill', shrink: 1, minHeight: 1, scrollY: viewport.get().y, onScroll }, names.map(row)),
    text(refusal ?? hint, { fg: refusal ? theme.danger : theme.muted, wrap: 'ellipsis' }),
  ]);
}
