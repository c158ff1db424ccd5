import { type App, defineSystem, type Entity, query, Time } from 'runeframe';
import { grown } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import { Sprite } from './sprite.ts';
import type { SpriteArt } from './sprite-art.ts';

const UNLISTED = 0;
const STOPPED = 1;
const PLAYING = 2;

const lastFrame = ({ repeat = Infinity, frameCount }: SpriteArt): number => repeat * frameCount - 1;
export const isPlaying = (art: SpriteArt, frame: number): boolean =>
  art?.fps > 0 && art.frameCount > 1 && frame < lastFrame(art);

/** Where an animation is some seconds later. */
export function advanced(art: SpriteArt, frame: number, seconds: number): number {
  const { durations, frameCount, fps } = art;
  const last = Math.max(frame, lastFrame(art));
  if (durations === undefined) return Math.min(last, frame + fps * seconds);
  const rounds = Math.floor((seconds * fps) / frameCount);
  let at = frame + rounds * frameCount;
  let left = seconds - (rounds * frameCount) / fps;
  for (let step = 0; step <= frameCount; step++) {
    const duration = durations.at(Math.floor(at) % frameCount) as number;
    const rest = (Math.floor(at) + 1 - at) * duration;
    if (left < rest) return Math.min(last, at + left / duration);
    left -= rest;
    at = Math.floor(at) + 1;
  }
  return Math.min(last, at);
}

const touched = query(Sprite).changed(Sprite);

/** The sprites whose frames move, so that the still ones cost nothing. */
class Playlist {
  /** It may still hold some that have stopped. */
  readonly entities: Entity[] = [];
  private states = new Uint8Array(0);

  plays(entity: Entity): boolean {
    return this.states[entity] === PLAYING;
  }

  set(entity: Entity, playing: boolean): void {
    if (entity >= this.states.length) this.states = grown(this.states, 2 * entity);
    const listed = this.states[entity] !== UNLISTED;
    if (playing && !listed) this.entities.push(entity);
    if (playing || listed) this.states[entity] = playing ? PLAYING : STOPPED;
  }

  /** Drops those that have stopped. */
  tidy(): void {
    const { entities, states } = this;
    let kept = 0;
    for (let index = 0; index < entities.length; index++) {
      if (states[entities[index]] === PLAYING) entities[kept++] = entities[index];
      else states[entities[index]] = UNLISTED;
    }
    entities.length = kept;
  }
}

/** Adds the system that animates sprites. */
export function sprites(app: App): void {
  const { world } = app;
  const playlist = new Playlist();
  const moves = (entity: Entity): boolean =>
    playlist.plays(entity) && world.has(entity, Sprite) && !world.has(entity, Frozen);
  const animate = defineSystem({
    name: 'animate',
    last: true,
    keepsColumns: false,
    inject: { touched, sprite: Sprite, time: Time },
    runIf: ({ touched, time }) => time.scale > 0 && (playlist.entities.some(moves) || touched.size > 0),
    run({ touched, sprite: { art, frame }, time: { fullDelta } }) {
      for (const entity of touched) playlist.set(entity, isPlaying(art[entity], frame[entity]));
      for (const entity of playlist.entities) {
        // A column of objects is cleared when the component goes.
        if (art[entity] === undefined) playlist.set(entity, false);
        else if (playlist.plays(entity) && !world.has(entity, Frozen))
          frame[entity] = advanced(art[entity], frame[entity], fullDelta);
      }
      playlist.tidy();
    },
  });
  app.addSystem(animate).onLoad(Sprite, (entity) => {
    const { art, frame } = world.get(entity, Sprite);
    playlist.set(entity, isPlaying(art, frame));
  });
}
