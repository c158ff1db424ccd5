import { TextBuffer } from './text-buffer.ts';
import { TextChange } from './text-change.ts';
import { wordEdge } from './text-words.ts';

const MAX_UNDO = 1000;
const WORD = /^[\p{L}\p{N}_]/u;

/** One step of undo. Versions of a text share all the chunks that an edit left alone. */
interface Version {
  readonly chunks: readonly string[];
  readonly caret: number;
  readonly anchor: number;
}

/** All that an edit changes, so that it can be taken back as if it had never been made. */
interface Checkpoint extends Version {
  readonly text: string;
  readonly done: readonly Version[];
  readonly undone: readonly Version[];
  readonly typing: string | undefined;
  readonly killed: string;
  readonly killing: boolean;
}

/** Text with a caret, a selection and a history. It knows nothing of keys or of the screen. */
export class TextEditor {
  readonly buffer = new TextBuffer('');
  caret = 0;
  /** The other end of the selection. */
  anchor = 0;
  /** What was cut last. */
  killed = '';
  /** The column that Up and Down aim for, through shorter rows. */
  goal: number | undefined = undefined;
  /** The offset where the view starts. */
  scroll = 0;
  /** Whether the view keeps the caret in sight. The wheel lets it go. */
  tracking = true;

  private done: readonly Version[] = [];
  private undone: readonly Version[] = [];
  /** What was typed in the step of undo that further typing joins. */
  private typing: string | undefined = undefined;
  /** Whether the last thing done was a cut, which the next one adds to. */
  private killing = false;
  /** How things stood before the edit that the app has yet to answer. */
  private unanswered: Checkpoint | undefined = undefined;
  /** How they stood after the edit that it refused last, in case it is only slow to take it. */
  private refused: Checkpoint | undefined = undefined;

  get from(): number {
    return Math.min(this.caret, this.anchor);
  }

  get to(): number {
    return Math.max(this.caret, this.anchor);
  }

  /** Runs an action, and returns whether it changed the text. If so, the next `load` is the app's answer to that. */
  attempt(action: () => void): boolean {
    const before = this.checkpoint();
    action();
    if (this.buffer.text === before.text) return false;
    this.unanswered ??= before;
    this.refused = undefined;
    return true;
  }

  /** Takes text from the app. In an empty field the caret goes to its end, unless it is to `stayAtStart`. */
  load(text: string, stayAtStart: boolean): void {
    const { unanswered, refused } = this;
    this.unanswered = undefined;
    if (text === this.buffer.text) return;
    this.refused = undefined;
    if (text === unanswered?.text) {
      this.refused = this.checkpoint();
      this.rollBack(unanswered);
    } else if (text === refused?.text) {
      this.rollBack(refused);
    } else if (unanswered) {
      this.adopt(text, false);
    } else {
      this.adopt(text, stayAtStart);
      this.done = this.undone = [];
      this.typing = this.goal = undefined;
      this.killing = false;
    }
    // The app's own string, so that the next run can tell by identity that it is the same.
    this.buffer.text = text;
  }

  /** Moves the caret. With `extend` the selection follows it. */
  moveTo(offset: number, extend = false): void {
    this.caret = offset;
    if (!extend) this.anchor = offset;
    this.goal = this.typing = undefined;
    this.killing = false;
    this.tracking = true;
  }

  /** The start of the word before the caret, or the end of the one after it. */
  wordEdge(direction: 1 | -1): number {
    return this.boundaryAt(wordEdge(this.buffer, this.caret, direction));
  }

  /** Puts text in place of a range. What is `typed` is undone a word at a time. */
  replace(from: number, to: number, inserted: string, typed = false): void {
    if (from === to && inserted === '') return;
    const { typing } = this;
    const joins = typed && typing !== undefined && from === to && (WORD.test(inserted) || typing === inserted);
    if (!joins) this.done = [...this.done.slice(1 - MAX_UNDO), this.version()];
    this.undone = [];
    this.buffer.replace(from, to, inserted);
    this.moveTo(from + inserted.length);
    if (typed) this.typing = joins ? typing + inserted : inserted;
  }

  /** Cuts a range out. Cuts that follow each other are put back as one. */
  kill(from: number, to: number): void {
    if (from === to) return;
    const cut = this.buffer.slice(from, to);
    this.killed = !this.killing ? cut : from < this.caret ? cut + this.killed : this.killed + cut;
    this.replace(from, to, '');
    this.killing = true;
  }

  undo(): void {
    const version = this.done.at(-1);
    if (version === undefined) return;
    this.done = this.done.slice(0, -1);
    this.undone = [...this.undone, this.version()];
    this.goTo(version);
  }

  redo(): void {
    const version = this.undone.at(-1);
    if (version === undefined) return;
    this.undone = this.undone.slice(0, -1);
    this.done = [...this.done, this.version()];
    this.goTo(version);
  }

  /** The nearest offset from `offset` on that is not inside a grapheme. */
  boundaryAt(offset: number): number {
    const { buffer } = this;
    const inPair = /^[\udc00-\udfff]/.test(buffer.slice(offset, offset + 1));
    const whole = Math.min(buffer.length, inPair ? offset + 1 : offset);
    const start = whole - buffer.before(whole).length;
    return start === whole ? whole : Math.max(whole, start + buffer.after(start).length);
  }

  /** Changes to the app's text. The caret, the selection and the view stay with the text that they were at. */
  private adopt(text: string, stayAtStart: boolean): void {
    const change = new TextChange(this.buffer.text, text);
    const follow = (offset: number, stay: boolean): number =>
      stay && offset === 0 ? 0 : this.boundaryAt(change.map(offset));
    this.buffer.replace(change.from, change.to, change.inserted);
    this.caret = follow(this.caret, stayAtStart);
    this.anchor = follow(this.anchor, stayAtStart);
    this.scroll = follow(this.scroll, true);
  }

  private version(): Version {
    return { chunks: this.buffer.chunks, caret: this.caret, anchor: this.anchor };
  }

  private goTo({ chunks, caret, anchor }: Version): void {
    this.buffer.restore(chunks);
    this.moveTo(anchor);
    this.moveTo(caret, true);
  }

  private checkpoint(): Checkpoint {
    const { buffer, caret, anchor, done, undone, typing, killed, killing } = this;
    return { chunks: buffer.chunks, text: buffer.text, caret, anchor, done, undone, typing, killed, killing };
  }

  private rollBack(checkpoint: Checkpoint): void {
    this.goTo(checkpoint);
    ({
      done: this.done,
      undone: this.undone,
      typing: this.typing,
      killed: this.killed,
      killing: this.killing,
    } = checkpoint);
  }
}
