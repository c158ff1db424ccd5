import { type State, state, type ViewContext } from 'runeframe';
import { clamp } from './common.ts';

/** A widget's value. The app owns it if it gives both the value and a handler. Otherwise the widget does. */
export class HeldValue<Value> {
  private current: Value | undefined = undefined;
  private given: Value | undefined = undefined;
  private corrected: Value | undefined = undefined;

  /** Takes the prop of this run, and returns the value to show. */
  follow(given: Value | undefined, appOwns: boolean): Value | undefined {
    if (given !== undefined && (appOwns || !Object.is(given, this.given))) this.current = given;
    this.given = given;
    return this.current;
  }

  change(value: Value): void {
    this.current = value;
  }

  /** Notes the value that stands in for an impossible one, if any. Returns whether that is news. */
  correct(value: Value | undefined): boolean {
    const news = value !== undefined && value !== this.corrected;
    this.corrected = value;
    if (value !== undefined) this.current = value;
    return news;
  }
}

/** Defines the local state that holds one value of a widget. */
export function heldValue<Value>(name: string): State<HeldValue<Value>> {
  return state(name, () => new HeldValue<Value>());
}

/** A widget's value, if it has one yet, and the function that changes and reports it. */
export function holdValue<Value>(
  ctx: ViewContext,
  token: State<HeldValue<Value>>,
  given: Value | undefined,
  onChange: ((value: Value) => void) | undefined,
): [value: Value | undefined, change: (value: Value) => void] {
  const held = ctx.local(token);
  const change = (value: Value): void => {
    held.getMut().change(value);
    onChange?.(value);
  };
  return [(held.get() as HeldValue<Value>).follow(given, onChange !== undefined), change];
}

/** Like `holdValue`, for an index among `count` items. If they shrink under it, it moves to the last and reports that. */
export function holdIndex(
  ctx: ViewContext,
  token: State<HeldValue<number>>,
  given: number | undefined,
  count: number,
  onChange: ((index: number) => void) | undefined,
): [index: number | undefined, change: (index: number) => void] {
  const [index, change] = holdValue(ctx, token, given, onChange);
  const isPastEnd = index !== undefined && count > 0 && index >= count;
  const held = ctx.local(token).get() as HeldValue<number>;
  if (held.correct(isPastEnd ? count - 1 : undefined)) onChange?.(count - 1);
  return [index === undefined ? undefined : clamp(Math.floor(index), 0, count - 1), change];
}
