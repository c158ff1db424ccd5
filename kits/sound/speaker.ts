import { type Clip, type Entity, service, state } from 'runeframe';

/** What can change while a sound plays. Each is held to its range. */
export interface VoiceLevels {
  /** From 0 to 1, which is the default. */
  readonly volume?: number | undefined;
  /** From -1, on the left, to 1. */
  readonly pan?: number | undefined;
  /** At 2 it is twice as fast and an octave higher. From 1/16 to 16. */
  readonly rate?: number | undefined;
  /** The seconds that it takes to reach that volume. */
  readonly fade?: number | undefined;
}

/** The options of `play`. */
export interface PlayOptions extends VoiceLevels {
  /** The name under which `Volume.channels` and `stop` know it. The default is `'effects'`, or for a loop `'music'`. */
  readonly channel?: string | undefined;
  readonly loop?: boolean | undefined;
  /** An entity whose place on the screen gives the pan. It may be despawned right afterwards. In a player's app it is one of the host's. */
  readonly from?: Entity | undefined;
}

/** A sound that `play` started. Once it has ended, its methods do nothing. */
export interface Playing {
  set(levels: VoiceLevels): void;
  /** Ends it, after a fade of so many seconds. */
  stop(fade?: number): void;
}

/** Plays sounds. It tells nothing of what is heard, so a game is the same with or without a device. */
export interface Speaker {
  /** The most sounds at once. Past it the oldest stop, and loops last of all. The default is 32. */
  maxVoices: number;
  /** Starts a clip. It waits while the scene that it started in is covered, and a loop ends with that scene. */
  play(clip: Clip, options?: PlayOptions): Playing;
  /** Ends all that `play` has started, or only on one channel. */
  stop(options?: { readonly channel?: string | undefined; readonly fade?: number | undefined }): void;
}

/** Injects the speaker. */
export const Speaker = service<Speaker>('Speaker', { plugin: 'sound' });

/** The player's settings. Each level is from 0 to 1, and that of a channel which is not listed is 1. */
export interface Volume {
  level: number;
  muted: boolean;
  channels: Record<string, number>;
}

/** The player's settings, as state: `persist(Volume)` keeps them. */
export const Volume = state<Volume>('Volume', () => ({ level: 0.7, muted: false, channels: {} }));
