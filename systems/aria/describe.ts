import { Border, Cursor, ON, Style, TextContent } from '../../components/appearance.ts';
import { Focusable, Modal } from '../../components/input.ts';
import { Stack } from '../../components/layout.ts';
import type { AriaDetails, AriaNode, AriaRole } from '../../src/core/aria.ts';
import { type Entity, NONE } from '../../src/ecs/entity.ts';
import type { World } from '../../src/ecs/world.ts';
import { type Area, areaOf, shownIn } from '../alignment/bounds.ts';
import { ANCHORED, type Box } from '../boxes/box.ts';
import { tableOf } from '../boxes/box-reader.ts';
import type { BoxTree } from '../boxes/box-tree.ts';
import type { FocusManager } from '../input/focus-manager.ts';
import { detailsIn } from './details.ts';
import { complete, DRAWN, type Draft, LABELLED, textIn } from './nodes.ts';
import { hasWord, saysSomething, wordsOf } from './words.ts';

/** Past these, only the way to the focus and to what is anchored is followed. */
const MAX_NODES = 2000;
const MAX_DEPTH = 400;
/** Longer text is a sentence, and no label. */
const MAX_LABEL = 40;

/** What holds for all that is inside an entity. */
interface Within {
  readonly clip: Area;
  readonly inert: boolean;
  /** Inside an item, every text counts: a cell that is empty or scrolled away, and a label that is one sign. */
  readonly whole: boolean;
  readonly depth: number;
}

const WHOLE: readonly (AriaRole | undefined)[] = ['button', 'menuitem', 'option', 'row', 'tab', 'treeitem'];

function overlap(a: Area, b: Area): Area {
  const [x, y] = [Math.max(a.x, b.x), Math.max(a.y, b.y)];
  const width = Math.max(0, Math.min(a.x + a.width, b.x + b.width) - x);
  return { x, y, width, height: Math.max(0, Math.min(a.y + a.height, b.y + b.height) - y) };
}

function inside({ x, y, width, height }: Area, border: number): Area {
  return { x: x + border, y: y + border, width: width - 2 * border, height: height - 2 * border };
}

/** One reading of what shows. It changes nothing, and nothing is kept between two. */
class Describer {
  private readonly world: World;
  private readonly boxTree: BoxTree;
  private readonly focus: FocusManager;
  private readonly screen: Area;
  private readonly detailsOf: ReturnType<typeof detailsIn>;
  /** The entities to enter even if they are out of sight. */
  private readonly kept = new Set<Entity>();
  /** What lays each node out, and the name that it has if no label is found. */
  private readonly hosts = new Map<AriaNode, Box['host']>();
  private readonly unnamed = new Map<Draft, string>();

  constructor(world: World, boxTree: BoxTree, focus: FocusManager) {
    this.world = world;
    this.boxTree = boxTree;
    this.focus = focus;
    this.screen = areaOf(boxTree, world.root);
    this.detailsOf = detailsIn(world);
    const { parent } = world.registry.tree;
    for (const end of [focus.current ?? NONE, ...[...boxTree.membership.anchored].map(({ entity }) => entity)])
      for (let at = end; at !== NONE && !this.kept.has(at); at = parent[at]) this.kept.add(at);
  }

  read(): AriaNode[] {
    const nodes: Draft[] = [];
    this.visit(this.world.root, undefined, { clip: this.screen, inert: true, whole: false, depth: 0 }, nodes);
    for (const [node, placeholder] of this.unnamed) node.name ||= placeholder;
    return nodes;
  }

  private visit(entity: Entity, given: AriaDetails | undefined, outer: Within, into: Draft[]): void {
    const { boxTree, world } = this;
    const box = boxTree.boxes[entity];
    const isKept = this.kept.has(entity);
    if (box?.hidden || outer.depth > MAX_DEPTH || (this.hosts.size >= MAX_NODES && !isKept)) return;
    const details = this.detailsOf(entity, given);
    if (details?.hidden || (box === undefined && details === undefined) || !shownIn(boxTree, entity)) return;
    const area = areaOf(boxTree, entity);
    const shown = overlap(area, box?.role === ANCHORED ? this.screen : outer.clip);
    if (shown.width * shown.height === 0 && !isKept && !outer.whole && !box?.transparent) return;

    const title = box?.edges.title === undefined ? '' : wordsOf(world.get(entity, Border).title);
    const role = details?.role ?? this.impliedRole(entity, box, details, title);
    const within: Within = {
      clip: box?.transparent ? outer.clip : overlap(shown, inside(area, box?.edges.border ?? 0)),
      inert: outer.inert && entity !== this.focus.scope,
      whole: outer.whole || WHOLE.includes(role),
      depth: outer.depth + 1,
    };
    const children: Draft[] = [];
    if (box !== undefined && !DRAWN.includes(role) && !details?.secret) {
      this.readContent(box, area, within, children);
      this.readChildren(entity, details, within, children);
    }
    if (role === 'none') {
      for (const child of children) into.push(child);
      return;
    }
    // A row that scrolls is reused for another item, which a reader must take for another thing.
    const node = this.draft(entity, details?.position ?? '', role, wordsOf(details?.name) || title, shown, within);
    node.children = children;
    if (entity === this.focus.current) node.focused = true;
    if (entity === this.focus.scope) node.modal = true;
    if (details === undefined && node.focused && children.length === 1 && children[0].role === 'text' && !title)
      Object.assign(node, { name: textIn(children), children: [] });
    complete(node, details ?? {});
    if (node.name === '') this.unnamed.set(node, wordsOf(details?.placeholder));
    into.push(node);
  }

