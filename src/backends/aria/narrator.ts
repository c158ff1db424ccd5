import { type AriaNode, ariaNodesIn, CHOOSERS } from '../../core/aria.ts';
import { isLive, News } from './news.ts';
import { headOf, sentence, stateOf } from './speech.ts';

/** What changes by itself, or is being typed, is told once it has been still for so long. */
export const SETTLE_MS = 350;
/** A line that changes so often with no key between is a clock, and is left out until it has rested. */
const MAX_UNASKED = 3;
const REST_MS = 10_000;

/** One line of the screen. */
interface Line {
  readonly id: string;
  readonly node: AriaNode;
  readonly head: string;
  readonly state: string;
  /** Whether it is only read while the focus is on what holds it. */
  readonly quiet: boolean;
}

interface Memory {
  line: Line;
  /** What the user last heard of it, unless that is still so. */
  untold: { readonly head: string | undefined } | undefined;
  changedAt: number;
  /** The count of keys at its last change, and how often it has been told since a key. */
  keys: number;
  unasked: number;
}

const textOf = ({ head, state }: Line): string => sentence(head, state);

/** What is said when the focus comes to a line. */
function arrivalAt(line: Line): string {
  return sentence(textOf(line), line.node.entries?.at(-1), line.node.description);
}

function linesIn(nodes: readonly AriaNode[], quiet: boolean): Line[] {
  return nodes.flatMap((node): Line[] => {
    const { id, role, name, children } = node;
    if (role === 'text') {
      const state = node.selected ? 'selected' : '';
      return name.split('\n').map((head, at) => ({ id: `${id} ${at}`, node, head, state, quiet }));
    }
    const isBare = name === '' && children.length > 0 && !node.focused && ['group', 'listitem', 'row'].includes(role);
    const silent = quiet || node.live === 'off' || (isLive(node) && !node.focused);
    const own = { id, node, head: headOf(node), state: stateOf(node), quiet: silent || isBare };
    const hasFocus = ariaNodesIn(children).some(({ focused }) => focused);
    if (CHOOSERS.includes(role) && !hasFocus) return [own];
    return [own, ...linesIn(children, silent || CHOOSERS.includes(role))];
  });
}

/** Turns one reading of a screen after another into the lines that a user has yet to hear. It reads no clock. */
export class Narrator {
  private readonly news = new News();
  private known = new Map<string, Memory>();
  private focus: string | undefined = undefined;
  private caret: string | undefined = undefined;
  private keys = 1;
  private answered = 0;
  private wantsAll = false;

  /** Whether something waits to be still, so that it must be asked again. */
  get waiting(): boolean {
    return [...this.known.values()].some(({ untold }) => untold);
  }

  /** Whether the user waits for the answer to a key. */
  get asked(): boolean {
    return this.answered !== this.keys;
  }

  /** The user did something. With `readAll`, they asked for the whole screen. */
  hearKey(readAll: boolean): void {
    this.keys++;
    this.wantsAll ||= readAll;
  }

  /** With `last`, nothing waits. */
  tell(nodes: readonly AriaNode[], now: number, last = false): string[] {
    const lines = linesIn(nodes, false);
    const focused = lines.find(({ node }) => node.focused);
    const moved = focused !== undefined && focused.id !== this.focus;
    const { asked, wantsAll } = this;
    this.remember(lines, now);
    this.focus = focused?.id;
    this.answered = this.keys;
    this.wantsAll = false;

    const first: string[] = [];
    const others: string[] = [];
    for (const memory of this.known.values()) {
      const { line, untold } = memory;
      const { node } = line;
      if (wantsAll && !node.inert && line !== focused && line.head !== 'group') others.push(textOf(line));
      if (untold === undefined) continue;
      const isTyped = untold.head !== undefined && (node.role === 'textbox' || node.caret === true);
      const isDue = last || wantsAll || moved || (asked && !isTyped) || now - memory.changedAt >= SETTLE_MS;
      if (!isDue) continue;
      memory.untold = undefined;
      if (wantsAll || (line === focused && moved)) continue;
      if (line !== focused && memory.unasked++ >= MAX_UNASKED) continue;
      if (line === focused) first.push((untold.head === line.head && line.state) || textOf(line));
      else others.push(textOf(line));
    }
    const news = this.news.take(nodes).map(({ text }) => text);
    const place = focused && (moved || wantsAll) ? [arrivalAt(focused)] : [];
    return [...first, ...others.filter((text) => !news.includes(text)), ...news, ...place].filter(Boolean);
  }

  private remember(lines: readonly Line[], now: number): void {
    const before = this.known;
    // Text that only moved, as in a scroll, is not news. Nor is text that is no longer selected.
    const shown = new Set(
      [...before.values()].flatMap(({ line }) => (line.node.inert ? [] : [textOf(line), line.head])),
    );
    const caret = lines.find(({ node }) => node.caret)?.id;
    this.known = new Map();
    for (const line of lines) {
      const old = before.get(line.id);
      const memory = old ?? { line, untold: undefined, changedAt: now, keys: this.keys, unasked: 0 };
      const changed = old === undefined || textOf(old.line) !== textOf(line);
      if (changed) {
        const rested = now - memory.changedAt >= REST_MS;
        if (rested || (memory.keys !== this.keys && memory.unasked <= MAX_UNASKED)) memory.unasked = 0;
        const isNews = line.node.role !== 'text' || !shown.has(textOf(line));
        memory.untold = isNews ? (memory.untold ?? { head: old?.line.head }) : undefined;
        memory.changedAt = now;
        memory.keys = this.keys;
      }
      if (line.id === caret && caret !== this.caret) memory.untold = { head: undefined };
      if ((line.quiet && !line.node.focused) || line.node.inert) memory.untold = undefined;
      memory.line = line;
      this.known.set(line.id, memory);
    }
    this.caret = caret;
  }
}
