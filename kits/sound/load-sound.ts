import type { Clip } from 'runeframe';
import { blame, platform, printable, show } from 'runeframe/lowlevel';
import { RANGES } from './checks.ts';
import { secondsOf } from './file-length.ts';

const MAX_BYTES = 2 ** 27;

/** It is no plain object, so that a save holds its name among the assets, and not its bytes. */
class SoundFile implements Clip {
  readonly name: string;
  readonly seconds: number;
  readonly bytes: Uint8Array;

  constructor(name: string, bytes: Uint8Array) {
    this.name = name;
    this.seconds = secondsOf(bytes);
    this.bytes = bytes;
    const [, most] = RANGES.seconds;
    if (this.seconds > most) throw new Error(`It plays for ${Math.ceil(this.seconds)} seconds. The limit is ${most}.`);
  }
}

function pathOf(file: string | URL): string {
  if (/^data:/i.test(String(file))) return 'a data URL';
  try {
    return printable(file instanceof URL ? decodeURIComponent(file.pathname) : file);
  } catch {
    return String(file);
  }
}

/** Loads a WAV, Ogg Vorbis or MP3 file, by its path, its URL or its bytes. It needs no device. */
export async function loadSound(file: string | URL | Uint8Array | ArrayBuffer): Promise<Clip> {
  const isPlace = typeof file === 'string' || file instanceof URL;
  if (!(isPlace || file instanceof Uint8Array || file instanceof ArrayBuffer))
    throw new TypeError(`loadSound() got ${show(file)}. Give it a path, a URL or bytes.`);
  const path = isPlace ? pathOf(file) : 'the given bytes';
  try {
    // Players of a served game are told the name, and have no business with the server's folders.
    const name = path.replace(/^.*[\\/]/, '');
    return new SoundFile(name, isPlace ? await platform.loadFile(file, MAX_BYTES) : new Uint8Array(file));
  } catch (error) {
    throw blame(`Cannot load ${path}`, error);
  }
}
