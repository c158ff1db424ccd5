import {
  type AriaDetails,
  type Child,
  type Content,
  type GenericContext,
  type Key,
  type NodeKeyInput,
  runes,
  state,
  Theme,
  text,
} from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { checkList, clamp, labelOf, oneLine, type WidgetProps, watchResult } from '../common.ts';
import { heldValue, holdValue } from '../held-value.ts';
import { selectableRows } from './rows.ts';
import { Scrolled } from './scrolling.ts';
import { type TreeLoader, type TreeRow, TreeRows } from './tree-rows.ts';

/** The props of `Tree`. */
export interface TreeProps<Item> extends WidgetProps {
  /** The items at the top. */
  readonly items: readonly Item[];
  /** A branch's children, or a function that loads them when it opens. A leaf has `undefined`. */
  readonly childrenOf: (item: Item) => readonly Item[] | TreeLoader<Item> | undefined;
  /** What tells an item from every other in the tree, such as its path. */
  readonly itemKey: (item: Item) => Key;
  /** An item's text, on one line. The default is the item itself. */
  readonly label?: ((item: Item) => Content) | undefined;
  /** The selected item's key. */
  readonly value?: Key | undefined;
  /** The user moved the selection. */
  readonly onChange?: ((key: Key, item: Item) => void) | undefined;
  /** The user pressed Enter on a leaf, or clicked it. On a branch, that opens or closes it. */
  readonly onSelect?: ((item: Item) => void) | undefined;
  /** The keys of the open branches. */
  readonly expanded?: readonly Key[] | undefined;
  /** The user opened or closed a branch. */
  readonly onExpand?: ((keys: readonly Key[]) => void) | undefined;
  /** Shown while there are no items. */
  readonly placeholder?: Content | undefined;
}

interface Memory {
  readonly listed: TreeRows<unknown>;
  /** The last `expanded` prop that differed in its keys, so that a literal array does not count as a change. */
  given: readonly Key[] | undefined;
  /** The selected row of the last run, and the keys from its item up to the top. */
  row: number;
  path: readonly unknown[];
  /** Whether the selection is on the note under its branch. */
  onNote: boolean;
}

const Chosen = heldValue<Key>('TreeSelection');
const Opened = heldValue<readonly Key[]>('Expanded');
const Remembered = state<Memory>('TreeRows', () => ({
  listed: new TreeRows(),
  given: undefined,
  row: 0,
  path: [],
  onNote: false,
}));

const NONE: readonly Key[] = [];
/** Deeper than this, rows are not indented further. */
const MAX_INDENT = 32;

function sameKeys(a: readonly Key[] | undefined, b: readonly Key[] | undefined): boolean {
  return a === b || (a !== undefined && a.length === b?.length && a.every((key, index) => key === b[index]));
}

function* around(top: number, selected: number, height: number): Iterable<number> {
  for (let row = top; row < top + height; row++) yield row;
  // A jump of the selection scrolls only after this check.
  if (selected < top || selected >= top + height)
    for (let row = selected - height; row < selected + height; row++) yield row;
}

/**
 * Items in branches that open and close. It moves as a `List` does. Right opens a branch or enters it, Left closes it or
 * goes to its parent, and Enter, Space or a click does either. Only the rows that show become entities.
 */
