import type { CursorShape } from '../src/core/backend.ts';
import { type Color, type ColorLike, NO_COLOR, toColor } from '../src/core/color.ts';
import { type Content, sameContent, toContent } from '../src/core/runes.ts';
import type { Wrap } from '../src/core/shaped-text.ts';
import { Surface } from '../src/core/surface.ts';
import { defineComponent } from '../src/ecs/component.ts';
import { type Column, type Field, obj, oneOf, reject, str } from '../src/ecs/fields.ts';
import { scalar } from './length.ts';

/** A colour field. It takes any spelling of a colour, and is `Color.none` by default. */
export const color: Field<Color, ColorLike, Column<Uint32Array>> = {
  array: Uint32Array,
  initial: NO_COLOR,
  encode: toColor,
};

/** How a column stores an attribute that is on. 0 inherits it. */
export const ON = 1;
/** How a column stores an attribute that is off even if its parent's is on. */
export const OFF = 2;

const attribute: Field<boolean, boolean, Column<Uint8Array>> = {
  array: Uint8Array,
  initial: 0,
  encode: (input, label) => (input === true ? ON : input === false ? OFF : reject(label, input, 'true or false')),
  decode: (stored: number) => stored === ON,
  lossy: true,
};

const content: Field<Content, Content, Column<Content[], Content>> = {
  initial: '',
  encode: toContent,
  same: sameContent,
};

const surface: ReturnType<typeof obj<Surface>> = {
  ...obj<Surface>(),
  encode: (input, label) => (input instanceof Surface ? input : reject(label, input, 'a new Surface(width, height)')),
};

/** Colours and attributes. All but `bg` pass down to children that leave them unset. Every node has it. */
export const Style = defineComponent('Style', {
  fg: color,
  bg: color,
  bold: attribute,
  dim: attribute,
  italic: attribute,
  underline: attribute,
  undercurl: attribute,
  inverse: attribute,
  strike: attribute,
  link: str,
});

/** The look of a border's lines. */
export type BorderStyle = 'single' | 'round' | 'double' | 'heavy' | 'ascii';

/** A line around an entity, one cell wide, with a title in its top edge. */
export const Border = defineComponent('Border', {
  style: oneOf<BorderStyle>('single', 'round', 'double', 'heavy', 'ascii'),
  color,
  title: content,
});

/** The text that an entity shows. */
export const TextContent = defineComponent('TextContent', {
  content,
  wrap: oneOf<Wrap>('none', 'word', 'char', 'ellipsis'),
  align: oneOf('left', 'center', 'right'),
});

/** A rune, or a pattern of them, repeated over an entity. */
export const Fill = defineComponent('Fill', { content });

/** The surface that an entity shows. */
export const CanvasContent = defineComponent('CanvasContent', { surface });

/** Shows the terminal's real cursor, counted from an entity's content. Of several, the one in the focus wins. */
export const Cursor = defineComponent('Cursor', {
  x: scalar,
  y: scalar,
  shape: oneOf<CursorShape>('default', 'block', 'underline', 'bar'),
});

/** Blends an entity, with its subtree, into what lies beneath: 0 is unseen, and 1 is solid. */
export const Opacity = defineComponent('Opacity', { value: scalar }, { value: 1 });
