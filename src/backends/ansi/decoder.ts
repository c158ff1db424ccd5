import type { AppEvent, KeyInput } from '../../core/events.ts';
import { type ColorReport, readColorReport } from './color-reports.ts';
import { KeyReader } from './key-reader.ts';
import { MouseReader } from './mouse-reader.ts';
import { MAX_PASTE_BYTES, PasteBuffer } from './paste-buffer.ts';

/** A longer escape sequence is refused. */
export const MAX_SEQUENCE_BYTES = 4096;

/** An answer about images or the size of pixels. `kind` is the prefix and the final byte of its sequence, or G for kitty's. */
export interface GraphicsReport {
  readonly type: 'graphics';
  readonly kind: string;
  readonly numbers: readonly number[];
  readonly text: string;
}

/** The terminal's answer to a query. */
export type Reply =
  | ColorReport
  | GraphicsReport
  /** The terminal has switched to other colours. */
  | { readonly type: 'scheme' }
  | { readonly type: 'attributes'; readonly features: readonly number[] }
  | { readonly type: 'status' }
  | { readonly type: 'keyboard'; readonly flags: number }
  | { readonly type: 'position'; readonly row: number };

/** Where a decoder's results go. */
export interface DecoderSink {
  event(event: AppEvent): void;
  reply(reply: Reply): void;
  /** Input was past a limit, and is dropped. */
  refuse(message: string): void;
}

type State = 'ground' | 'escape' | 'csi' | 'ss3' | 'linux' | 'mouse' | 'string' | 'string-escape';

const ESC = 0x1b;
const BELL = 7;
const OSC = 0x5d;
const APC = 0x5f;
/** Ctrl+C, CAN and SUB end a string that its sender never closed. */
const STRING_BREAKERS = [3, 0x18, 0x1a];
const INTRODUCERS: Readonly<Record<string, State | undefined>> = {
  '[': 'csi',
  O: 'ss3',
  ']': 'string',
  P: 'string',
  _: 'string',
};
/** The least code point that needs so many continuation bytes. */
const LEAST_OF_LENGTH = [0, 0x80, 0x800, 0x10000];

/** Turns a terminal's bytes into events, however they are split. It does no I/O and keeps no time. */
export class Decoder {
  /** How many reports of the cursor's position are due. On the first row, one reads like F3 with a modifier. */
  positionsDue = 0;
  readonly keys = new KeyReader();

  private readonly sink: DecoderSink;
  private readonly maxPasteBytes: number;
  private readonly mouse = new MouseReader();
  private state: State = 'ground';
  private paste: PasteBuffer | undefined = undefined;
  /** The byte after ESC, and what has followed it. */
  private introducer = 0;
  private body = '';
  /** Whether an ESC of its own came first, which is how Alt is sent. */
  private alt = false;
  private codePoint = 0;
  private continuations = 0;
  private missing = 0;

  constructor(sink: DecoderSink, maxPasteBytes = MAX_PASTE_BYTES) {
    this.sink = sink;
    this.maxPasteBytes = maxPasteBytes;
  }

  /** What is unfinished. A `'key'` could be a whole key already, such as Escape. Call `flush` if no more comes. */
  get pending(): 'key' | 'sequence' | 'paste' | undefined {
    if (this.paste) return 'paste';
    if (this.state === 'ground') return this.missing > 0 ? 'sequence' : undefined;
    return this.state === 'escape' || this.atIntroducer ? 'key' : 'sequence';
  }

  private get atIntroducer(): boolean {
    return this.body === '' && (this.state === 'csi' || this.state === 'ss3' || this.state === 'string');
  }

  /**
   * Takes the next bytes, from `start` on, and returns the offset behind the last. It stops after `limit` of them,
   * but takes all that the chunk has of a paste.
   */
  write(chunk: Uint8Array, start = 0, limit = chunk.length): number {
    const end = Math.min(chunk.length, start + limit);
    let at = start;
    while (at < end) {
      if (this.paste) at = this.continuePaste(this.paste, chunk, at);
      else this.take(chunk[at++]);
    }
    return at;
  }

  /** Makes the best of what is unfinished. */
  flush(): void {
    if (this.paste) this.endPaste(this.paste);
    if (this.state === 'escape') this.character(ESC);
    else if (this.atIntroducer) {
      if (this.alt) this.escapeAlone();
      this.alt = true;
      this.character(this.introducer);
    }
    this.reset();
  }

  private reset(): void {
    this.state = 'ground';
    this.body = '';
    this.alt = false;
    this.missing = 0;
  }

  private take(byte: number): void {
    const { state } = this;
    if (state === 'ground') this.takeText(byte);
    else if (state === 'escape') this.takeAfterEscape(byte);
    else if (state === 'mouse') this.takeOldMouse(byte);
    else if (state === 'string') this.takeString(byte);
    else if (state !== 'string-escape') this.takeSequence(byte);
    else if (byte === 0x5c) this.finishString();
    else {
      this.reset();
      this.takeAfterEscape(byte);
    }
  }

  private takeText(byte: number): void {
    if (this.missing > 0) {
      if ((byte & 0xc0) === 0x80) {
        this.codePoint = (this.codePoint << 6) | (byte & 0x3f);
        if (--this.missing > 0) return;
        if (this.codePoint >= LEAST_OF_LENGTH[this.continuations]) this.character(this.codePoint);
        this.reset();
        return;
      }
      this.reset();
    }
    if (byte === ESC) this.state = 'escape';
    else if (byte < 0x80) this.character(byte);
    else if (byte >= 0xc2 && byte <= 0xf4) {
      this.missing = this.continuations = byte < 0xe0 ? 1 : byte < 0xf0 ? 2 : 3;
      this.codePoint = byte & (0x3f >> this.missing);
    } else this.reset();
  }

