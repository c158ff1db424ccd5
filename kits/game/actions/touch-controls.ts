import type { ControlsEffect, PadDirection, ScreenButton } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { type Axis, isMouseCode } from './action-keys.ts';

/** How a set of actions shows on a touch screen. What is left out is worked out from the actions. */
export interface TouchControls<Action extends string = string> {
  /** The action of each direction. `{}` is no pad. */
  readonly pad?: Readonly<Partial<Record<PadDirection, Action>>> | undefined;
  /** The actions that get a button, in order, with their text. */
  readonly buttons?: Readonly<Partial<Record<Action, string>>> | undefined;
}

/** A set of actions as it is now. */
export interface Arrangeable {
  readonly keys: ReadonlyMap<string, readonly string[]>;
  readonly axes: readonly Axis[];
  readonly touch: TouchControls | false;
}

const DIRECTIONS = ['left', 'right', 'up', 'down'] as const;

/** Axes first: upright if their keys or names say so, or the other way is taken. Then what an arrow is the first key of. */
function usualPad({ keys, axes }: Arrangeable): Partial<Record<PadDirection, string>> {
  const pad: Partial<Record<PadDirection, string>> = {};
  const points = (action: string, way: PadDirection): boolean => action === way || !!keys.get(action)?.includes(way);
  for (const { minus, plus } of axes) {
    const isFlipped = points(plus, 'up') || points(plus, 'left');
    const [back, on] = isFlipped ? [plus, minus] : [minus, plus];
    const isUpright = points(back, 'up') || points(on, 'down') || pad.left !== undefined;
    if (!isUpright) Object.assign(pad, { left: back, right: on });
    else if (pad.up === undefined) Object.assign(pad, { up: back, down: on });
  }
  for (const [action, [first]] of axes.length === 0 ? keys : []) {
    const way = DIRECTIONS.find((direction) => direction === first);
    if (way) pad[way] ??= action;
  }
  return pad;
}

function buttonOf({ keys }: Arrangeable, action: string, label = action): ScreenButton | undefined {
  const bound = keys.get(action);
  if (bound === undefined)
    throw new Error(
      `The touch controls name ${show(action)}, which is no action. Use one of: ${[...keys.keys()].join(', ')}.`,
    );
  const key = bound.find((each) => !isMouseCode(each));
  return key === undefined ? undefined : { label: String(label), key };
}

/** What a page is told of an app's sets of actions. The first that has a pad gets it. The `spare` buttons come last. */
export function arrange(sets: readonly Arrangeable[], spare: readonly ScreenButton[]): ControlsEffect {
  const pad: Partial<Record<PadDirection, ScreenButton>> = {};
  const buttons: (ScreenButton | undefined)[] = [];
  let diagonals = false;
  for (const set of sets) {
    const { touch, keys, axes } = set;
    if (touch === false) continue;
    const ways = Object.keys(pad).length > 0 ? {} : (touch.pad ?? usualPad(set));
    for (const [way, action] of Object.entries(ways)) {
      if (!DIRECTIONS.includes(way as PadDirection))
        throw new Error(`The touch controls' pad has no ${show(way)}. Use left, right, up or down.`);
      const button = buttonOf(set, action);
      if (button) pad[way as PadDirection] = button;
      diagonals = axes.length > 1;
    }
    // A finger's release is always seen, so an axis needs no stop.
    const placed = [...Object.values(ways), ...axes.map(({ stop }) => stop)];
    const usual = [...keys.keys()].filter((action) => !placed.includes(action)).map((action) => [action, action]);
    for (const [action, label] of touch.buttons ? Object.entries(touch.buttons) : usual)
      buttons.push(buttonOf(set, action, label));
  }
  const chords = sets.flatMap(({ keys }) => [...keys.values()].flat()).filter((key) => !isMouseCode(key));
  const isUsual = sets.every(({ touch }) => touch && touch.buttons === undefined);
  if (isUsual) buttons.push(...spare.filter(({ key }) => !chords.includes(key)));
  return { type: 'controls', pad, buttons: buttons.filter((each) => each !== undefined), diagonals, chords };
}
