import {
  type AriaDetails,
  type Child,
  type Content,
  type GenericContext,
  graphemes,
  hstack,
  type NodeKeyInput,
  runes,
  state,
  Theme,
  text,
  type ViewContext,
  type VStackProps,
  view,
  vstack,
} from 'runeframe';
import { mutated, show } from 'runeframe/lowlevel';
import {
  checkList,
  clamp,
  labelOf,
  oneLine,
  partOf,
  rootProps,
  sized,
  type WidgetProps,
  watchResult,
} from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { type RowsLook, type RowsProps, selectableRows } from '../lists/rows.ts';
import { TextInput } from '../text/text-input.ts';
import { sliceOf } from '../text/text-lines.ts';
import { FuzzyIndex } from './fuzzy.ts';
import { popupLayer, sheet } from './popup.ts';

/** The props of `CommandPalette`. */
export interface CommandPaletteProps<Item> extends WidgetProps {
  /** What there is to choose. A long array is indexed once, so give the same one until it changes. */
  readonly items: readonly Item[];
  /** The text that shows and is searched. The default is the item itself. */
  readonly label?: ((item: Item, index: number) => Content) | undefined;
  /** Shown at the right of an item, such as its key. It is not searched. */
  readonly hint?: ((item: Item, index: number) => Content | undefined) | undefined;
  /** The query. */
  readonly value?: string | undefined;
  readonly onChange?: ((query: string) => void) | undefined;
  /** The user pressed Enter, or clicked an item. `onClose` is called first. */
  readonly onSelect?: ((item: Item, index: number) => void) | undefined;
  /** The user chose, pressed Escape or clicked elsewhere. Stop showing the palette to close it. */
  readonly onClose?: (() => void) | undefined;
  /** Shown while the query is empty. */
  readonly placeholder?: Content | undefined;
}

/** Up to this many labels are read again on each run, so that any change of them shows. */
const REREAD = 1000;
const WIDTH = 64;
const ROWS = 10;

/** The index of a palette's labels, made again when they change. */
class Catalogue {
  private items: readonly unknown[] | undefined = undefined;
  private labels: readonly string[] = [];
  private index = new FuzzyIndex([]);

  of(items: readonly unknown[], wasMutated: boolean, labelAt: (index: number) => string): FuzzyIndex {
    const isKnown = items === this.items && items.length === this.labels.length && items.length > REREAD;
    if (isKnown && !wasMutated) return this.index;
    const labels = Array.from(items, (_, index) => labelAt(index));
    if (labels.length !== this.labels.length || labels.some((label, index) => label !== this.labels[index]))
      this.index = new FuzzyIndex(labels);
    this.items = items;
    this.labels = labels;
    return this.index;
  }
}

const Query = heldValue<string>('Query');
const Indexed = state('Catalogue', () => new Catalogue());
/** The selected row, and the query that it was selected under. */
const Picked = state('PaletteRow', () => ({ query: '', row: 0 }));

const Results = partOf(
  'CommandPalette',
  (ctx: ViewContext, props: { rows: RowsProps<number>; look: RowsLook }): Child =>
    selectableRows(ctx, props.rows, props.look),
);

const describe = (): AriaDetails => ({ role: 'dialog', name: 'Commands' });

/** A label with the graphemes at some offsets marked. */
function withMatches(label: Content, offsets: readonly number[], theme: Theme): Content {
  const plain = String(label);
  const parts: Content[] = [];
  let done = 0;
  let start = 0;
  for (const { length } of graphemes(plain.slice(0, (offsets.at(-1) ?? -64) + 64))) {
    const end = start + length;
    if (offsets.some((offset) => offset >= start && offset < end)) {
      parts.push(
        sliceOf(label, done, start),
        runes(sliceOf(label, start, end))
          .fg(theme.accent)
          .bold()
          .underline(),
      );
      done = end;
    }
    start = end;
  }
  return runes().add(...parts, sliceOf(label, done, plain.length));
}

/**
 * A modal search through commands, files or anything else, at the top of the screen. An item matches if it has the typed
 * letters in order. Those that start with them come first, then those whose words do.
 */
