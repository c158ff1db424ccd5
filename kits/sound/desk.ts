import { type App, type Clip, type Entity, type EntityRef, query, type SoundEffect, type World } from 'runeframe';
import { Frozen, Scenes } from 'runeframe/game';
import { type AppTools, blame, isProvided, show, toolsOf } from 'runeframe/lowlevel';
import { openSoundDevice } from '#sound-device';
import { checkClip, checkOptions } from './checks.ts';
import { Listener } from './listener.ts';
import { panOf } from './place.ts';
import { Sound } from './sound.ts';
import { type Playing, type PlayOptions, Speaker, Volume } from './speaker.ts';
import { Track } from './track.ts';

const sources = query(Sound);

/** The track of an entity's `Sound`, and what its fields last were. */
interface Source {
  readonly ref: EntityRef;
  readonly track: Track;
  at: number;
  fade: number;
}

/** Settings come from a file, and junk in them must not end a game. */
const levelOf = (level: unknown): number => (typeof level === 'number' && level < 1 ? Math.max(0, level) : 1);

/** Keeps all that an app has sounding, and tells its backend whenever that changes. */
export class Desk implements Speaker {
  /** The tracks to be heard, and a number that rises when they change. */
  sounding: readonly Track[] = [];
  revision = 0;
  private readonly listeners = new Set<Listener>();
  private listener: Listener | undefined = undefined;
  private leave = (): unknown => undefined;
  private readonly world: World;
  private readonly tools: AppTools;
  private readonly sources = new Map<Entity, Source>();
  /** Those that `play` started. */
  private readonly played = new WeakSet<Track>();
  private tracks: Track[] = [];
  private cap = 32;
  private lastId = 0;
  private lastTime = 0;
  private settings = '';
  private changed = true;

  constructor(app: App) {
    this.world = app.world;
    this.tools = toolsOf(app);
    app.onStop(() => void this.leave());
  }

  get maxVoices(): number {
    return this.cap;
  }

  set maxVoices(count: number) {
    if (!(Number.isInteger(count) && count > 0))
      throw new RangeError(`maxVoices is ${show(count)}. Give a whole number from 1.`);
    this.cap = count;
    this.touch();
  }

  play(clip: Clip, options: PlayOptions = {}): Playing {
    checkOptions('play()', options, ['volume', 'pan', 'rate', 'fade', 'channel', 'loop', 'from']);
    const { volume = 1, pan = 0, rate, fade, channel, loop = false, from } = options;
    const track = new Track(++this.lastId, checkClip(clip), loop, channel, this.touch);
    const stage = this.tools.seat?.host.world ?? this.world;
    track.set({ volume, pan, rate, fade });
    if (from !== undefined && stage.alive(from)) {
      track.place = panOf(this.world, from, stage);
      // The entity may be gone before they next draw.
      for (const listener of this.listeners) listener.place(track, from);
    }
    this.tracks.push(track);
    this.played.add(track);
    this.touch();
    return track;
  }

  stop(options: Parameters<Speaker['stop']>[0] = {}): void {
    checkOptions('stop()', options, ['channel', 'fade']);
    const { channel, fade } = options;
    for (const track of this.tracks)
      if (this.played.has(track) && (channel === undefined || track.channel === channel)) track.stop(fade);
  }

  /** Comes at the end of each frame. */
  update(): void {
    const passed = this.tools.realTime - this.lastTime;
    this.lastTime += passed;
    for (const track of this.tracks) {
      if (!track.isNew) track.advance(passed);
      if (this.played.has(track)) this.followScene(track);
    }
    this.followSources();
    for (const track of this.tracks) track.isNew = false;
    if (this.tracks.some(({ isGone }) => isGone)) this.tracks = this.tracks.filter(({ isGone }) => !isGone);
    this.sounding = this.changed ? this.withinCap() : this.sounding.filter(({ isGone }) => !isGone);
    if (this.changed) this.revision++;
    if (this.hostSounds()?.update()) this.changed = true;
    const { level, muted, channels } = this.world.inject(Volume).get();
    const settings = JSON.stringify([level, muted, channels]);
    if (!this.changed && settings === this.settings) return;
    const levelFor = ({ channel }: Track): number => levelOf(channels?.[channel]);
    const voices = [
      ...this.sounding.map((track) => track.voice(levelFor(track))),
      ...(this.listener?.voices(levelFor) ?? []),
    ];
    if (this.listener) voices.sort((a, b) => a.id - b.id);
    this.changed = false;
    this.settings = settings;
    const effect: SoundEffect = { type: 'sound', volume: levelOf(level), muted: muted === true, voices };
    this.tools.perform({ ...effect, openDevice: openSoundDevice });
  }

