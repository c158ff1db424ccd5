/** How a sound is made without a file. */
export interface SoundRecipe {
  /** The default is `'square'`. */
  readonly wave?: 'square' | 'triangle' | 'sine' | 'sawtooth' | 'noise' | undefined;
  /** In Hz. It glides through a list. The default is 440. */
  readonly pitch?: number | readonly number[] | undefined;
  /** A tune in the place of `pitch`, such as `'C4 E4 G4 - . Bb4'`: `-` holds a note and `.` rests. A list plays together. */
  readonly notes?: string | readonly string[] | undefined;
  /** How long it lasts, or in a tune each step. The default is 0.125. */
  readonly seconds?: number | undefined;
  /** The share of each note that has its full volume, before it dies away. The default is 0.5. */
  readonly sustain?: number | undefined;
  /** From 0 to 1, which is the default. */
  readonly volume?: number | undefined;
}

/** A sound that can be played, from `defineSound` or `loadSound`. */
export interface Clip {
  readonly name: string;
  /** Its length. */
  readonly seconds: number;
  /** It has one of these: what it is made from, its file, or where a page finds that. */
  readonly recipe?: SoundRecipe | undefined;
  readonly bytes?: Uint8Array | undefined;
  readonly url?: string | undefined;
}

/** A clip that is sounding. */
export interface Voice {
  /** Each has a higher one than those that started before it. */
  readonly id: number;
  readonly clip: Clip;
  readonly channel: string;
  /** How many of the clip's seconds have played. */
  readonly at: number;
  readonly loop: boolean;
  readonly rate: number;
  readonly pan: number;
  /** Its own volume, times its channel's. */
  readonly volume: number;
  /** Where that is heading, and how much longer it takes. */
  readonly fade?: { readonly to: number; readonly seconds: number } | undefined;
}

/** All that an app has sounding. Each takes the place of the last, so a backend may miss any but that. */
export interface SoundEffect {
  readonly type: 'sound';
  readonly volume: number;
  readonly muted: boolean;
  readonly voices: readonly Voice[];
  /** Opens this machine's speakers. The effect brings it along, so that an app without sound loads none of it. */
  readonly openDevice?: ((warn: (text: string) => void) => SoundDevice) | undefined;
}

/** The speakers of the machine that the code runs on. */
export interface SoundDevice {
  update(effect: SoundEffect): void;
  setPaused(paused: boolean): void;
  close(): void;
}