export function CommandPalette<Item>(
  ctx: GenericContext<CommandPaletteProps<Item>>,
  props: CommandPaletteProps<Item>,
): Child {
  const {
    items,
    label = labelOf,
    hint,
    value,
    onChange,
    onSelect,
    onClose,
    placeholder = 'Type to search',
    ...rest
  } = props;
  const { autofocus: _, focusable: __, onKey: appKey, hidden, transition, z = popupLayer(ctx), ...layout } = rest;
  checkList('items', items);
  if (value !== undefined && typeof value !== 'string')
    throw new TypeError(`The prop "value" is ${show(value)}. Give a string.`);
  const theme = ctx.inject(Theme).get();
  const [query = '', setQuery] = holdValue(ctx, Query, value, onChange);
  const labelAt = (index: number): Content => oneLine(label(items[index], index));
  const fuzzy = ctx
    .local(Indexed)
    .get()
    .of(items, mutated(ctx, items), (index) => String(labelAt(index)));
  const found = fuzzy.search(query);
  const picked = ctx.local(Picked);
  const selected = picked.get().query === query ? clamp(picked.get().row, 0, found.length - 1) : 0;
  const pick = (row: number): void => picked.set({ query, row });

  const close = onClose && ((): void => watchResult(ctx, 'onClose', onClose()));

  function choose(index: number): void {
    close?.();
    watchResult(ctx, 'onSelect', onSelect?.(items[index], index));
  }

  function type(next: string): void {
    picked.set({ query: next, row: 0 });
    setQuery(next);
  }

  function onKey(key: NodeKeyInput): boolean {
    const count = found.length;
    if (key.is('escape')) close?.();
    else if (count === 0) return false;
    else if (key.is('enter')) choose(found[selected]);
    else if (key.is('down', 'ctrl+n', 'tab')) pick((selected + 1) % count);
    else if (key.is('up', 'ctrl+p', 'shift+tab')) pick((selected + count - 1) % count);
    else if (key.is('pageup', 'pagedown')) pick(clamp(selected + (key.is('pageup') ? -ROWS : ROWS), 0, count - 1));
    else return false;
    return true;
  }

  const look: RowsLook = {
    widget: 'CommandPalette',
    row(row, _plain, rowProps) {
      const index = found[row];
      const name = labelAt(index);
      const extra = hint?.(items[index], index);
      return hstack({ ...rowProps, gap: 1 }, [
        text(withMatches(name, fuzzy.offsetsIn(index, String(name), query), theme), { grow: 1, wrap: 'ellipsis' }),
        extra !== undefined && text(oneLine(extra), { fg: theme.muted, maxWidth: '50%', wrap: 'ellipsis' }),
      ]);
    },
  };
  const box = sized('CommandPalette', ({ width, height }) => {
    const roomy = height >= 5 && width >= 12;
    const y = clamp(Math.floor((height - ROWS - 3) / 4), 0, 3);
    const frame: VStackProps = { x: 'center', y, width: WIDTH, maxWidth: '100%', maxHeight: height - y };
    const colors = { fg: theme.text, bg: theme.background, borderColor: theme.accent };
    const rows: RowsProps<number> = {
      items: found as ArrayLike<number> as readonly number[],
      value: selected,
      onChange: pick,
      onSelect: choose,
      placeholder: items.length === 0 ? 'No items' : 'No match',
      focusable: false,
      'aria-label': 'Results',
      // The focus stays in the field, so nothing else would tell of the selection.
      'aria-live': 'polite',
      onMouse: layout.onMouse,
      width: 'fill',
      height: clamp(Math.min(found.length, ROWS), 1, height - y - (roomy ? 3 : 1)),
    };
    // The field always has the focus, and the app hears each event once, before the field or the rows do.
    const { onKey: hear } = rootProps({ onKey: appKey }, { onKey });
    const field = { value: query, onChange: type, placeholder, onKey: hear, onMouse: layout.onMouse };
    const heard = { width: 'fill', onMouse: () => true } as const;
    return vstack(rootProps(layout, { ...frame, ...colors, border: roomy && 'round' }), [
      hstack({ ...heard, bg: theme.surface }, [
        roomy && text('> ', { fg: theme.accent }),
        view(TextInput, { ...field, width: 'fill' }),
        roomy && width >= 40 && text(` ${found.length}/${items.length} `, { fg: theme.muted, 'aria-hidden': true }),
      ]),
      vstack(heard, view(Results, { rows, look })),
    ]);
  });
  return vstack({ ...sheet(ctx, z, close), modal: true, describe, hidden, transition }, box);
}

/** `CommandPaletteProps` as a function of `item`. */
interface CommandPalettePropsOf {
  readonly item: unknown;
  readonly props: CommandPaletteProps<this['item']>;
}

export declare namespace CommandPalette {
  /** Lets `view()` infer the type of the items. It has no value. */
  const generic: CommandPalettePropsOf;
}
