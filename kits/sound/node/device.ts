import { type ChildProcess, spawn } from 'node:child_process';
import { createRequire } from 'node:module';
import type { Clip, SoundDevice } from 'runeframe';
import { printable } from 'runeframe/lowlevel';
import { childArguments } from './child-script.ts';
import type { FromChild, ToChild } from './messages.ts';

const LIBRARY = 'node-web-audio-api';
const SILENT: SoundDevice = { update() {}, setPaused() {}, close() {} };
/** While so many messages wait for a process that has hung, it gets no more. */
const MAX_UNSENT = 256;

function findLibrary(): string | undefined {
  try {
    return createRequire(import.meta.url).resolve(LIBRARY);
  } catch {
    return undefined;
  }
}

class ChildDevice implements SoundDevice {
  private readonly warn: (text: string) => void;
  private readonly urls = new WeakMap<Uint8Array, string>();
  private child: ChildProcess | undefined;
  private files = 0;
  private unsent = 0;

  constructor(library: string, warn: (text: string) => void) {
    this.warn = warn;
    const child = spawn(process.execPath, [...childArguments(), library], {
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
      serialization: 'advanced',
      // Outside the job, Ctrl+C in a program that has borrowed the terminal does not end it, and Ctrl+Z cannot leave it stopped.
      detached: process.platform !== 'win32',
      windowsHide: true,
      env: { ...process.env, NODE_OPTIONS: '' },
    });
    this.child = child;
    child.on('message', ({ text, fatal }: FromChild) => (fatal ? this.fail(text) : warn(printable(text))));
    child.on('error', ({ message }) => this.fail(message));
    child.on('close', (status, signal) => this.fail(`its process ended with ${signal ?? `status ${status}`}.`));
    child.unref();
    child.channel?.unref();
  }

  update: SoundDevice['update'] = ({ type, volume, muted, voices }) => {
    if (this.unsent >= MAX_UNSENT) return;
    const sent = voices.map((voice) => ({ ...voice, clip: this.sendable(voice.clip) }));
    this.send({ effect: { type, volume, muted, voices: sent }, time: Date.now() });
  };

  setPaused(paused: boolean): void {
    this.send({ paused });
  }

  close(): void {
    this.child?.kill('SIGKILL');
    this.child = undefined;
  }

  private sendable({ name, seconds, recipe, bytes }: Clip): Clip {
    if (bytes === undefined) return { name, seconds, recipe };
    const url = this.urls.get(bytes) ?? String(++this.files);
    if (!this.urls.has(bytes)) this.send({ url, bytes });
    this.urls.set(bytes, url);
    return { name, seconds, url };
  }

  private send(message: ToChild): void {
    if (!this.child?.connected) return;
    this.unsent++;
    this.child.send(message, () => this.unsent--);
  }

  private fail(why: string): void {
    if (this.child === undefined) return;
    this.close();
    this.warn(`There is no sound, since no audio device could be used: ${printable(why.split('\n')[0])}`);
  }
}

/** Opens this machine's speakers, for a backend of your own. `warn` is told why something cannot be heard. */
export function openSoundDevice(warn: (text: string) => void): SoundDevice {
  const { RUNEFRAME_SOUND: wish = '', SSH_CONNECTION, PULSE_SERVER } = process.env;
  const silent = (why: string): SoundDevice => {
    warn(`There is no sound${why}`);
    return SILENT;
  };
  if (/^(0|false|off|no)$/i.test(wish.trim())) return SILENT;
  if (SSH_CONNECTION && !PULSE_SERVER && wish === '')
    return silent(' over ssh: it would come from the far machine. Set RUNEFRAME_SOUND=1 to play it there.');
  const library = findLibrary();
  if (library === undefined) return silent(` without its package. Run: npm install ${LIBRARY}@1`);
  try {
    return new ChildDevice(library, warn);
  } catch (error) {
    return silent(`: ${(error as Error).message}`);
  }
}
