import {
  type AriaDetails,
  Bounds,
  type Child,
  type Content,
  type EntityRef,
  type GenericContext,
  type HandlerContext,
  hstack,
  type Key,
  type NodeKeyInput,
  type NodeMouseInput,
  state,
  Theme,
  Time,
  text,
  textWidth,
  type ViewContext,
  view,
  vstack,
  type World,
} from 'runeframe';
import {
  checkList,
  clamp,
  control,
  highlight,
  isPress,
  labelOf,
  oneLine,
  partOf,
  rootProps,
  sized,
  type WidgetProps,
} from '../common.ts';
import { heldValue, holdIndex, keysOf } from '../held-value.ts';
import { List, type ListProps } from '../lists/list.ts';

/** The props of `Select`. */
export interface SelectProps<Item> extends WidgetProps {
  readonly items: readonly Item[];
  /** The chosen item's index. */
  readonly value?: number | undefined;
  /** The user chose another item. */
  readonly onChange?: ((index: number, item: Item) => void) | undefined;
  /** Tells the items apart, so that the choice stays with its item when others come, go or move. */
  readonly itemKey?: ((item: Item, index: number) => Key) | undefined;
  /** An item's text, on one line. The default is the item itself. */
  readonly label?: ((item: Item, index: number) => Content) | undefined;
  /** Shown while there are no items. */
  readonly placeholder?: Content | undefined;
}

/** Carries a select's latest props to its open list, which lies outside it. */
class Offer {
  private latest: ListProps<unknown> = { items: [] };
  private list: EntityRef | undefined = undefined;

  get isOpen(): boolean {
    return this.list?.entity !== undefined;
  }

  openedIn(list: EntityRef): void {
    this.list = list;
  }

  read(): ListProps<unknown> {
    return this.latest;
  }

  write<Item>(props: ListProps<Item>): void {
    this.latest = props as ListProps<unknown>;
  }
}

interface DropdownProps {
  readonly world: World;
  readonly owner: EntityRef;
  readonly offer: Offer;
}

const Chosen = heldValue<number>('Choice');
const Offered = state('Offer', () => new Offer());
const LastFrame = state('LastFrame', () => -1);

const MAX_ROWS = 8;
/** How many items are measured for the default width. */
const MEASURED = 100;

/** The open list. It is spawned on the screen, because inside the select it would be clipped. */
const Dropdown = partOf('Select', (ctx: ViewContext, { world, owner, offer }: DropdownProps): Child => {
  const theme = ctx.inject(Theme).get();
  // This re-runs it in every frame that is drawn, and once more after the other views, so it sees its select change or go.
  ctx.local(LastFrame).set(ctx.inject(Time).frame);
  const close = (): true => {
    world.despawn(ctx.entity);
    return true;
  };
  const anchor = owner.entity === undefined ? undefined : world.get(owner.entity, Bounds);
  // A view must not despawn itself while it runs. `onScroll` is called just after.
  if (anchor === undefined || anchor.height === 0) return vstack({ x: 0, y: 0, onScroll: close });

  const screen = ctx.size();
  const list = offer.read();
  const below = screen.height - anchor.y - anchor.height;
  const wanted = clamp(list.items.length, 1, MAX_ROWS) + 2;
  const height = Math.min(wanted, Math.max(below, anchor.y, 3));
  const width = Math.min(screen.width, Math.max(anchor.width, Number(list.width)));
  const x = clamp(anchor.x, 0, screen.width - width);
  const y = Math.max(0, height <= below ? anchor.y + anchor.height : anchor.y - height);
  const onSelect = (item: unknown, index: number): void => void (close() && list.onSelect?.(item, index));
  const onKey = (key: NodeKeyInput): boolean => key.is('escape', 'tab', 'shift+tab') && close();
  const onMouse = (event: NodeMouseInput, { entity, target }: HandlerContext): boolean =>
    isPress(event) && target === entity && close();
  // It is anchored so that it lies over a dialog or a popup that is.
  const cover = { anchor: world.root, side: 'over', z: 1000, width: 'fill', height: 'fill' } as const;
  return vstack({ ...cover, modal: true, role: 'none', onKey, onMouse }, [
    vstack({ x, y, fg: theme.text, bg: theme.background }, [
      view(List<unknown>, { ...list, width, height, border: 'round', onSelect, 'aria-label': 'Choices' }),
    ]),
  ]);
});

/** One choice of several. Enter, Space or a click opens the list, and Left and Right change it without. */
export function Select<Item>(ctx: GenericContext<SelectProps<Item>>, props: SelectProps<Item>): Child {
  const { items, value, onChange, itemKey, label = labelOf, placeholder = 'No items', ...layout } = props;
  checkList('items', items);
  const theme = ctx.inject(Theme).get();
  const focused = ctx.focused();
  const offer = ctx.local(Offered).get();
  const report = onChange && ((index: number): void => onChange(index, items[index]));
  const [chosen = 0, change] = holdIndex(ctx, Chosen, value, items.length, report, keysOf(items, itemKey));
  const shown = items.length === 0 ? placeholder : oneLine(label(items[chosen], chosen));
  const widths = items.slice(0, MEASURED).map((item, index) => textWidth(oneLine(label(item, index))));
  const widest = Math.max(textWidth(shown), ...widths);

  function choose(index: number): true {
    if (index !== chosen) change(index);
    return true;
  }

  function open({ world, entity }: HandlerContext): true {
    offer.openedIn(world.ref(world.spawn(view(Dropdown, { world, owner: world.ref(entity), offer }))));
    return true;
  }

  function onKey(key: NodeKeyInput, context: HandlerContext): boolean {
    if (items.length === 0) return false;
    if (key.is('left', 'right')) return choose((chosen + (key.is('left') ? items.length - 1 : 1)) % items.length);
    return key.is('enter', 'space') && open(context);
  }

  const onMouse = (event: NodeMouseInput, context: HandlerContext): boolean =>
    isPress(event) && items.length > 0 && open(context);
  // The list's border, marker and scrollbar take five cells.
  offer.write({
    items,
    itemKey,
    label,
    placeholder,
    value: chosen,
    width: widest + 5,
    onSelect: (_, index) => choose(index),
  });
  const look = focused ? highlight(theme) : { fg: items.length === 0 ? theme.muted : theme.text, bg: theme.surface };
  const hugs = (layout.width ?? 'auto') === 'auto' && !layout.grow;
  const line = sized('Select', ({ width }) => {
    // In a tiny box the label comes before its trimmings.
    const roomy = width > 4;
    return hstack({ width: 'fill', minWidth: hugs ? widest + 4 : 0, ...look }, [
      text(focused ? String(shown) : shown, { grow: 1, padding: [0, Number(roomy)], wrap: 'ellipsis' }),
      roomy && text('▾ '),
    ]);
  });
  const describe = (): AriaDetails => ({ role: 'combobox', value: shown, expanded: offer.isOpen });
  return vstack(rootProps(layout, { ...control(theme, focused), onKey, onMouse, describe }), line);
}

/** `SelectProps` as a function of `item`. */
interface SelectPropsOf {
  readonly item: unknown;
  readonly props: SelectProps<this['item']>;
}

export declare namespace Select {
  /** Lets `view()` infer the type of the items. It has no value. */
  const generic: SelectPropsOf;
}