  private takeAfterEscape(byte: number): void {
    const next = INTRODUCERS[String.fromCharCode(byte)];
    // Two ESCs are Alt only before a key's sequence. Before anything else the first is the Escape key.
    if (this.alt && next !== 'csi' && next !== 'ss3') this.escapeAlone();
    if (next) {
      this.state = next;
      this.introducer = byte;
      return;
    }
    this.alt = true;
    this.state = byte === ESC ? 'escape' : 'ground';
    if (byte !== ESC) this.takeText(byte);
  }

  private takeSequence(byte: number): void {
    if (byte < 0x20 || byte > 0x7e) {
      this.flush();
      this.takeText(byte);
      return;
    }
    const { state, body } = this;
    const char = String.fromCharCode(byte);
    // rxvt ends a shifted key with "$", which elsewhere comes before the final byte.
    const isFinal = byte >= 0x40 || (char === '$' && /^\d{1,2}$/.test(body.slice(0, 3)));
    if (state === 'csi' && body === '' && (char === '[' || char === 'M')) {
      this.state = char === '[' ? 'linux' : 'mouse';
    } else if (isFinal || state === 'linux') {
      if (body.length <= MAX_SEQUENCE_BYTES) this.finishSequence(body, char);
      this.reset();
    } else {
      this.collect(byte);
    }
  }

  private takeString(byte: number): void {
    if (STRING_BREAKERS.includes(byte) || (byte < 0x20 && byte !== BELL && this.body === '')) {
      this.flush();
      this.takeText(byte);
    } else if (byte === ESC) this.state = 'string-escape';
    else if (byte === BELL) this.finishString();
    else this.collect(byte);
  }

  private finishString(): void {
    const { introducer, body, sink } = this;
    const report = introducer === OSC ? readColorReport(body) : undefined;
    this.reset();
    if (report) sink.reply(report);
    else if (introducer === APC && body[0] === 'G')
      sink.reply({ type: 'graphics', kind: 'G', numbers: [], text: body.slice(1) });
  }

  /** `CSI M` and three raw bytes, from terminals without SGR reports. */
  private takeOldMouse(byte: number): void {
    this.collect(byte);
    if (this.body.length < 3) return;
    const [bits, column, row] = Array.from(this.body, (char) => char.charCodeAt(0) - 32);
    this.emit(this.mouse.read(bits, column, row, false));
    this.reset();
  }

  private collect(byte: number): void {
    if (this.body.length > MAX_SEQUENCE_BYTES) return;
    this.body += String.fromCharCode(byte);
    if (this.body.length > MAX_SEQUENCE_BYTES)
      this.sink.refuse(`An escape sequence of over ${MAX_SEQUENCE_BYTES} bytes was ignored.`);
  }

  private finishSequence(body: string, final: string): void {
    const match = /^([<?]?)([\d:;]*)$/.exec(body);
    const prefix = match?.[1];
    const fields = (match?.[2] ?? '').split(';').map((field) => field.split(':').map(Number));
    let key: KeyInput | undefined;
    if (this.state === 'linux') key = this.keys.linux(final);
    else if (prefix === '' && this.state === 'ss3') key = this.keys.ss3(fields[fields.length - 1][0], final);
    else if (prefix === '' && !(final === 'R' && this.positionsDue > 0)) key = this.keys.csi(fields, final);

    // A terminal that speaks in parameters sends Alt in them too.
    if (key && this.alt && fields.length === 1 && final !== 'u') key = { ...key, alt: true, char: '' };
    else if (this.alt) this.escapeAlone();
    if (key) this.sink.event(key);
    else if (match && this.state === 'csi')
      this.finishReport(
        `${prefix}${final}`,
        fields.map(([first]) => first),
      );
  }

  private finishReport(kind: string, numbers: readonly number[]): void {
    const { sink } = this;
    const [first, second, third] = numbers;
    if (kind === '<M' || kind === '<m') this.emit(this.mouse.read(first, second, third, kind === '<m'));
    else if (kind === 'I' || kind === 'O') sink.event({ type: 'focus', focused: kind === 'I' });
    else if (kind === '~' && first === 200) this.paste = new PasteBuffer(this.maxPasteBytes);
    else if (kind === '?c') sink.reply({ type: 'attributes', features: numbers });
    else if (kind === 'n') sink.reply({ type: 'status' });
    else if (kind === '?n' && first === 997) sink.reply({ type: 'scheme' });
    else if (kind === '?u') sink.reply({ type: 'keyboard', flags: first });
    else if (kind === 't' || kind === '?S' || kind === '?R') sink.reply({ type: 'graphics', kind, numbers, text: '' });
    else if (kind === 'R' && this.positionsDue > 0) {
      this.positionsDue--;
      sink.reply({ type: 'position', row: first - 1 });
    }
  }

  private continuePaste(paste: PasteBuffer, chunk: Uint8Array, start: number): number {
    const { refused } = paste;
    const end = paste.take(chunk, start);
    if (paste.refused && !refused) this.sink.refuse(`A paste of over ${paste.limit} was ignored.`);
    if (paste.complete) this.endPaste(paste);
    return end;
  }

  private endPaste(paste: PasteBuffer): void {
    this.paste = undefined;
    if (!paste.refused) this.sink.event({ type: 'paste', text: paste.text() });
  }

  private escapeAlone(): void {
    this.alt = false;
    this.character(ESC);
  }

  private character(codePoint: number): void {
    this.emit(this.keys.plain(codePoint, this.alt));
    this.alt = false;
  }

  private emit(event: AppEvent | undefined): void {
    if (event) this.sink.event(event);
  }
}
