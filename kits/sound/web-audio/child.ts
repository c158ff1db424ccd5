// The process that makes an app's sound on Node. The library prints to stderr, and may abort, which must not reach the app.
import { createRequire } from 'node:module';
import type { FromChild, ToChild } from '../node/messages.ts';
import { SoundGraph } from './graph.ts';

/** The library's threads can hold up an orderly exit. */
const die = (): void => void process.kill(process.pid, 'SIGKILL');
const tell = (text: string, fatal: boolean): void =>
  void process.send?.({ text, fatal } satisfies FromChild, () => fatal && die());

// The channel closes however the app ends, even by SIGKILL.
process.on('disconnect', die);
if (!process.connected) die();
process.on('uncaughtException', ({ message }) => tell(message, true));

const path = process.argv[1];
process.title = 'runeframe sound';
const library: Pick<typeof globalThis, 'AudioContext' | 'OfflineAudioContext'> = createRequire(path)(path);
const files = new Map<string | undefined, Uint8Array>();
const graph = new SoundGraph({
  context: new library.AudioContext(),
  Offline: library.OfflineAudioContext,
  bytesOf: async ({ url }) => new Uint8Array(files.get(url) ?? []).buffer,
  warn: (text) => tell(text, false),
});

process.on('message', (message: ToChild) => {
  if ('effect' in message) graph.update(message.effect, message.time);
  else if ('paused' in message) graph.setPaused(message.paused);
  else files.set(message.url, message.bytes);
});
