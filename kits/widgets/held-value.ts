import { type Key, type State, state, type ViewContext } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { clamp, watchResult } from './common.ts';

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
    watchResult(ctx, 'onChange', onChange?.(value));
  };
  return [(held.get() as HeldValue<Value>).follow(given, onChange !== undefined), change];
}

/** Which item an index stood for when it was last seen. */
class KeyedIndex {
  private index = -1;
  private key: Key | undefined = undefined;

  /** The index that was last seen, if any. */
  get seen(): number | undefined {
    return this.key === undefined ? undefined : this.index;
  }

  note(index: number, key: Key | undefined): void {
    this.index = index;
    this.key = key;
  }

  /** Where the item that was at `index` is now. It is `index` if that was only just chosen, or if the item is gone. */
  find(index: number, count: number, keyAt: (index: number) => Key): number {
    if (index !== this.index || this.key === undefined) return index;
    // It has mostly moved by a few places.
    for (let distance = 0; distance < Math.max(index + 1, count - index); distance++) {
      if (index + distance < count && keyAt(index + distance) === this.key) return index + distance;
      const before = index - distance;
      if (distance > 0 && before >= 0 && before < count && keyAt(before) === this.key) return before;
    }
    return index;
  }
}

const Keyed = state('SelectedKey', () => new KeyedIndex());

/** The key at each index, from a widget's `itemKey` prop. */
export function keysOf<Item>(
  items: readonly Item[],
  itemKey: ((item: Item, index: number) => Key) | undefined,
): ((index: number) => Key) | undefined {
  if (itemKey === undefined) return undefined;
  if (typeof itemKey === 'function') return (index) => itemKey(items[index], index);
  throw new TypeError(`The prop "itemKey" is ${show(itemKey)}. Give a function, such as (item) => item.id.`);
}

/**
 * Like `holdValue`, for an index among `count` items. If they shrink under it, it moves to the last and reports that.
 * With `keyAt` it does the same to stay with its item, which is the one at `first` while there is no value.
 */
export function holdIndex(
  ctx: ViewContext,
  token: State<HeldValue<number>>,
  given: number | undefined,
  count: number,
  onChange: ((index: number) => void) | undefined,
  keyAt?: (index: number) => Key,
  first = 0,
): [index: number | undefined, change: (index: number) => void] {
  const [value, report] = holdValue(ctx, token, given, onChange);
  const keyed = keyAt && ctx.local(Keyed).get();
  const note = (index: number): void => keyed?.note(index, index < count ? keyAt?.(index) : undefined);
  const change = (index: number): void => {
    note(index);
    report(index);
  };
  let index = value === undefined ? undefined : clamp(Math.floor(value), 0, Infinity);
  if (keyAt && keyed) {
    const before = index ?? keyed.seen ?? first;
    const found = keyed.find(before, count, keyAt);
    if (found !== before) {
      index = found;
      change(found);
    }
  }
  const isPastEnd = index !== undefined && count > 0 && index >= count;
  const held = ctx.local(token).get() as HeldValue<number>;
  if (held.correct(isPastEnd ? count - 1 : undefined)) watchResult(ctx, 'onChange', onChange?.(count - 1));
  if (count > 0) note(Math.min(index ?? first, count - 1));
  return [index === undefined ? undefined : clamp(index, 0, count - 1), change];
}
