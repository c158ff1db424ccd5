import {
  type App,
  CanvasContent,
  defineComponent,
  definePaint,
  defineSystem,
  type Entity,
  obj,
  query,
  type Surface,
  Time,
  type World,
} from 'runeframe';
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

const showFrames = defineSystem({
  name: 'sprites',
  phase: 'layout',
  before: 'layout',
  inject: { touched, sprite: Sprite, content: SpriteFrame },
  runIf: ({ touched }) => touched.size > 0,
  run({ touched, sprite: { art, frame, flipX, flipY }, content }, world) {
    for (const entity of touched) {
      const surface = art[entity].surface(Math.floor(frame[entity]), flipX[entity] === 1, flipY[entity] === 1);
      if (content.surface[entity] !== surface) world.set(entity, SpriteFrame, { surface });
    }
  },
});

/** An entity that is no longer a sprite keeps its last picture, as a canvas that another can replace. */
function leavePicture(world: World, entity: Entity): void {
  if (!world.alive(entity) || world.has(entity, Sprite) || !world.has(entity, SpriteFrame)) return;
  const { surface } = world.get(entity, SpriteFrame);
  world.remove(entity, SpriteFrame);
  world.set(entity, CanvasContent, { surface });
}

/** Adds the systems that animate and flip sprites. */
export function sprites(app: App): void {
  const playing = new Set<Entity>();
  app.use(paintFrames).addSystem(animator(playing, app.world), showFrames);
  app.onRemove(Sprite, (entity, _last, world) => {
    playing.delete(entity);
    leavePicture(world, entity);
  });
}
