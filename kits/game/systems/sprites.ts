import { type App, defineSystem, type Entity, query, Time, type World } from 'runeframe';
import { Frozen } from '../components/frozen.ts';
import { Sprite } from '../components/sprite.ts';
import type { SpriteArt } from '../components/sprite-art.ts';

const lastFrame = ({ repeat = Infinity, frameCount }: SpriteArt): number => repeat * frameCount - 1;
const isPlaying = (art: SpriteArt, frame: number): boolean =>
  art.fps > 0 && art.frameCount > 1 && frame < lastFrame(art);

/** Where an animation is some seconds later. */
function advanced(art: SpriteArt, frame: number, seconds: number): number {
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

/** `playing` holds the sprites whose frames move, so that the still ones cost nothing. */
function animator(playing: Set<Entity>, world: World) {
  return defineSystem({
    name: 'animate',
    last: true,
    inject: { touched, sprite: Sprite, time: Time },
    runIf({ touched, time }) {
      if (time.scale === 0) return false;
      for (const entity of playing) if (!world.has(entity, Frozen)) return true;
      return touched.size > 0;
    },
    run({ touched, sprite: { art, frame }, time }) {
      for (const entity of touched) {
        if (isPlaying(art[entity], frame[entity])) playing.add(entity);
        else playing.delete(entity);
      }
      for (const entity of playing) {
        if (!world.has(entity, Frozen)) frame[entity] = advanced(art[entity], frame[entity], time.fullDelta);
      }
    },
  });
}

/** Adds the system that animates sprites. */
export function sprites(app: App): void {
  const playing = new Set<Entity>();
  app.addSystem(animator(playing, app.world)).onRemove(Sprite, (entity) => playing.delete(entity));
}
