import type { Clip, EntityRef, Voice } from 'runeframe';
import { checkOptions, clamped } from './checks.ts';
import type { Playing, VoiceLevels } from './speaker.ts';

/** A device starts a little late, so it is told of a sound for this long after its end, lest it cut that off. */
const LINGER_SECONDS = 1;

/** One clip on its way, by the app's clock. */
export class Track implements Playing {
  readonly id: number;
  readonly clip: Clip;
  readonly loop: boolean;
  channel: string;
  at = 0;
  waits = false;
  /** Whether it has yet to see the end of a frame. */
  isNew = true;
  /** The root of its scene, if `play` started it in one. */
  scene: EntityRef | undefined = undefined;
  stopped = false;
  /** The entity whose `Sound` it is, and the pan of its place. */
  from: EntityRef | undefined = undefined;
  place = 0;

  private readonly onChange: () => void;
  private rate = 1;
  private pan = 0;
  private volume = 0;
  private target = 0;
  private fadeLeft = 0;
  private secondsOver = 0;

  constructor(id: number, clip: Clip, loop: boolean, channel: string | undefined, onChange: () => void) {
    this.id = id;
    this.clip = clip;
    this.loop = loop;
    this.channel = channel || (loop ? 'music' : 'effects');
    this.onChange = onChange;
  }

  get isOver(): boolean {
    return !this.loop && this.at >= this.clip.seconds;
  }

  get isGone(): boolean {
    return (this.stopped && (this.fadeLeft === 0 || this.waits)) || this.secondsOver > LINGER_SECONDS;
  }

  set(levels: VoiceLevels): void {
    checkOptions('set()', levels, ['volume', 'pan', 'rate', 'fade']);
    const volume = clamped('volume', levels.volume ?? this.target);
    const pan = clamped('pan', levels.pan ?? this.pan);
    const rate = clamped('rate', levels.rate ?? this.rate);
    const fade = clamped('fade', levels.fade ?? 0);
    if (this.stopped || (volume === this.target && pan === this.pan && rate === this.rate)) return;
    if (volume !== this.target) this.fadeTo(volume, fade);
    this.pan = pan;
    this.rate = rate;
    this.onChange();
  }

  stop(fade = 0): void {
    const seconds = clamped('fade', fade);
    if (this.stopped && seconds >= this.fadeLeft) return;
    this.stopped = true;
    this.fadeTo(0, seconds);
    this.onChange();
  }

  /** Lets the time between two frames pass. */
  advance(seconds: number): void {
    if (this.waits) return;
    this.at += seconds * this.rate;
    if (this.loop) this.at %= this.clip.seconds;
    else this.secondsOver = (this.at - this.clip.seconds) / this.rate;
    if (seconds >= this.fadeLeft) this.fadeTo(this.target, 0);
    else {
      this.volume += ((this.target - this.volume) * seconds) / this.fadeLeft;
      this.fadeLeft -= seconds;
    }
  }

  /** As a device is told of it, on a channel of some level. A player has an id and a place of their own for it. */
  voice(level: number, { id, place }: { readonly id: number; readonly place: number } = this): Voice {
    const { clip, channel, at, loop, rate, fadeLeft } = this;
    const pan = clamped('pan', this.pan + place);
    const voice = { id, clip, channel, at, loop, rate, pan, volume: this.volume * level };
    return fadeLeft > 0 ? { ...voice, fade: { to: this.target * level, seconds: fadeLeft } } : voice;
  }

  private fadeTo(volume: number, seconds: number): void {
    this.target = volume;
    this.fadeLeft = seconds;
    if (seconds === 0) this.volume = volume;
  }
}
