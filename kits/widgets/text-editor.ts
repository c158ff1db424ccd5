import { TextBuffer } from './text-buffer.ts';

const MAX_UNDO = 1000;
const WORD = /^[\p{L}\p{N}_]/u;

/** One step of undo: `removed` was at `from`, and `inserted` is there now. */
interface Edit {
  readonly from: number;
  readonly removed: string;
  inserted: string;
  readonly caret: number;
  readonly anchor: number;
}

/** Text with a caret, a selection and a history. It knows nothing of keys or of the screen. */
export class TextEditor {
  buffer = new TextBuffer('');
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

  private done: Edit[] = [];
  private undone: Edit[] = [];
  /** The edit that further typing joins. */
  private typing: Edit | undefined = undefined;

  get from(): number {
    return Math.min(this.caret, this.anchor);
  }

  get to(): number {
    return Math.max(this.caret, this.anchor);
  }

  /** Takes text from the app. The caret keeps its distance from the end, unless it is to `stayAtStart`. */
  load(text: string, stayAtStart: boolean): void {
    if (text === this.buffer.text) return;
    const caret = stayAtStart && this.caret === 0 ? 0 : Math.max(0, text.length - this.buffer.length + this.caret);
    this.buffer = new TextBuffer(text);
    this.done = [];
    this.undone = [];
    this.scroll = 0;
    this.moveTo(this.boundaryAt(caret));
  }

  /** Moves the caret. With `extend` the selection follows it. */
  moveTo(offset: number, extend = false): void {
    this.caret = offset;
    if (!extend) this.anchor = offset;
    this.goal = this.typing = undefined;
    this.tracking = true;
  }

  /** The start of the word before the caret, or the end of the one after it. */
  wordEdge(direction: 1 | -1): number {
    let offset = this.caret;
    for (let inWord = false; ; ) {
      const grapheme = direction < 0 ? this.buffer.before(offset) : this.buffer.after(offset);
      const isWord = WORD.test(grapheme);
      if (grapheme === '' || (inWord && !isWord)) return offset;
      inWord = isWord;
      offset += direction * grapheme.length;
    }
  }

  /** Puts text in place of a range. What is `typed` is undone a word at a time. */
  replace(from: number, to: number, inserted: string, typed = false): void {
    if (from === to && inserted === '') return;
    const { typing, caret, anchor } = this;
    const joins = typed && typing !== undefined && from === to && (WORD.test(inserted) || typing.inserted === inserted);
    const edit = joins ? typing : { from, removed: this.buffer.slice(from, to), inserted: '', caret, anchor };
    edit.inserted += inserted;
    if (!joins && this.done.push(edit) > MAX_UNDO) this.done.shift();
    this.undone = [];
    this.buffer.replace(from, to, inserted);
    this.moveTo(from + inserted.length);
    if (typed) this.typing = edit;
  }

  undo(): void {
    const edit = this.done.pop();
    if (edit === undefined) return;
    this.undone.push(edit);
    this.buffer.replace(edit.from, edit.from + edit.inserted.length, edit.removed);
    this.moveTo(edit.anchor);
    this.moveTo(edit.caret, true);
  }

  redo(): void {
    const edit = this.undone.pop();
    if (edit === undefined) return;
    this.done.push(edit);
    this.buffer.replace(edit.from, edit.from + edit.removed.length, edit.inserted);
    this.moveTo(edit.from + edit.inserted.length);
  }

  /** The nearest offset from `offset` on that is not inside a grapheme. */
  boundaryAt(offset: number): number {
    const { buffer } = this;
    const inPair = /^[\udc00-\udfff]/.test(buffer.slice(offset, offset + 1));
    const whole = Math.min(buffer.length, inPair ? offset + 1 : offset);
    const start = whole - buffer.before(whole).length;
    return start === whole ? whole : Math.max(whole, start + buffer.after(start).length);
  }
}
