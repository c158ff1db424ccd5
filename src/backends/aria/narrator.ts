import type { AriaNode } from '../../core/aria.ts';
import { Bookmark } from './documents.ts';
import { arrivalAt, holdsFocus, inFull, type Line, linesIn, textOf } from './lines.ts';
import { News } from './news.ts';
import { caretMove, sentence } from './speech.ts';

/** What changes by itself, or is being typed, is told once it has been still for so long. */
const SETTLE_MS = 350;
/** A line that changes so often with no key between is a clock, and is left out until it has rested. */
const MAX_UNASKED = 3;
const REST_MS = 10_000;

interface Memory {
  line: Line;
  /** Set while the user has yet to hear the line, with what they last heard in its place. */
  untold: { readonly heard: Line | undefined } | undefined;
  changedAt: number;
  /** The count of keys at its last change, and how often it has been told since a key. */
  keys: number;
  unasked: number;
  readonly bookmark: Bookmark | undefined;
}

/** What is said of a line that has changed. The user knows what the focus is on. */
function changeOf(line: Line, heard: Line | undefined): string {
  const state = sentence(line.state, heard?.node.disabled && !line.node.disabled && 'available');
  return (line.node.focused && heard?.head === line.head && state) || sentence(line.head, state);
}

/** Turns one reading of a screen after another into the lines that a user has yet to hear. It reads no clock. */
export class Narrator {
  private readonly news = new News();
  private known = new Map<string, Memory>();
  private focus: Line | undefined = undefined;
  private modal: Line | undefined = undefined;
  private caret: string | undefined = undefined;
  private keys = 1;
  private answered = 0;

  /** Whether something waits to be still, so that it must be asked again. */
  get waiting(): boolean {
    return [...this.known.values()].some(({ untold, bookmark, line }) => untold || (bookmark?.waiting && isRead(line)));
  }

  /** What to say now. `cause` is what the user has done since the last call: at `'end'` nothing waits. */
  tell(nodes: readonly AriaNode[], now: number, cause?: 'key' | 'readAll' | 'end'): string[] {
    const lines = linesIn(nodes);
    const { focus: left, modal } = this;
    const focused = lines.find(({ node }) => node.focused);
    const moved = focused !== undefined && focused.id !== left?.id;
    if (cause === 'key') this.keys++;
    const asked = this.answered !== this.keys;
    const hurried = moved || cause === 'readAll' || cause === 'end';
    this.answered = this.keys;
    this.focus = focused;
    this.modal = lines.find(({ node }) => node.modal);
    this.remember(lines, now);

    const [own, added, changed]: string[][] = [[], [], []];
    const echo = caretMove(left?.node, focused?.node);
    if (echo !== undefined) own.push(echo);
    if (modal && !focused && !this.modal) own.push(`${modal.node.name || 'Dialog'} closed`);
    const isDue = (changedAt: number, typed = false): boolean =>
      hurried || (asked && !typed) || now - changedAt >= SETTLE_MS;
    let page: readonly string[] = [];
    for (const memory of this.known.values()) {
      const { line, untold, bookmark } = memory;
      const arrived = line === focused && moved;
      const isTyped = untold?.heard !== undefined && (line.node.role === 'textbox' || line.node.caret === true);
      if (untold && isDue(memory.changedAt, isTyped)) {
        memory.untold = undefined;
        const group = line === focused ? own : untold.heard ? changed : added;
        if (!arrived && (line === focused || memory.unasked++ < MAX_UNASKED)) group.push(changeOf(line, untold.heard));
      }
      if (bookmark === undefined || !isRead(line)) continue;
      const fresh = bookmark.take(line.node, now, isDue, focused !== undefined && !holdsFocus(line.node));
      // The way back from its search field is no reason to read it again.
      if (arrived && left?.node.role !== 'textbox') page = bookmark.all;
      else added.push(...fresh);
    }
    const news = this.news.take(nodes).map(({ text }) => text);
    const isOther = (text: string): boolean => text !== '' && !news.includes(text);
    const said =
      cause === 'readAll'
        ? lines.filter(({ node }) => !node.inert).flatMap(inFull)
        : [...own, ...added.filter(isOther), ...news, ...changed.filter(isOther)];
    if (focused && (moved || cause === 'readAll'))
      said.push(said.length > 0 ? `Now on ${arrivalAt(focused)}` : arrivalAt(focused));
    return [...said, ...(cause === 'readAll' ? [] : page)].filter(Boolean);
  }

  private remember(lines: readonly Line[], now: number): void {
    const before = this.known;
    // Text that only moved, as in a scroll, is not news. Nor is text that is no longer selected.
    const shown = new Set(
      [...before.values()].flatMap(({ line, untold }) => (untold || !isRead(line) ? [] : [textOf(line), line.head])),
    );
    const caret = lines.find(({ node }) => node.caret)?.id;
    this.known = new Map();
    for (const line of lines) {
      const old = before.get(line.id);
      const memory = old ?? this.firstSight(line, now);
      if (old === undefined || textOf(old.line) !== textOf(line)) {
        const rested = now - memory.changedAt >= REST_MS;
        if (rested || (memory.keys !== this.keys && memory.unasked <= MAX_UNASKED)) memory.unasked = 0;
        const isNews = line.node.role !== 'text' || !shown.has(textOf(line));
        memory.untold = isNews ? (memory.untold ?? { heard: old?.line }) : undefined;
        memory.changedAt = now;
        memory.keys = this.keys;
      }
      if (line.id === caret && caret !== this.caret) memory.untold = { heard: undefined };
      if (!isRead(line)) memory.untold = undefined;
      memory.line = line;
      this.known.set(line.id, memory);
    }
    this.caret = caret;
  }

  private firstSight(line: Line, now: number): Memory {
    const bookmark = line.node.role === 'document' ? new Bookmark() : undefined;
    return { line, untold: undefined, changedAt: now, keys: this.keys, unasked: 0, bookmark };
  }
}

function isRead({ node, quiet }: Line): boolean {
  return !node.inert && (!quiet || node.focused === true);
}
