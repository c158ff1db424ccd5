import { Border, type BorderStyle, Fill, OFF, ON, Opacity, Style, TextContent } from '../../components/appearance.ts';
import { GridCell } from '../../components/grid.ts';
import {
  Anchor,
  Hidden,
  Inset,
  Layer,
  Padding,
  Placement,
  Position,
  Scroll,
  Sizing,
  Stack,
  Zoom,
} from '../../components/layout.ts';
import { AUTO, isLength, MAX_CELLS } from '../../components/length.ts';
import { NO_COLOR } from '../../src/core/color.ts';
import { isPlain } from '../../src/core/graphemes.ts';
import { Runes } from '../../src/core/runes.ts';
import { ShapedText } from '../../src/core/shaped-text.ts';
import { ATTRIBUTE_NAMES, Attribute } from '../../src/core/style.ts';
import type { Columns, ReadableComponent, Schema } from '../../src/ecs/component.ts';
import type { Entity } from '../../src/ecs/entity.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import { type Box, type Group, NO_EDGES } from './box.ts';
import { Extras } from './extras.ts';
import { type AxisSizing, UNSIZED } from './layout-state.ts';
import type { Look } from './look.ts';

/** A component's columns and who has it. The engine reads them without making the store look written to. A spawn may move them. */
export interface Table<S extends Schema> {
  readonly count: number;
  readonly members: Uint8Array;
  readonly columns: Columns<S>;
  isBlank(entity: Entity): boolean;
}

/** A component's table in one world. */
export function tableOf<S extends Schema>(registry: Registry, component: ReadableComponent<S, unknown>): Table<S> {
  return registry.store(component) as Table<Schema> as Table<S>;
}

const BORDER_LINES: Readonly<Record<BorderStyle, string>> = {
  single: '┌┐┘└─│',
  round: '╭╮╯╰─│',
  double: '╔╗╝╚═║',
  heavy: '┏┓┛┗━┃',
  ascii: '++++-|',
};

const MAX_ZOOM = 16;

const ATTRIBUTE_BITS = ATTRIBUTE_NAMES.map((name) => Attribute[name]);

function checked(valid: boolean, stored: number, name: string, entity: Entity): number {
  if (valid) return stored;
  throw new RangeError(`${name} of entity ${entity} is ${stored}. Write a number from 0 to its column.`);
}

function cells(stored: number, name: string, entity: Entity): number {
  return Math.min(MAX_CELLS, checked(stored >= 0, stored, name, entity)) | 0;
}

function weight(stored: number, name: string, entity: Entity): number {
  return stored === 0 ? 0 : checked(stored > 0 && stored < Infinity, stored, name, entity);
}

function axis(size: number, min: number, max: number, name: string, entity: Entity): AxisSizing {
  if (size === AUTO && min === AUTO && max === AUTO) return UNSIZED;
  return {
    size: checked(isLength(size), size, `Sizing.${name}`, entity),
    min: checked(isLength(min), min, `The least ${name}`, entity),
    max: checked(isLength(max), max, `The greatest ${name}`, entity),
  };
}

function alignmentOf(align: string): number {
  return align === 'left' ? 0 : align === 'center' ? 1 : 2;
}

function shape(content: unknown): ShapedText {
  return new ShapedText(content instanceof Runes ? content : String(content));
}

/** Decodes an entity's components into its box. */
export class BoxReader {
  readonly position: Table<typeof Position.schema>;
  readonly scroll: Table<typeof Scroll.schema>;
  readonly anchor: Table<typeof Anchor.schema>;
  private readonly placement: Table<typeof Placement.schema>;
  private readonly opacity: Table<typeof Opacity.schema>;
  private readonly zoom: Table<typeof Zoom.schema>;
  private readonly inset: Table<typeof Inset.schema>;
  private readonly cell: Table<typeof GridCell.schema>;
  private readonly layer: Table<typeof Layer.schema>;
  private readonly hidden: Table<typeof Hidden.schema>;
  private readonly sizing: Table<typeof Sizing.schema>;
  private readonly padding: Table<typeof Padding.schema>;
  private readonly border: Table<typeof Border.schema>;
  private readonly style: Table<typeof Style.schema>;
  /** The columns of `ATTRIBUTE_NAMES`, which are slow to look up by name. */
  private attributes: readonly Uint8Array[] = [];
  private readonly text: Table<typeof TextContent.schema>;
  private readonly fill: Table<typeof Fill.schema>;
  private readonly stack: Table<typeof Stack.schema>;

  constructor(registry: Registry) {
    this.position = tableOf(registry, Position);
    this.scroll = tableOf(registry, Scroll);
    this.anchor = tableOf(registry, Anchor);
    this.placement = tableOf(registry, Placement);
    this.opacity = tableOf(registry, Opacity);
    this.zoom = tableOf(registry, Zoom);
    this.inset = tableOf(registry, Inset);
    this.cell = tableOf(registry, GridCell);
    this.layer = tableOf(registry, Layer);
    this.hidden = tableOf(registry, Hidden);
    this.sizing = tableOf(registry, Sizing);
    this.padding = tableOf(registry, Padding);
    this.border = tableOf(registry, Border);
    this.style = tableOf(registry, Style);
    this.text = tableOf(registry, TextContent);
    this.fill = tableOf(registry, Fill);
    this.stack = tableOf(registry, Stack);
  }

  /** Whether an entity is a node, and not only data. */
  isNode(entity: Entity): boolean {
    return this.placement.members[entity] === 1;
  }

  isHidden(entity: Entity): boolean {
    return this.hidden.members[entity] === 1;
  }