export function Tree<Item>(ctx: GenericContext<TreeProps<Item>>, props: TreeProps<Item>): Child {
  const { items, childrenOf, itemKey, label = labelOf, value, onChange, onSelect, expanded, onExpand, ...rest } = props;
  checkList('items', items);
  if (expanded !== undefined) checkList('expanded', expanded);
  for (const [name, given] of Object.entries({ childrenOf, itemKey })) {
    if (typeof given !== 'function')
      throw new TypeError(`The prop "${name}" is ${show(given)}. Give a function of an item.`);
  }
  const theme = ctx.inject(Theme).get();
  const remembered = ctx.local(Remembered);
  const memory = remembered.get() as Memory;
  const listed = memory.listed as TreeRows<Item>;
  if (!sameKeys(memory.given, expanded)) memory.given = expanded;
  const [open = NONE, setOpen] = holdValue(ctx, Opened, memory.given, onExpand);
  const report = onChange && ((key: Key): void => onChange(key, listed.rows[listed.rowOf(key) ?? 0].item));
  const [key, setKey] = holdValue(ctx, Chosen, value, report);
  const { top, height } = ctx.local(Scrolled).get();
  const shown = around(top, listed.rowOf(key) ?? memory.row, height);
  listed.update({ items, childrenOf, itemKey, expanded: open }, shown, () => void remembered.getMut());
  ctx.onUnmount(() => listed.abortLoads(true));
  const { rows } = listed;
  const selected = selectedRow();

  /** The row of the key. If that is inside a closed branch, the branch stands in, and if it is gone, a neighbour does. */
  function selectedRow(): number {
    const own = listed.rowOf(key);
    if (own === undefined) {
      const above = memory.path.find((each) => listed.rowOf(each) !== undefined);
      const isHidden = above !== undefined && !listed.isOpen(above);
      return (isHidden ? listed.rowOf(above) : undefined) ?? clamp(memory.row, 0, rows.length - 1);
    }
    const path: unknown[] = [];
    for (let at = own; at >= 0; at = rows[at].parent) path.push(rows[at].key);
    memory.path = path;
    memory.onNote &&= rows[own + 1]?.note !== undefined;
    memory.row = memory.onNote ? own + 1 : own;
    return memory.row;
  }

  function moveTo(row: number): true {
    remembered.getMut().onNote = rows[row].note !== undefined;
    if (rows[row].key !== key) setKey(rows[row].key as Key);
    return true;
  }

  const isBranch = (row: TreeRow<Item>): boolean => row.note === undefined && childrenOf(row.item) !== undefined;

  function toggle(row: TreeRow<Item>): true {
    const own = row.key as Key;
    setOpen(listed.isOpen(own) ? open.filter((each) => each !== own) : [...open, own]);
    return true;
  }

  function choose(row: TreeRow<Item>): void {
    if (isBranch(row)) toggle(row);
    else if (row.note === undefined) watchResult(ctx, 'onSelect', onSelect?.(row.item));
  }

  function onKey(pressed: NodeKeyInput): boolean {
    const row = rows[selected];
    if (row === undefined || !pressed.is('left', 'right', 'space')) return false;
    const branch = isBranch(row);
    const isOpen = branch && listed.isOpen(row.key);
    if (pressed.is('space')) return branch && toggle(row);
    if (pressed.is('left')) return isOpen ? toggle(row) : row.parent < 0 || moveTo(row.parent);
    return !branch || (isOpen ? moveTo(selected + 1) : toggle(row));
  }

  function rowDetails(index: number): AriaDetails {
    const row = rows[index];
    const count = row.parent < 0 ? items.length : rows[row.parent].childCount;
    const place = {
      level: row.depth + 1,
      position: row.note ? undefined : row.index + 1,
      count: row.note ? undefined : count,
    };
    return { role: 'treeitem', ...place, expanded: isBranch(row) ? listed.isOpen(row.key) : undefined };
  }

  return selectableRows(
    ctx,
    { ...rest, items: rows, value: selected, onChange: moveTo, onSelect: choose },
    {
      widget: 'Tree',
      details: () => ({ role: 'tree' }),
      rowDetails,
      onKey,
      row(index, plain, rowProps) {
        const row = rows[index];
        const mark = !isBranch(row) ? '  ' : listed.isOpen(row.key) ? '▾ ' : '▸ ';
        const name = row.note
          ? runes(oneLine(row.note.text), { fg: row.note.failed ? theme.danger : theme.muted, italic: true })
          : oneLine(label(row.item));
        const content = runes('  '.repeat(Math.min(row.depth, MAX_INDENT)) + mark, { fg: theme.muted }).add(name);
        return text(plain ? String(content) : content, { ...rowProps, wrap: 'ellipsis' });
      },
    },
  );
}

/** `TreeProps` as a function of `item`. */
interface TreePropsOf {
  readonly item: unknown;
  readonly props: TreeProps<this['item']>;
}

export declare namespace Tree {
  /** Lets `view()` infer the type of the items. It has no value. */
  const generic: TreePropsOf;
}