  /** A player also hears all that their host plays. */
  private hostSounds(): Listener | undefined {
    const host = this.listener ? undefined : this.tools.seat?.host.world;
    const desk = host && isProvided(host, Speaker) && host.inject(Speaker);
    if (!(host && desk instanceof Desk)) return this.listener;
    const listener = new Listener(this.world, host, desk, () => ++this.lastId);
    desk.listeners.add(listener);
    this.listener = listener;
    this.leave = () => desk.listeners.delete(listener);
    return listener;
  }

  private readonly touch = (): void => {
    this.changed = true;
    this.tools.wake();
  };

  private hold(track: Track, waits: boolean): void {
    this.changed ||= waits !== track.waits && !track.isOver;
    track.waits = waits && !track.isOver;
  }

  /** The scene is the one on top when the frame ends, so that the sound of pausing is not itself paused. */
  private followScene(track: Track): void {
    const { world } = this;
    if (track.isNew && isProvided(world, Scenes)) {
      const { root } = world.inject(Scenes);
      // A scene that is on top and frozen is on its way out.
      if (world.alive(root) && (track.loop || !world.has(root, Frozen))) track.scene = world.ref(root);
    }
    const root = track.scene?.entity;
    if (root !== undefined) this.hold(track, world.has(root, Frozen));
    else if (track.scene && (track.loop || track.waits)) track.stop();
  }

  private followSources(): void {
    const { world } = this;
    for (const [entity, { ref, track, fade }] of this.sources) {
      if (ref.entity !== undefined && world.has(entity, Sound)) continue;
      this.sources.delete(entity);
      track.stop(fade);
    }
    for (const entity of world.inject(sources)) {
      try {
        this.followSource(entity);
      } catch (error) {
        throw blame(`Entity ${entity} has a Sound that cannot play`, error);
      }
    }
  }

  private followSource(entity: Entity): void {
    const { world } = this;
    const { clip, loop, volume, pan, rate, fade, channel, at } = world.get(entity, Sound);
    let source = this.sources.get(entity);
    if (source?.track.clip !== clip || source.track.loop !== loop || source.at !== at) {
      source?.track.stop(fade);
      source = {
        ref: world.ref(entity),
        track: new Track(++this.lastId, checkClip(clip), loop, channel, this.touch),
        at,
        fade,
      };
      source.track.at = Math.max(0, at || 0);
      this.sources.set(entity, source);
      if (!source.track.isOver) this.tracks.push(source.track);
      this.changed = true;
    }
    const { track } = source;
    source.fade = fade;
    if (!loop) this.noteProgress(entity, source);
    if (track.isOver) return;
    this.changed ||= channel !== '' && channel !== track.channel;
    track.channel = channel || track.channel;
    track.set({ volume, pan, rate, fade });
    const place = panOf(world, entity);
    this.changed ||= place !== track.place;
    track.place = place;
    track.from = source.ref;
    this.hold(track, world.has(entity, Frozen));
  }

  /** So that a game which is loaded does not hear it all again. To write it in each frame would keep the app awake. */
  private noteProgress(entity: Entity, source: Source): void {
    const { track } = source;
    const at = track.isOver || track.stopped ? track.clip.seconds : Math.floor(track.at);
    if (at <= source.at) return;
    source.at = at;
    this.world.set(entity, Sound, { at });
  }

  /** The tracks to be heard. A loop past the cap is only left out, and comes back when there is room. */
  private withinCap(): Track[] {
    const moving = this.tracks.filter(({ waits }) => !waits);
    const sounding = moving.filter(({ isOver }) => !isOver).sort((a, b) => Number(a.loop) - Number(b.loop));
    const dropped = new Set(sounding.slice(0, Math.max(0, sounding.length - this.cap)));
    for (const track of dropped) if (!track.loop) track.stop();
    return moving.filter((track) => !dropped.has(track));
  }
}