  readHidden(box: Box): void {
    box.hidden = this.isHidden(box.entity) || !this.isNode(box.entity);
  }

  zOf(entity: Entity): number {
    return this.layer.members[entity] === 1 ? this.layer.columns.z[entity] || 0 : 0;
  }

  readExtras(box: Box): void {
    const { entity } = box;
    const extras = box.extras ?? new Extras();
    const opacity = this.opacity.members[entity] === 1 ? this.opacity.columns.value[entity] : 1;
    extras.opacity = opacity > 0 ? Math.min(1, opacity) : 0;
    extras.anchored = this.anchor.members[entity] === 1;
    const zooms = this.zoom.members[entity] === 1 && !extras.anchored;
    extras.zoom = zooms ? Math.max(1, Math.min(MAX_ZOOM, this.zoom.columns.scale[entity])) : 1;
    extras.inset = this.inset.members[entity] === 1 && !extras.anchored;
    extras.inCell = this.cell.members[entity] === 1;
    box.extras = extras.empty ? undefined : extras;
  }

  readSizing(box: Box): void {
    const { entity } = box;
    const { width, minWidth, maxWidth, height, minHeight, maxHeight, grow, shrink } = this.sizing.columns;
    const has = this.sizing.members[entity] === 1 && !this.sizing.isBlank(entity);
    box.layout.horizontal = has ? axis(width[entity], minWidth[entity], maxWidth[entity], 'width', entity) : UNSIZED;
    box.layout.vertical = has ? axis(height[entity], minHeight[entity], maxHeight[entity], 'height', entity) : UNSIZED;
    box.layout.grow = has ? weight(grow[entity], 'Sizing.grow', entity) : 0;
    box.layout.shrink = has ? weight(shrink[entity], 'Sizing.shrink', entity) : 0;
  }

  readEdges(box: Box): void {
    const { entity } = box;
    const padded = this.padding.members[entity] === 1;
    const border = this.border.members[entity];
    if (!padded && border === 0) {
      box.edges = NO_EDGES;
      return;
    }
    const { style, color, title } = this.border.columns;
    const side = (name: keyof typeof Padding.schema): number =>
      border + (padded ? cells(this.padding.columns[name][entity], `Padding.${name}`, entity) : 0);
    box.edges = {
      top: side('top'),
      right: side('right'),
      bottom: side('bottom'),
      left: side('left'),
      border,
      lines: BORDER_LINES[style[entity]] ?? BORDER_LINES.single,
      color: border === 1 ? color[entity] : NO_COLOR,
      title: border === 1 && title[entity] !== '' ? shape(title[entity]) : undefined,
    };
  }

  readStyle(entity: Entity, look: Look): void {
    const { columns } = this.style;
    const { fg, bg, link } = columns;
    const has = this.style.members[entity] === 1 && !this.style.isBlank(entity);
    look.fg = has ? fg[entity] & 0x7fffffff : NO_COLOR;
    look.bg = has ? bg[entity] & 0x7fffffff : NO_COLOR;
    look.link = has ? link[entity] : '';
    look.attrsOn = look.attrsOff = 0;
    if (this.attributes[0] !== columns.bold) this.attributes = ATTRIBUTE_NAMES.map((name) => columns[name]);
    for (let index = 0; has && index < ATTRIBUTE_BITS.length; index++) {
      const stored = this.attributes[index][entity];
      if (stored === ON) look.attrsOn |= ATTRIBUTE_BITS[index];
      else if (stored === OFF) look.attrsOff |= ATTRIBUTE_BITS[index];
    }
  }

  readText(box: Box): void {
    const { entity } = box;
    const { shaped } = box;
    box.plain = box.shaped = undefined;
    if (this.text.members[entity] === 0) return;
    const { content, wrap, align } = this.text.columns;
    const shown = typeof content[entity] === 'number' ? String(content[entity]) : content[entity];
    box.layout.wrap = wrap[entity];
    box.look.textAlign = alignmentOf(align[entity]);
    if (typeof shown === 'string' && box.layout.wrap === 'none' && isPlain(shown)) box.plain = shown;
    else box.shaped = shaped?.changedTo(shown instanceof Runes ? shown : String(shown)) ?? shape(shown);
  }

  /** Reads a line of ASCII that is as long as the last, as a score or a clock is, and so needs no layout. Returns false for any other. */
  swapLabel(box: Box): boolean {
    const { entity, plain } = box;
    if (plain === undefined || this.text.members[entity] === 0) return false;
    const { content, wrap, align } = this.text.columns;
    const shown = content[entity];
    if (typeof shown !== 'string' || shown.length !== plain.length || wrap[entity] !== 'none' || !isPlain(shown))
      return false;
    box.plain = shown;
    box.look.textAlign = alignmentOf(align[entity]);
    return true;
  }

  readFill(box: Box): void {
    box.look.fill = this.fill.members[box.entity] === 1 ? shape(this.fill.columns.content[box.entity]) : undefined;
  }

  readStack(group: Group): void {
    const { entity } = group.box;
    const { direction, gap, align, justify, wrap } = this.stack.columns;
    const has = this.stack.members[entity] === 1;
    group.layout.row = has && direction[entity] === 'horizontal';
    group.layout.gap = has ? cells(gap[entity], 'Stack.gap', entity) : 0;
    group.layout.wraps = has && wrap[entity] === 1;
    group.layout.justify = has ? justify[entity] : 'start';
    group.layout.align = !has
      ? 0
      : align[entity] === 'center'
        ? 1
        : align[entity] === (group.layout.row ? 'bottom' : 'right')
          ? 2
          : 0;
  }
}
