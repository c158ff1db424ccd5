import type { Clip, SoundDevice, SoundEffect } from 'runeframe';
import { SoundGraph } from './graph.ts';

const GESTURES = ['keydown', 'pointerdown', 'pointerup', 'touchend'];

async function bytesOf({ bytes, url = '' }: Clip): Promise<ArrayBuffer> {
  if (bytes) return new Uint8Array(bytes).buffer;
  const response = await fetch(url);
  if (!response.ok) throw new Error(`The server answered ${response.status}.`);
  return response.arrayBuffer();
}

/** Opens this machine's speakers, for a backend of your own. `warn` is told why something cannot be heard. */
export function openSoundDevice(warn: (text: string) => void): SoundDevice {
  const aborter = new AbortController();
  let graph: SoundGraph | undefined;
  let last: SoundEffect | undefined;
  let paused = false;

  // A page may make no sound until it has been used.
  const unlock = (): void => {
    if (navigator.userActivation?.hasBeenActive === false) return;
    try {
      const isFirst = graph === undefined;
      graph ??= new SoundGraph({ context: new AudioContext(), Offline: OfflineAudioContext, bytesOf, warn });
      if (isFirst && last) graph.update(last, Date.now(), true);
      if (isFirst) graph.setPaused(paused);
      // Safari starts a device only from inside such an event.
      else graph.run(true);
    } catch (error) {
      aborter.abort();
      warn(`There is no sound: ${(error as Error).message}`);
    }
  };
  for (const type of GESTURES) addEventListener(type, unlock, { capture: true, signal: aborter.signal });
  if (navigator.userActivation?.hasBeenActive) unlock();

  return {
    update(effect) {
      last = effect;
      graph?.update(effect, Date.now());
    },
    setPaused(now) {
      paused = now;
      graph?.setPaused(now);
    },
    close() {
      aborter.abort();
      graph?.close();
    },
  };
}
