// The length of a file, read from its frames. An app needs it with or without a device, and a damaged file shows here.

const CUT_OFF = 'It is cut off.';
const OTHER_FORMATS = { fLaC: 'FLAC', MThd: 'MIDI', FORM: 'AIFF', vers: 'a Git LFS pointer', '\x1aE\xdf\xa3': 'WebM' };

const ascii = (bytes: Uint8Array, at: number, length: number): string =>
  String.fromCharCode(...bytes.subarray(at, at + length));

function wavSeconds(bytes: Uint8Array, view: DataView): number {
  let bytesPerSecond = 0;
  for (let at = 12; at + 8 <= bytes.length; ) {
    const size = view.getUint32(at + 4, true);
    const left = bytes.length - at - 8;
    if (ascii(bytes, at, 4) === 'fmt ' && left >= 16) bytesPerSecond = view.getUint32(at + 16, true);
    if (ascii(bytes, at, 4) === 'data') {
      if (bytesPerSecond === 0) throw new Error('It does not tell its format.');
      // A program that wrote to a pipe could not go back to put the size in.
      if (size > left && size < 0x7fff0000) throw new Error(CUT_OFF);
      return Math.min(size, left) / bytesPerSecond;
    }
    at += 8 + size + (size & 1);
  }
  throw new Error(CUT_OFF);
}

function oggSeconds(bytes: Uint8Array, view: DataView): number {
  const first = 27 + bytes[26];
  if (!(first + 16 <= bytes.length)) throw new Error(CUT_OFF);
  if (ascii(bytes, first, 7) !== '\x01vorbis') throw new Error('It is Ogg, but not Vorbis. Export it as Ogg Vorbis.');
  for (let at = 0; at + 27 <= bytes.length; ) {
    if (ascii(bytes, at, 4) !== 'OggS') throw new Error(`It is damaged at byte ${at}.`);
    const sizes = bytes.subarray(at + 27, at + 27 + bytes[at + 26]);
    const end = sizes.reduce((sum, size) => sum + size, at + 27 + bytes[at + 26]);
    const isLast = (bytes[at + 5] & 4) !== 0;
    if (isLast && end <= bytes.length) return Number(view.getBigInt64(at + 6, true)) / view.getUint32(first + 12, true);
    at = end;
  }
  throw new Error(CUT_OFF);
}

const MPEG1_KBITS = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBITS = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/** The size and the seconds of the MP3 frame that starts at a place, if one does. */
function mp3Frame(bytes: Uint8Array, at: number): { size: number; seconds: number } | undefined {
  if (bytes[at] !== 0xff || (bytes[at + 1] & 0xe6) !== 0xe2) return undefined;
  const divisor = [4, 0, 2, 1][(bytes[at + 1] >> 3) & 3];
  const rate = [44_100, 48_000, 32_000][(bytes[at + 2] >> 2) & 3] / divisor;
  const kbits = (divisor === 1 ? MPEG1_KBITS : MPEG2_KBITS)[bytes[at + 2] >> 4];
  if (!kbits || !Number.isFinite(rate)) return undefined;
  const samples = divisor === 1 ? 1152 : 576;
  return { size: Math.floor((125 * samples * kbits) / rate) + ((bytes[at + 2] >> 1) & 1), seconds: samples / rate };
}

/** Frames count from where two follow each other, as in a player: tags and padding may lie around them. */
function mp3Seconds(bytes: Uint8Array): number | undefined {
  const tagSize =
    ascii(bytes, 0, 3) === 'ID3' ? bytes.subarray(6, 10).reduce((sum, part) => sum * 128 + part, 0) + 10 : 0;
  let seconds = 0;
  let inFrames = 0;
  let follows = false;
  let at = tagSize;
  while (at < bytes.length) {
    const frame = mp3Frame(bytes, at);
    follows = frame !== undefined && (follows || mp3Frame(bytes, at + frame.size) !== undefined);
    if (frame && follows) {
      seconds += frame.seconds;
      inFrames += frame.size;
      at += frame.size;
    } else if (ascii(bytes, at, 1) === 'A' && ascii(bytes, at, 8) === 'APETAGEX') break;
    else at++;
  }
  if (tagSize >= bytes.length) throw new Error(CUT_OFF);
  return 2 * inFrames > at - tagSize ? seconds : undefined;
}

/** How long a WAV, Ogg Vorbis or MP3 file plays. It throws for any other, and for one that is damaged. */
export function secondsOf(bytes: Uint8Array): number {
  if (bytes.length === 0) throw new Error('It is empty.');
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const start = ascii(bytes, 0, 4);
  const isWav = start === 'RIFF' && ascii(bytes, 8, 4) === 'WAVE';
  const seconds = isWav ? wavSeconds(bytes, view) : start === 'OggS' ? oggSeconds(bytes, view) : mp3Seconds(bytes);
  if (seconds === undefined) {
    const other = ascii(bytes, 4, 4) === 'ftyp' ? 'MP4' : new Map(Object.entries(OTHER_FORMATS)).get(start);
    throw new Error(`It is ${other ? `${other}, and ` : 'damaged, or '}not WAV, Ogg Vorbis or MP3.`);
  }
  if (!(seconds > 0 && seconds < Infinity)) throw new Error('It holds no sound.');
  return seconds;
}
