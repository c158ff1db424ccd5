import { type AriaNode, ariaNodesIn } from '../../core/aria.ts';
import { headOf, linesOf, sentence, stateOf } from './speech.ts';

/** A line that a live region has gained. */
export interface Announcement {
  readonly text: string;
  readonly urgent: boolean;
}

interface Heard {
  readonly lines: readonly string[];
  readonly count: number | undefined;
  readonly head: string;
}

/** So much of a log is read when it first shows. */
const FIRST_ENTRIES = 3;

/** Whether the changes of a node are announced. */
export function isLive({ live }: AriaNode): boolean {
  return live === 'polite' || live === 'assertive';
}

/** The entries at the end of a log that are new. The same words may come twice, and old entries may have gone. */
function appended(before: Heard, now: Heard): readonly string[] {
  const follows = (added: number): boolean => {
    const kept = now.lines.slice(0, now.lines.length - added);
    return kept.every((line, at) => line === before.lines[before.lines.length - kept.length + at]);
  };
  const growth = (now.count ?? 0) - (before.count ?? 0);
  if (growth < 0 && before.lines.includes(now.lines.at(-1) ?? '')) return [];
  let added = Math.min(now.lines.length, Math.max(0, growth));
  while (!follows(added)) added++;
  // A last line that is still being written is no reason to read the whole log again.
  const fresh = now.lines.slice(now.lines.length - added);
  return added === now.lines.length && growth < added ? fresh.filter((line) => !before.lines.includes(line)) : fresh;
}

/** Finds what is new in the live regions, from one reading of a screen to the next. */
export class News {
  private heard = new Map<string, Heard>();

  take(nodes: readonly AriaNode[]): Announcement[] {
    const heard = new Map<string, Heard>();
    const news: Announcement[] = [];
    const live = ariaNodesIn(nodes).filter(isLive);
    // What happened comes before how things stand.
    for (const node of live.sort((a, b) => Number(b.role === 'log') - Number(a.role === 'log'))) {
      const isLog = node.role === 'log';
      const lines = node.entries ?? (isLog ? node.children.flatMap(linesOf) : linesOf(node));
      const now = { lines, count: node.count, head: headOf(node) };
      const before = this.heard.get(node.id);
      heard.set(node.id, now);
      let fresh = lines.filter((line) => !before?.lines.includes(line));
      if (isLog) fresh = [...(before ? appended(before, now) : lines.slice(-FIRST_ENTRIES))];
      else if (node.children.length > 0 && (node.role === 'status' || node.role === 'alert'))
        fresh = fresh.map((line) => sentence(node.name, line));
      // What it is has been said.
      else if (before?.head === now.head && fresh[0] === sentence(now.head, stateOf(node))) fresh = [stateOf(node)];
      for (const text of fresh) if (text !== '') news.push({ text, urgent: node.live === 'assertive' });
    }
    this.heard = heard;
    return news;
  }
}
