// The files are a second of `wav()`, encoded with `oggenc -q0` and with `lame -b 32 --add-id3v2 --tt tone`.
import { readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { defineSound, loadSound } from 'runeframe/sound';
import { expect, test } from 'vitest';
import { project } from '../cli/project.ts';
import { wav } from '../support/audio.ts';
import { scratchFile } from '../support/scratch.ts';

const [ogg, mp3] = ['550.ogg', '770.mp3'].map((name) => readFileSync(new URL(`files/${name}`, import.meta.url)));
const piped = wav(440, 1);
piped.writeUInt32LE(0xffffffff, 40);

test.each([
  ['WAV', wav(440, 1)],
  ['WAV with a note of an odd length', wav(440, 1, Buffer.from('LIST\x03\0\0\0abc\0'))],
  ['WAV that was written to a pipe', piped],
  ['Ogg', ogg],
  ['MP3', mp3],
  ['MP3 with padding', Buffer.concat([mp3, Buffer.alloc(300)])],
])('%s loads with no device, and knows its length', async (_, bytes) => {
  const { seconds } = await loadSound(bytes);
  // MP3 pads its first and last frames.
  expect([seconds >= 1, seconds < 1.15]).toEqual([true, true]);
});

test.each([
  ['cut.wav', wav(440, 1).subarray(0, 5000), 'cut off'],
  ['cut.ogg', ogg.subarray(0, -100), 'cut off'],
  ['cut.mp3', mp3.subarray(0, 20), 'cut off'],
  ['none.wav', wav(440, 0), 'holds no sound'],
  ['empty.wav', '', 'empty'],
  ['opus.ogg', Buffer.from(ogg.toString('latin1').replace('\x01vorbis', 'OpusHea'), 'latin1'), 'not Vorbis'],
  ['lfs.ogg', 'version https://git-lfs.github.com/spec/v1', 'Git LFS pointer'],
  ['page.mp3', '<!doctype html>', 'not WAV, Ogg Vorbis or MP3'],
])('%s is an error that names it', async (name, content, cause) => {
  const path = scratchFile(name);
  writeFileSync(path, content);
  await expect(loadSound(path)).rejects.toThrow(new RegExp(`^Cannot load .*${name}: .*${cause}`));
});

test('a file with any damage loads, or is refused in words', async () => {
  const damage = fc.tuple(fc.constantFrom(wav(440, 0.01), ogg, mp3), fc.nat(200), fc.nat(255), fc.nat(6000));
  const property = fc.asyncProperty(damage, async ([file, at, value, length]) => {
    const bytes = Uint8Array.from(file.subarray(0, length));
    bytes[at] = value;
    const outcome = await loadSound(bytes).then(
      ({ seconds }) => `${seconds > 0}`,
      ({ message }) => message,
    );
    expect(outcome).toMatch(/^true$|^Cannot load the given bytes: It /);
  });
  await fc.assert(property, { seed: 1, numRuns: 500 });
});

test.each([
  [{ wave: 'saw' }, 'Use one of: square'],
  [{ notes: 'C4 H4' }, 'Step 2 of a tune is "H4"'],
  [{ notes: ' ' }, 'Give it some notes'],
  [{ notes: 'C4', pitch: 440 }, 'Give only one'],
  [{ pitch: [880, 0] }, 'pitch is 0'],
  [{ seconds: Number.NaN }, 'seconds is NaN'],
  [{ duration: 1 }, 'no option "duration"'],
])('defineSound(%j) is refused', (options, message) => {
  expect(() => defineSound(options)).toThrow(message);
});

test('a build carries sounds, and nothing beside them', () => {
  const main = `import { loadSound } from 'runeframe/sound';
    for (const name of location.hash.split(',')) await loadSound(new URL(\`./\${name}\`, import.meta.url));`;
  const app = project({ 'main.ts': main, 'a.ogg': ogg, 'b.mp3': mp3, 'c.wav': wav(440, 0.01), 'key.json': '{}' });
  expect(app.run('build', 'main.ts', '--web').stdout.match(/(?<=Carries ).*/g)).toEqual(['a.ogg', 'b.mp3', 'c.wav']);
});
