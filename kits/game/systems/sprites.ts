import { type App, defineComponent, definePaint, defineSystem, obj, query, type Surface, Time } from 'runeframe';
import { Frozen } from '../components/frozen.ts';
import { Sprite } from '../components/sprite.ts';

/** The picture that a sprite shows now. `Sprite.frame` rises all the time, and this changes only when the picture does. */
const SpriteFrame = defineComponent('SpriteFrame', { surface: obj<Surface>() });

const paintFrames = definePaint(SpriteFrame, (pen, { surface }) => pen.blit(0, surface), {
  measure: ({ surface }) => surface,
});

const animate = defineSystem({
  name: 'animate',
  last: true,
  inject: { entities: query(Sprite).without(Frozen), sprite: Sprite, time: Time },
  runIf({ entities, sprite: { art }, time }) {
    if (time.scale === 0) return false;
    for (const entity of entities) if (art[entity].fps > 0 && art[entity].frameCount > 1) return true;
    return false;
  },
  run({ entities, sprite: { art, frame }, time }) {
    for (const entity of entities) frame[entity] += art[entity].fps * time.delta;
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
