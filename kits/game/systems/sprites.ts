import { type App, defineComponent, definePaint, defineSystem, obj, query, type Surface, Time } from 'runeframe';
import { Frozen } from '../components/frozen.ts';
import { Sprite } from '../components/sprite.ts';
import type { SpriteArt } from '../components/sprite-art.ts';

/** The picture that a sprite shows now. `Sprite.frame` rises all the time, and this changes only when the picture does. */
const SpriteFrame = defineComponent('SpriteFrame', { surface: obj<Surface>() });

const paintFrames = definePaint(SpriteFrame, (pen, { surface }) => pen.blit(0, surface), {
  measure: ({ surface }) => surface,
});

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

const animate = defineSystem({
  name: 'animate',
  last: true,
  inject: { entities: query(Sprite).without(Frozen), sprite: Sprite, time: Time },
  runIf({ entities, sprite: { art, frame }, time }) {
    if (time.scale === 0) return false;
    for (const entity of entities) if (isPlaying(art[entity], frame[entity])) return true;
    return false;
  },
  run({ entities, sprite: { art, frame }, time }) {
    for (const entity of entities) frame[entity] = advanced(art[entity], frame[entity], time.delta);
  },
});

const showFrames = defineSystem({
  name: 'sprites',
  phase: 'layout',
  before: 'layout',
  inject: { entities: query(Sprite), sprite: Sprite, content: SpriteFrame },
  runIf: ({ entities }) => entities.size > 0,
  run({ entities, sprite: { art, frame, flipX, flipY }, content }, world) {
    for (const entity of entities) {
      const surface = art[entity].surface(Math.floor(frame[entity]), flipX[entity] === 1, flipY[entity] === 1);
      if (content.surface[entity] !== surface) world.set(entity, SpriteFrame, { surface });
    }
  },
});

/** Adds the systems that animate and flip sprites. */
export function sprites(app: App): void {
  app.use(paintFrames).addSystem(animate, showFrames);
}