  private impliedRole(entity: Entity, box: Box | undefined, details: AriaDetails | undefined, title: string): AriaRole {
    const { world } = this;
    if (world.has(entity, Modal)) return 'dialog';
    if (title !== '' || world.has(entity, Focusable)) return 'group';
    if (details?.live !== undefined) return world.has(entity, TextContent) ? 'text' : 'group';
    if (details?.name === undefined) return 'none';
    return world.has(entity, TextContent) ? 'text' : box?.container && box.canvas === undefined ? 'group' : 'img';
  }

  private draft(
    entity: Entity,
    part: string | number,
    role: AriaRole,
    name: string,
    area: Area,
    within: Within,
  ): Draft {
    const id = `${entity}-${this.world.registry.generation[entity]}-${part}`;
    const node: Draft = { id, role, name, ...area, children: [] };
    if (within.inert) node.inert = true;
    this.hosts.set(node, this.boxTree.boxes[entity]?.host);
    return node;
  }

  private readContent(box: Box, area: Area, within: Within, into: Draft[]): void {
    const { world } = this;
    const { entity } = box;
    const { clip } = within;
    const isText = world.has(entity, TextContent);
    if (!isText && box.canvas === undefined) return;
    let text = isText ? String(world.get(entity, TextContent).content) : '';
    if (!isText || (area.height > this.screen.height && text.includes('\n'))) {
      // Of a long text, the lines that show. Where they wrap, that is an estimate.
      const lines = box.canvas?.surface.lines() ?? text.split('\n');
      const lineAt = (y: number): number => ((y - area.y) * lines.length) / area.height;
      const inSight = lines.slice(Math.floor(lineAt(clip.y)), Math.ceil(lineAt(clip.y + clip.height)));
      text = (isText ? inSight : inSight.filter(hasWord)).join('\n');
    }
    const name = wordsOf(text);
    const caret = world.has(entity, Cursor);
    if (!caret && !within.whole && !(box.floating ? hasWord(name) : saysSomething(name))) return;
    const node = this.draft(entity, 'text', 'text', name, clip, within);
    if (caret) node.caret = true;
    const style = tableOf(world.registry, Style);
    if (style.members[entity] === 1 && style.columns.inverse[entity] === ON) node.selected = true;
    into.push(node);
  }

  private readChildren(entity: Entity, details: AriaDetails | undefined, within: Within, into: Draft[]): void {
    const { world, hosts } = this;
    const { first, next } = world.registry.tree;
    const found: Draft[] = [];
    for (let child = first[entity], index = 0; child !== NONE; child = next[child])
      this.visit(child, details?.item?.(index++), within, found);
    const isRow = found.length > 1 && world.has(entity, Stack) && world.get(entity, Stack).direction === 'horizontal';
    for (const node of found) {
      const before = into.at(-1);
      const follows =
        before?.role === 'text' && before.live === node.live && !within.whole && hosts.get(before) === hosts.get(node);
      if (follows && this.unnamed.has(node) && LABELLED.includes(node.role) && isLabel(before.name)) {
        node.name = before.name.replace(/\s*:$/, '');
        into[into.length - 1] = node;
      } else if (follows && isRow && continues(before, node)) {
        before.name = `${before.name} ${node.name}`.trim();
        before.width = node.x + node.width - before.x;
        if (node.caret) before.caret = true;
      } else into.push(node);
    }
  }
}

function isLabel(text: string): boolean {
  return text !== '' && text.length <= MAX_LABEL && !text.includes('\n');
}

/** Whether two texts in a row are one line to read. */
function continues(before: AriaNode, node: AriaNode): boolean {
  const oneRow = before.y === node.y && before.height === 1 && node.height === 1;
  return node.role === 'text' && oneRow && before.selected === node.selected;
}

/** What shows, as a screen reader is told of it. */
export function describeScreen(world: World, boxTree: BoxTree, focus: FocusManager): AriaNode[] {
  return new Describer(world, boxTree, focus).read();
}
