import type { SoundRecipe } from 'runeframe';
import { scoreOf, type Tone } from '../tones.ts';

/** Four such sounds at once still fit the output. */
const FULL = 0.25;
/** A note takes this long to rise and at least this long to fall, or it would click. */
const EDGE_SECONDS = 0.003;
/** At this pitch noise has a new value in every sample. */
const WHITE_PITCH = 5000;

function noise(context: BaseAudioContext): AudioBufferSourceNode {
  const buffer = context.createBuffer(1, 2 ** 15, context.sampleRate);
  buffer.copyToChannel(
    Float32Array.from({ length: buffer.length }, () => 2 * Math.random() - 1),
    0,
  );
  return Object.assign(context.createBufferSource(), { buffer, loop: true });
}

function schedule(
  tones: readonly Tone[],
  pitch: AudioParam,
  unit: number,
  gain: AudioParam,
  level: number,
  sustain: number,
): void {
  gain.value = 0;
  for (const { start, seconds, pitches } of tones) {
    pitch.setValueAtTime(pitches[0] / unit, start);
    for (let at = 1; at < pitches.length; at++)
      pitch.exponentialRampToValueAtTime(pitches[at] / unit, start + (seconds * at) / (pitches.length - 1));
    const edge = Math.min(EDGE_SECONDS, seconds / 4);
    gain.setValueAtTime(0, start);
    gain.linearRampToValueAtTime(level, start + edge);
    gain.linearRampToValueAtTime(
      level,
      start + Math.max(1.5 * edge, Math.min(seconds * sustain, seconds - 1.5 * edge)),
    );
    gain.linearRampToValueAtTime(0, start + seconds - edge / 2);
  }
}

/** Renders a recipe once, so that it loops, pauses and changes its rate as a file does. */
export function synthesize(
  recipe: SoundRecipe,
  Offline: typeof OfflineAudioContext,
  sampleRate: number,
): Promise<AudioBuffer> {
  const { wave = 'square', sustain = 0.5, volume = 1 } = recipe;
  const { parts, seconds } = scoreOf(recipe);
  const context = new Offline(1, Math.ceil(seconds * sampleRate), sampleRate);
  for (const tones of parts) {
    const source = wave === 'noise' ? noise(context) : Object.assign(context.createOscillator(), { type: wave });
    const envelope = context.createGain();
    const [pitch, unit] = 'frequency' in source ? [source.frequency, 1] : [source.playbackRate, WHITE_PITCH];
    schedule(tones, pitch, unit, envelope.gain, (FULL * volume) / Math.sqrt(parts.length), sustain);
    source.connect(envelope).connect(context.destination);
    source.start();
  }
  return context.startRendering();
}
