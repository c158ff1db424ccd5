export const RATE = 48_000;

/** A WAV file of a sine, in 16 bits and one channel. `extra` goes between its format and its data. */
export function wav(pitch, seconds, extra = Buffer.alloc(0)) {
  const data = Int16Array.from(
    { length: seconds * RATE },
    (_, at) => 10_000 * Math.sin((2 * Math.PI * pitch * at) / RATE),
  );
  const numbers = (...values) => Buffer.from(Uint32Array.from(values).buffer);
  const chunk = (name, ...parts) => Buffer.concat([Buffer.from(name), numbers(Buffer.concat(parts).length), ...parts]);
  const format = chunk('fmt ', numbers(0x10001, RATE, 2 * RATE, 0x100002));
  return chunk('RIFF', Buffer.from('WAVE'), format, extra, chunk('data', Buffer.from(data.buffer)));
}

export const loudnessOf = (samples) => Math.sqrt(samples.reduce((sum, value) => sum + value ** 2, 0) / samples.length);

/** In Hz, from the usual distance between two rises of a plain wave. A gap in it changes nothing. */
export function pitchOf(samples) {
  const edge = loudnessOf(samples) / 2;
  const rises = [];
  let low = false;
  for (let at = 1; at < samples.length; at++) {
    if (low && samples[at] > edge) rises.push(at - (samples[at] - edge) / (samples[at] - samples[at - 1]));
    low = samples[at] < -edge || (low && samples[at] <= edge);
  }
  const periods = rises.slice(1).map((rise, index) => rise - rises[index]);
  return RATE / periods.sort((a, b) => a - b)[periods.length >> 1];
}

/** Whether a pitch is within a sixth of a semitone of another. */
export const isNear = (pitch, wanted) => Math.abs(pitch / wanted - 1) < 0.01;
