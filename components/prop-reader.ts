import { show } from '../src/core/show.ts';
import { type AnyComponent, type ComponentValue, toComponentValue, withDefaults } from '../src/ecs/component.ts';
import { reject } from '../src/ecs/fields.ts';
import { Name } from '../src/ecs/names.ts';
import { Border, Cursor, Fill, Opacity, Style, TextContent } from './appearance.ts';
import { Aria, AriaSource, AriaState, AriaValue } from './aria.ts';
import { Grid, GridCell } from './grid.ts';
import { Focusable, Modal, OnKey, OnMouse, OnMouseEnter, OnMouseLeave, OnPaste, OnScroll } from './input.ts';
import { Anchor, Hidden, Layer, Padding, Position, Scroll, Sizing, Stack } from './layout.ts';
import { NodeTransition } from './transition.ts';

/** Adds what one prop means to a node's components. */
type PropReader = (components: ComponentValue[], value: unknown) => void;

/** The props that one kind of node takes. */
export type PropTable = ReadonlyMap<string, PropReader>;

function indexOf(components: readonly ComponentValue[], type: AnyComponent): number {
  let index = 0;
  while (index < components.length && components[index].type !== type) index++;
  return index;
}

/** Adds a component to a node's list, in place of one of its type. */
export function put(components: ComponentValue[], value: ComponentValue): void {
  components[indexOf(components, value.type)] = value;
}

function field(prop: string, type: AnyComponent, name: string = prop): PropReader {
  const { shape } = type;
  const index = shape.indexOf(name);
  const label = `The prop "${prop}"`;
  return (components, value) => {
    const at = indexOf(components, type);
    const old = at < components.length ? components[at].stored : shape.initial;
    // Defaults are shared between nodes, so they are copied before the first write.
    const stored = old === shape.initial ? old.slice() : (old as unknown[]);
    stored[index] = shape.fields[index].encode(value, label);
    if (stored !== old) components[at] = { type, stored };
  };
}

function fields(type: AnyComponent, names: readonly string[] = type.shape.names): [string, PropReader][] {
  return names.map((name) => [name, field(name, type)]);
}

function flag(type: AnyComponent): PropReader {
  const value = withDefaults(type);
  return (components, on) => {
    if (on && indexOf(components, type) === components.length) components.push(value);
  };
}

const paddingSides = Padding.shape.names.map((side) => field('padding', Padding, side));
const borderStyle = field('border', Border, 'style');
const autofocus = field('autofocus', Focusable);

function readPadding(components: ComponentValue[], value: unknown): void {
  const sides: readonly unknown[] = Array.isArray(value) ? value : [value];
  if (![1, 2, 4].includes(sides.length))
    reject('The prop "padding"', value, 'a number, [vertical, horizontal] or [top, right, bottom, left]');
  for (const [index, side] of paddingSides.entries()) side(components, sides[index % sides.length]);
}

/** Applied after the other props, which must not write into values that the caller may share. */
function readWith(components: ComponentValue[], extras: unknown): void {
  for (const extra of Array.isArray(extras) ? extras : [undefined]) {
    const value = toComponentValue(extra);
    if (value === undefined)
      reject('The prop "with"', extras, 'a list of components, such as [Velocity({ x: 1 }), Player]');
    put(components, value);
  }
}

function aria(type: AnyComponent, name: string, word = name): [string, PropReader] {
  return [`aria-${word}`, field(`aria-${word}`, type, name)];
}

