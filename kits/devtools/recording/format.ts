import type { Capabilities } from 'runeframe';
import type { IoResult, RECORDED_OPTIONS, Tick } from 'runeframe/lowlevel';

/** The version of the format that is written, and the newest that is read. */
export const VERSION = 3;
/** What the first line calls the format. */
export const FORMAT = 'runeframe-recording';
/** In each version, a frame's line is written up to here before the frame runs. */
export const OUTCOME_KEYS: Readonly<Record<number, string>> = { 1: ',"hash":', 2: ',"screen":', 3: ',"screen":' };

/** The fields that an event leaves out where they are false. */
export const FLAGS: Readonly<Record<string, readonly string[] | undefined>> = {
  key: ['shift', 'control', 'alt', 'super', 'hyper', 'meta'],
  mouse: ['shift', 'control', 'alt'],
};

/** The options of `createApp` that a recording was made with. */
export type RecordedOptions = Readonly<Record<(typeof RECORDED_OPTIONS)[number], number>>;

/** The rows that a frame changed, by their numbers. With a new size, it starts from an empty screen. */
export interface ScreenChange {
  size?: readonly [width: number, height: number];
  text?: Record<number, string>;
  styles?: Record<number, string>;
}

/** What a frame did to a player's screen. */
export interface PlayerChange {
  readonly screen: ScreenChange | undefined;
  readonly hash: string;
}

/** A result of I/O, or in its place the size of one that was too large. */
export interface RecordedResult extends IoResult {
  readonly omitted?: number;
}

/** One frame of a recording. */
export interface RecordedFrame extends Readonly<Tick> {
  readonly io: readonly RecordedResult[];
  /** Whether it followed the frame before at once, with no turn for promises, as it can under `drive`. */
  readonly joined: boolean;
  readonly screen: ScreenChange | undefined;
  /** By id, the players whose screens it changed, and `null` for those who went. */
  readonly players: Readonly<Record<string, PlayerChange | null>> | undefined;
  /** The names of the systems that are switched off from this frame on, if they changed. */
  readonly off: readonly string[] | undefined;
  /** The hash of its screen. A frame that never finished has none. */
  readonly hash: string | undefined;
  /** The message of the error that it ended in. */
  readonly error: string | undefined;
}

/** A run of an app: how it started, and all that each frame took from outside. */
export interface Recording {
  readonly version: number;
  readonly options: RecordedOptions;
  /** The seed of `Random` at the first frame, and the numbers taken from it by then. */
  readonly random: { readonly seed: number; readonly draws: number };
  readonly width: number;
  readonly height: number;
  readonly capabilities: Partial<Capabilities>;
  /** Indexed by `Time.frame`. */
  readonly frames: readonly RecordedFrame[];
}
