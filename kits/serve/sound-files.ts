import { createHash } from 'node:crypto';
import type { Clip, SoundEffect } from 'runeframe';

/** The files that have been played to a page. It fetches each once, by its hash, and frames do not wait behind it. */
export class SoundFiles {
  private readonly urls = new WeakMap<Uint8Array, string>();
  private readonly files = new Map<string, Uint8Array>();

  get(url: string): Uint8Array | undefined {
    return this.files.get(url);
  }

  urlOf(bytes: Uint8Array): string {
    const url = this.urls.get(bytes) ?? `sound-${createHash('sha256').update(bytes).digest('hex')}`;
    this.urls.set(bytes, url);
    this.files.set(url, bytes);
    return url;
  }
}

/** An effect as JSON can carry it. */
export function forPage({ type, volume, muted, voices }: SoundEffect, files: SoundFiles): SoundEffect {
  const sendable = ({ name, seconds, recipe, bytes }: Clip): Clip => ({
    name,
    seconds,
    recipe,
    url: bytes && files.urlOf(bytes),
  });
  return { type, volume, muted, voices: voices.map((voice) => ({ ...voice, clip: sendable(voice.clip) })) };
}
