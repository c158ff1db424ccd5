import type { AriaEffect, AriaNode } from './aria.ts';
import type { Command } from './command.ts';
import type { Damage } from './damage.ts';
import type { AppEvent, PadInput } from './events.ts';
import type { ControlsEffect, MinSizeEffect } from './page-effects.ts';
import type { Content } from './runes.ts';
import type { ShownPicture } from './shown-picture.ts';
import type { SoundEffect } from './sound.ts';
import type { Surface } from './surface.ts';

/** What a backend can do. */
export interface Capabilities {
  readonly colors: 'truecolor' | '256' | '16' | 'none';
  /** Whether key releases are reported, which makes `Input.held` exact. */
  readonly keyRelease: boolean;
  /** Whether the app is a region under the prompt. Its root is then as tall as its content. */
  readonly inline: boolean;
  /** Set where text is read by another program, as in a pipe. Right-to-left text is then not turned round. */
  readonly logicalOrder?: boolean | undefined;
  /** Set in a terminal's screen-reader mode. A page cannot tell. */
  readonly screenReader?: boolean | undefined;
  /** Whether the user has asked for less motion. Shakes and flashes then do not show. */
  readonly reducedMotion?: boolean | undefined;
  /** The terminal's own text colour as `0xRRGGBB`, once it has told it. */
  readonly fg?: number | undefined;
  /** Its own background, likewise. */
  readonly bg?: number | undefined;
  /** Whether the app is in a web page, where Ctrl+C only copies and Ctrl+A selects all. */
  readonly page?: boolean | undefined;
  /** The `Volume` that a served page has kept from its player's last visit. */
  readonly volume?: number | undefined;
  readonly muted?: boolean | undefined;
  /** Whether it is played by touch. */
  readonly touch?: boolean | undefined;
  /** Set in the replay of a recording that was made when input was taken literally, so that its game ends as it did. */
  readonly literalInput?: boolean | undefined;
}

/** The shape of the terminal's cursor. */
export type CursorShape = 'default' | 'block' | 'underline' | 'bar';

/** How serious a logged message is. */
export type LogLevel = 'debug' | 'info' | 'warn' | 'error';

/** Something that an app asks of its terminal, apart from cells. */
export type Effect =
  | { readonly type: 'title' | 'copy'; readonly text: string }
  | AriaEffect
  | { readonly type: 'print'; readonly content: Content }
  | { readonly type: 'bell' }
  | SoundEffect
  | ControlsEffect
  | MinSizeEffect
  /** Ctrl+Z, which nothing consumed: a terminal stops its job until `fg`. */
  | { readonly type: 'background' };

/**
 * Why an app ended: it asked to, by `Stop`, `app.stop()` or the quit key; its user pressed Ctrl+C; the process got a
 * signal; its terminal went, or there was none; or something threw.
 */
export type StopReason = 'quit' | 'interrupt' | 'signal' | 'closed' | 'error';

/** A finished picture. It is reused, so read it during `present` only. */
export interface Frame {
  readonly surface: Surface;
  /** The cells that may differ from the frame presented before. */
  readonly damage: Damage;
  /** Set when nothing is to be assumed of what the screen shows. */
  readonly redraw: boolean;
  /** Where the real cursor shows, if anywhere. */
  readonly cursor: { readonly x: number; readonly y: number; readonly shape: CursorShape } | undefined;
  /** Whether anything in the app listens to the mouse. */
  readonly wantsMouse: boolean;
  /** The pictures among its cells. They are looked for when this is read, so read it once. */
  readonly pictures?: readonly ShownPicture[] | undefined;
  /** Works out what the app shows now, for a screen reader. It may be kept, and called between frames. */
  readonly describe?: (() => readonly AriaNode[]) | undefined;
}

/** Who a player is. */
export interface PlayerIdentity {
  readonly name: string;
  /** Something that only they can have, and that the backend has checked. */
  readonly key?: string | undefined;
  /** What they are known by when they come again, if that is not their key. */
  readonly identity?: string | undefined;
}

/** The app, as its backend sees it. An app's own host has every method; one that a wrapper builds may lack the optional. */
export interface BackendHost {
  /** Queues an event for the next frame. */
  emit(event: AppEvent): void;
  /** Queues the move of a gamepad's control, in one order with the events. */
  movePad?(move: PadInput): void;
  /** Runs a frame at once for the events that wait, and says whether the app had a use for the last key among them. */
  flush?(): boolean;
  /** The code of the last key, if it changed the screen. A `HoldFilter` drops its repeats. */
  spentKey?(): string | undefined;
  /** Whether so many events wait that the backend should stop reading until `whenDrained`. None is ever dropped. */
  congested?(): boolean;
  /** Calls back once every queued event has had its frame: at once, if none waits. */
  whenDrained?(callback: () => void): void;
  /** Whether a task, an async handler, a command or an event has yet to be dealt with. */
  working?(): boolean;
  /** Reports what the backend can do, when it starts and whenever it learns more. */
  setCapabilities(capabilities: Partial<Capabilities>): void;
  /** Asks for a frame, as after `ready` was false. */
  wake(): void;
  /** Asks for a frame with `redraw` set, and forgets the time since the last one. */
  redraw(): void;
  /** Stops frames and app time, as for a hidden tab, or lets them go on. */
  setPaused?(paused: boolean): void;
  /** Ends the app, with an error if one is given. With a `reason`, it does not wait for a running frame to end. */
  stop(error?: unknown, reason?: StopReason): void;
  /** Calls back when the app's `onStop` callbacks have ended, just before `run` settles. */
  onEnd?(callback: (reason: StopReason, error: unknown) => void): void;
  /** Lets a player in, whose screen and input are another backend, and returns their id. The app must use `players`. */
  join?(link: Backend, identity: PlayerIdentity): number;
  /** Handles a command of the backend's own. */
  onCommand<Payload>(command: Command<Payload>, handler: (payload: Payload) => void): void;
  /** Adds a message to the app's `Log`. Lines that the app printed before it are performed first, to keep the order. */
  log(level: LogLevel, text: string): void;
  /** Tells the profiler the cells changed and the bytes written. */
  count(cells: number, bytes: number): void;
  /** Opens a span of the profiler. */
  beginSpan(name: string): void;
  /** Closes the span opened last. */
  endSpan(): void;
}

/** Where frames go and events come from. The built-in ones are plain objects, so `{ ...inner }` wraps one. */
export interface Backend {
  /** Set if it only lets players in, and has no screen of its own. A replay then never starts it. */
  readonly serves?: boolean;
  /** Takes the device over and returns its size in cells. */
  start(host: BackendHost): { readonly width: number; readonly height: number };
  /** Shows a frame. */
  present(frame: Frame): void;
  /** Gives the device back. What must happen before an error is printed is done before it returns. */
  stop(failure?: { readonly error: unknown }): void | Promise<void>;
  /** Calls back at the display's next refresh, and returns the function that cancels that. Frames then keep to its beat. */
  requestFrame?(callback: () => void): () => void;
  /** While this is false, frames are skipped and their damage adds up. */
  ready?(): boolean;
  /** Sets the title, copies, prints, rings or plays sound. What `onStop` callbacks print comes after `stop`. */
  perform?(effect: Effect): void;
  /** Lends the device to another program. */
  suspend?(): void | Promise<void>;
  /** Takes it back. */
  resume?(): void;
}
