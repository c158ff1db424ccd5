import { type State, state } from '../../src/ecs/tokens.ts';
import type { ViewContext } from '../view.ts';

/** How many changes an app may be behind with. */
const MAX_UNANSWERED = 64;

/** A widget's value. The user's changes show at once, and a `value` prop takes over whenever it changes. */
export class HeldValue<Value> {
  private current: Value | undefined = undefined;
  private given: Value | undefined = undefined;
  /** What was reported and has not come back yet. Its late return must not undo newer changes. */
  private readonly unanswered: Value[] = [];

  /** Takes the prop of this run, and returns the value to show. */
  follow(given: Value | undefined): Value | undefined {
    if (given !== undefined && !Object.is(given, this.given)) {
      const echo = Object.is(given, this.current) ? -1 : this.unanswered.indexOf(given);
      this.unanswered.splice(0, echo < 0 ? MAX_UNANSWERED : echo + 1);
      if (echo < 0) this.current = given;
    }
    this.given = given;
    return this.current;
  }

  /** Takes a change by the user. `reported` says whether the app hears of it. */
  change(value: Value, reported: boolean): void {
    this.current = value;
    if (!reported || this.given === undefined || Object.is(value, this.given)) this.unanswered.length = 0;
    else if (this.unanswered.push(value) > MAX_UNANSWERED) this.unanswered.shift();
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
    held.getMut().change(value, onChange !== undefined);
    onChange?.(value);
  };
  return [(held.get() as HeldValue<Value>).follow(given), change];
}
