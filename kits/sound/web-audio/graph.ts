import type { Clip, SoundEffect, Voice } from 'runeframe';
import { synthesize } from './synth.ts';

/** What differs between a page and Node. */
export interface AudioHost {
  readonly context: AudioContext;
  readonly Offline: typeof OfflineAudioContext;
  /** The file of a clip, as a copy that may be used up. */
  bytesOf(clip: Clip): Promise<ArrayBuffer>;
  warn(text: string): void;
}

/** A voice, and its nodes once its clip is ready. */
interface Line {
  voice: Voice;
  /** When the app described it so, by `Date.now`. */
  time: number;
  nodes?: { readonly source: AudioBufferSourceNode; readonly gain: GainNode; readonly panner: StereoPannerNode };
}

/** A change of volume takes at least this long, or it would click. */
const SMOOTH_SECONDS = 0.008;
/** A sound that is less late than this still starts from its beginning. */
const LATE_SECONDS = 0.2;
/** After so much silence the device is let go, and costs no CPU. */
const REST_SECONDS = 10;
const MAX_RECIPES = 256;

const isAudible = ({ loop, volume, fade }: Voice): boolean => !loop || (fade?.to ?? volume) > 0;

/** Keeps a graph of Web Audio nodes in step with what an app has sounding. */
export class SoundGraph {
  private readonly host: AudioHost;
  private readonly master: GainNode;
  private readonly lines = new Map<number, Line>();
  private readonly files = new Map<unknown, Promise<AudioBuffer | undefined>>();
  private readonly recipes = new Map<unknown, Promise<AudioBuffer | undefined>>();
  private paused = false;
  private running = true;
  private audible = false;
  /** When the last of the sounds that end will have, by `Date.now`. */
  private busyUntil = 0;
  private rest: ReturnType<typeof setTimeout> | undefined = undefined;

  constructor(host: AudioHost) {
    const { context } = host;
    this.host = host;
    this.master = context.createGain();
    const limiter = context.createDynamicsCompressor();
    limiter.threshold.value = -3;
    limiter.knee.value = limiter.attack.value = 0;
    limiter.ratio.value = 20;
    this.master.connect(limiter).connect(context.destination);
  }

  /** `time` is when the app made the effect. With `missed`, or while it is paused, only loops start: no sound comes late. */
  update({ volume, muted, voices }: SoundEffect, time: number, missed = false): void {
    const ids = new Set(voices.map(({ id }) => id));
    for (const [id, line] of this.lines) if (!ids.has(id)) this.end(line);
    const level = muted ? 0 : volume;
    if (this.lines.size === 0 && this.busyUntil < time) this.ramp(this.master.gain, level, level, 0);
    else this.ramp(this.master.gain, this.master.gain.value, level, SMOOTH_SECONDS);
    for (const voice of voices) {
      const line = this.lines.get(voice.id);
      if (line) this.change(line, voice, time);
      else void this.begin({ voice, time }, !voice.loop && (missed || this.paused || level === 0));
    }
    this.audible = level > 0 && voices.some((voice) => voice.loop && isAudible(voice));
    const left = voices.map(({ loop, fade, clip, at, rate }) =>
      loop ? (fade?.seconds ?? 0) : (clip.seconds - at) / rate,
    );
    this.busyUntil = time + 1000 * Math.max(0, ...left);
    this.run();
  }

  setPaused(paused: boolean): void {
    // What was sounding has all its rest to go.
    if (!paused && this.paused)
      this.busyUntil =
        Date.now() +
        1000 * Math.max(0, ...[...this.lines.values()].map(({ voice }) => voice.clip.seconds / voice.rate));
    this.paused = paused;
    this.run();
  }

