/**
 * What a span measures. `output` is the backend's work, `user` a span, hook, layout or painter of your own, `tool` the
 * panel or the recorder, `task` what runs between frames, and `engine` the bookkeeping between systems.
 */
export type SpanKind =
  'frame' | 'phase' | 'system' | 'view' | 'output' | 'user' | 'tool' | 'handler' | 'timer' | 'io' | 'task' | 'engine';

/** The work of one frame. Counting reads no clock, so it is always on. */
export interface FrameCounts {
  fixedSteps: number;
  /** How many there were when the frame ended. */
  entities: number;
  viewsRun: number;
  nodesLaidOut: number;
  cellsChanged: number;
  bytes: number;
  /** 1 if the backend was not ready for this frame. */
  skipped: number;
}

/** One timed piece of a frame. Times are in microseconds. */
export interface Span {
  readonly name: string;
  readonly kind: SpanKind;
  /** On the clock of `performance.now()`. */
  readonly start: number;
  /** With the spans inside it. */
  readonly time: number;
  /** How many spans it lies in. */
  readonly depth: number;
}

/** One frame in figures. Times are in microseconds. */
export interface FrameSummary {
  /** Its `Time.frame`. */
  readonly frame: number;
  /** On the clock of `performance.now()`. */
  readonly start: number;
  /** What the app took, from input to write. */
  readonly time: number;
  /** What the panel and the recorder took on top. */
  readonly tools: number;
  /** The garbage collection pauses in it. They are known a moment after the frame. */
  readonly gc: number;
  readonly counts: Readonly<FrameCounts>;
}

/** One frame with its spans, in the order in which they began. The first is the frame itself. */
export interface FrameProfile extends FrameSummary {
  readonly spans: readonly Span[];
}

/** Work that held up the event loop between two frames. Times are in microseconds. */
export interface Stall {
  /** The task, handler or I/O that did it, and the span that took most of it: `'index > parse'`. Else `'(unknown)'`. */
  readonly name: string;
  /** On the clock of `performance.now()`. */
  readonly start: number;
  readonly time: number;
  /** The number of the frame before it. */
  readonly frame: number;
}

/** What the spans of one name cost in a frame, over the frames in which they ran. Times are in microseconds. */
export interface SpanStats {
  readonly name: string;
  readonly kind: SpanKind;
  /** The frames in which it ran. */
  readonly frames: number;
  /** Its runs in all of them. */
  readonly calls: number;
  /** Its time in all of them. */
  readonly total: number;
  readonly mean: number;
  readonly p50: number;
  readonly p99: number;
  readonly max: number;
}

/** What a span measures. All spans of one name and kind share one of these. */
export interface SpanLabel {
  readonly name: string;
  readonly kind: SpanKind;
}

/** The spans of a frame in a form that makes no garbage, in the order in which they began. */
export interface TimedFrame {
  /** How many spans there are. The two lists may be longer. */
  readonly length: number;
  readonly tracks: readonly SpanLabel[];
  /** Three numbers for each span: its start, its time and its depth. */
  readonly values: Float64Array;
  readonly summary: FrameSummary;
}