/** The props of every node. */
export const NODE_PROPS: PropTable = new Map<string, PropReader>([
  ...fields(Position),
  ...fields(Layer),
  ...fields(Sizing),
  ...fields(Style),
  ...fields(GridCell),
  ['opacity', field('opacity', Opacity, 'value')],
  ['anchor', field('anchor', Anchor, 'target')],
  ['side', () => {}],
  ['padding', readPadding],
  ['border', (components, value) => value !== false && borderStyle(components, value === true ? 'single' : value)],
  // It colours a border, but does not make one.
  ['borderColor', () => {}],
  ['title', field('title', Border)],
  ['hidden', flag(Hidden)],
  ['name', field('name', Name, 'value')],
  ['focusable', flag(Focusable)],
  ['autofocus', (components, value) => value !== false && autofocus(components, value)],
  ['modal', flag(Modal)],
  ['onKey', field('onKey', OnKey, 'handler')],
  ['onPaste', field('onPaste', OnPaste, 'handler')],
  ['onMouse', field('onMouse', OnMouse, 'handler')],
  ['onMouseEnter', field('onMouseEnter', OnMouseEnter, 'handler')],
  ['onMouseLeave', field('onMouseLeave', OnMouseLeave, 'handler')],
  [
    'transition',
    (components, value) => value !== false && put(components, NodeTransition(value === true ? {} : (value as object))),
  ],
  ['cursor', (components, value) => put(components, { type: Cursor, stored: Cursor.shape.encodeAll(value as object) })],
  ...fields(Aria, ['role']),
  aria(Aria, 'name', 'label'),
  ...['description', 'hidden', 'live', 'level'].map((name) => aria(Aria, name)),
  ...AriaState.shape.names.map((name) => aria(AriaState, name)),
  ...['now', 'min', 'max'].map((name) => aria(AriaValue, name, `value${name}`)),
  aria(AriaValue, 'value', 'valuetext'),
  ...fields(AriaSource),
  ['key', () => {}],
  ['with', () => {}],
]);

const side = field('side', Anchor);
const borderColor = field('borderColor', Border, 'color');

/** The props of text. */
export const TEXT_PROPS: PropTable = new Map([...NODE_PROPS, ...fields(TextContent, ['wrap', 'align'])]);

/** The props of a rect. */
export const RECT_PROPS: PropTable = new Map([...NODE_PROPS, ['fill', field('fill', Fill, 'content')]]);

const SCROLL_PROPS: readonly [string, PropReader][] = [
  ['scrollX', field('scrollX', Scroll, 'x')],
  ['scrollY', field('scrollY', Scroll, 'y')],
  ['onScroll', field('onScroll', OnScroll, 'handler')],
];

/** The props of a stack. */
export const STACK_PROPS: PropTable = new Map([
  ...NODE_PROPS,
  ...fields(Stack, ['gap', 'align', 'justify', 'wrap']),
  ...SCROLL_PROPS,
]);

const gridGaps = ['rowGap', 'columnGap'].map((name) => field('gap', Grid, name));

function readGridGap(components: ComponentValue[], value: unknown): void {
  if (Array.isArray(value) && value.length !== 2) reject('The prop "gap"', value, 'a number or [vertical, horizontal]');
  for (const [index, gap] of gridGaps.entries()) gap(components, Array.isArray(value) ? value[index] : value);
}

/** The props of a grid. */
export const GRID_PROPS: PropTable = new Map([
  ...NODE_PROPS,
  ...fields(Grid, ['columns', 'rows']),
  ['gap', readGridGap],
  ...SCROLL_PROPS,
]);

/** Adds what `props` mean to `components`. With a `kind` to name, a prop that the table lacks is an error. */
export function readProps(
  components: ComponentValue[],
  props: object,
  table: PropTable,
  kind?: string,
): ComponentValue[] {
  if (typeof props !== 'object' || props === null || Array.isArray(props)) {
    throw new TypeError(
      `The props of ${kind ?? 'view'}() are ${show(props)}. Give an object of props; children come after it.`,
    );
  }
  const values = props as Record<string, unknown>;
  for (const name in values) {
    const value = values[name];
    if (value === undefined) continue;
    const read = table.get(name);
    if (read) read(components, value);
    else if (kind)
      throw new TypeError(`${kind}() has no prop ${show(name)}. Its props are: ${[...table.keys()].join(', ')}.`);
  }
  if (values.borderColor !== undefined && indexOf(components, Border) < components.length)
    borderColor(components, values.borderColor);
  if (values.side !== undefined && values.anchor !== undefined) side(components, values.side);
  if (values.with !== undefined) readWith(components, values.with);
  return components;
}