  /** Has the device run or rest, as it should. With `again` it is asked even if it was before. */
  run(again = false): void {
    const { context } = this.host;
    const untilRest = this.audible ? Infinity : this.busyUntil + 1000 * REST_SECONDS - Date.now();
    const running = !this.paused && untilRest > 0;
    clearTimeout(this.rest);
    if (running && untilRest < Infinity) this.rest = setTimeout(() => this.run(), untilRest + 1);
    if (running === this.running && !again) return;
    this.running = running;
    (running ? context.resume() : context.suspend()).catch(() => {});
  }

  close(): void {
    clearTimeout(this.rest);
    this.lines.clear();
    this.host.context.close().catch(() => {});
  }

  private async begin(line: Line, dropped: boolean): Promise<void> {
    this.lines.set(line.voice.id, line);
    const buffer = dropped ? undefined : await this.bufferOf(line.voice.clip);
    const { voice } = line;
    if (buffer === undefined || this.lines.get(voice.id) !== line) return;
    const late = (Date.now() - line.time) / 1000;
    const at = voice.at + (late > LATE_SECONDS && !voice.loop ? late * voice.rate : 0);
    if (!voice.loop && at >= buffer.duration) return;
    const { context } = this.host;
    const source = Object.assign(context.createBufferSource(), { buffer, loop: voice.loop });
    const gain = context.createGain();
    const panner = context.createStereoPanner();
    line.nodes = { source, gain, panner };
    source.playbackRate.value = voice.rate;
    panner.pan.value = voice.pan;
    this.ramp(gain.gain, voice.volume, voice.fade?.to ?? voice.volume, voice.fade?.seconds ?? 0);
    source.connect(gain).connect(panner).connect(this.master);
    source.onended = () => {
      panner.disconnect();
      delete line.nodes;
    };
    source.start(0, at % buffer.duration);
  }

  private change(line: Line, voice: Voice, time: number): void {
    const { nodes, voice: before } = line;
    Object.assign(line, { voice, time });
    if (nodes === undefined) return;
    const { source, gain, panner } = nodes;
    const to = voice.fade?.to ?? voice.volume;
    if (voice.rate !== before.rate) source.playbackRate.value = voice.rate;
    if (voice.pan !== before.pan) this.ramp(panner.pan, before.pan, voice.pan, SMOOTH_SECONDS);
    if (voice.fade) this.ramp(gain.gain, voice.volume, to, voice.fade.seconds);
    else if (to !== (before.fade?.to ?? before.volume)) this.ramp(gain.gain, gain.gain.value, to, SMOOTH_SECONDS);
  }

  private end({ voice, nodes }: Line): void {
    this.lines.delete(voice.id);
    if (nodes === undefined) return;
    this.ramp(nodes.gain.gain, nodes.gain.gain.value, 0, SMOOTH_SECONDS);
    nodes.source.stop(this.host.context.currentTime + SMOOTH_SECONDS);
  }

  private ramp(param: AudioParam, from: number, to: number, seconds: number): void {
    const now = this.host.context.currentTime;
    param.cancelScheduledValues(now);
    param.setValueAtTime(from, now);
    if (seconds > 0) param.linearRampToValueAtTime(to, now + seconds);
  }

  private bufferOf(clip: Clip): Promise<AudioBuffer | undefined> {
    const { host, recipes } = this;
    const { recipe } = clip;
    const [known, key] = recipe ? [recipes, JSON.stringify(recipe)] : [this.files, clip.url ?? clip.bytes];
    const make = async (): Promise<AudioBuffer> =>
      recipe
        ? synthesize(recipe, host.Offline, host.context.sampleRate)
        : host.context.decodeAudioData(await host.bytesOf(clip));
    const buffer =
      known.get(key) ?? make().catch((error: Error) => void host.warn(`Cannot play ${clip.name}: ${error.message}`));
    // The one that was used longest ago comes first.
    known.delete(key);
    known.set(key, buffer);
    if (recipes.size > MAX_RECIPES) recipes.delete(recipes.keys().next().value);
    return buffer;
  }
}
