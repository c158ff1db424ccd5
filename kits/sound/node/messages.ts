import type { SoundEffect } from 'runeframe';

/** What an app sends its sound process. A file is sent once, and clips then have its name as their `url`. */
export type ToChild =
  | { readonly effect: SoundEffect; readonly time: number }
  | { readonly url: string; readonly bytes: Uint8Array }
  | { readonly paused: boolean };

/** What that has to say. After `fatal` it ends. */
export interface FromChild {
  readonly text: string;
  readonly fatal: boolean;
}
