import type { Stall } from 'runeframe';
import { ByteWriter, type ProfileListener, type SpanLabel, type TimedFrame } from 'runeframe/lowlevel';
import type { OutputFile } from '../files.ts';

const FRAMES = '"pid":1,"tid":1';
const COLLECTOR = '"pid":1,"tid":2';
const BETWEEN = '"pid":1,"tid":3';
const STALLS = '"pid":1,"tid":4';
const HEAD = `{"displayTimeUnit":"ms","traceEvents":[
{"name":"process_name","ph":"M",${FRAMES},"args":{"name":"runeframe"}},
{"name":"thread_name","ph":"M",${FRAMES},"args":{"name":"frames"}},
{"name":"thread_name","ph":"M",${COLLECTOR},"args":{"name":"garbage collection"}},
{"name":"thread_name","ph":"M",${BETWEEN},"args":{"name":"spans between frames"}},
{"name":"thread_name","ph":"M",${STALLS},"args":{"name":"stalls"}}`;
/** Short spans between frames wait for the next write, up to this many bytes. */
const MAX_UNWRITTEN = 65_536;
const TAIL = '\n]}\n';
const MAX_NUMBER_BYTES = 24;
const ZERO = 0x30;

const opening = (name: string, category: string, thread: string): string =>
  `,\n{"name":${JSON.stringify(name)},"cat":"${category}","ph":"X",${thread},"ts":`;

/** Streams a Chrome trace. Each write ends the JSON and the next overwrites that end, so the file is always whole. */
export class TraceWriter implements ProfileListener {
  private readonly file: OutputFile;
  private readonly out = new ByteWriter();
  private readonly openings = new Map<SpanLabel, string>();
  private position = 0;
  private calls = 0;

  constructor(file: OutputFile) {
    this.file = file;
    this.out.text(HEAD);
    this.flush();
  }

  frame(spans: TimedFrame): void {
    const { out } = this;
    const { values, tracks } = spans;
    const { frame, counts } = spans.summary;
    for (let index = 0; index < spans.length; index++) {
      this.event(this.openingOf(tracks[index]), values[3 * index], values[3 * index + 1]);
      out.text(index === 0 ? `,"args":${JSON.stringify({ frame, ...counts })}}` : '}');
    }
    this.flush();
  }

  pause(start: number, time: number): void {
    this.event(opening('gc', 'gc', COLLECTOR), start, time);
    this.out.text('}');
    this.flush();
  }

  between({ length, tracks, values }: Omit<TimedFrame, 'summary'>): void {
    for (let index = 0; index < length; index++) {
      this.event(opening(tracks[index].name, tracks[index].kind, BETWEEN), values[3 * index], values[3 * index + 1]);
      this.out.text('}');
    }
    if (this.out.length > MAX_UNWRITTEN) this.flush();
  }

  stall({ name, start, time }: Stall): void {
    this.event(opening(name, 'stall', STALLS), start, time);
    this.out.text('}');
    this.flush();
  }

  io(name: string, start: number, time: number, outcome: string): void {
    const shared = { name, cat: 'io', id: ++this.calls, pid: 1, tid: 1 };
    const [from, to] = [start, start + time].map((at) => Number(at.toFixed(3)));
    this.out.text(`,\n${JSON.stringify({ ...shared, ph: 'b', ts: from })}`);
    this.out.text(`,\n${JSON.stringify({ ...shared, ph: 'e', ts: to, args: { outcome } })}`);
    this.flush();
  }

  private openingOf(track: SpanLabel): string {
    let text = this.openings.get(track);
    if (text === undefined) {
      text = opening(track.name, track.kind, FRAMES);
      this.openings.set(track, text);
    }
    return text;
  }

  /** Both ends are rounded, not the duration, so that a span never sticks out of its parent. */
  private event(opened: string, start: number, time: number): void {
    const from = Math.round(start * 1000);
    this.out.text(opened);
    this.microseconds(from);
    this.out.text(',"dur":');
    this.microseconds(Math.round((start + time) * 1000) - from);
  }

  /** Writes digits directly: a string for each number would cause the very pauses that the trace shows. */
  private microseconds(nanoseconds: number): void {
    const { out } = this;
    out.reserve(MAX_NUMBER_BYTES);
    let unit = 1000;
    while (unit * 10 <= nanoseconds) unit *= 10;
    for (; unit >= 1; unit /= 10) {
      out.codePoint(ZERO + (Math.floor(nanoseconds / unit) % 10));
      if (unit === 1000) out.text('.');
    }
  }

  flush(): void {
    const { out } = this;
    out.text(TAIL);
    const { length } = out;
    out.length = 0;
    this.file.write(out.bytes, length, this.position);
    this.position += length - TAIL.length;
  }
}
