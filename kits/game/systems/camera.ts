import { type App, Border, Bounds, defineComponent, defineSystem, i32, Position, query, Random, Time } from 'runeframe';
import { Camera, CameraTarget } from '../components/camera.ts';
import { Frozen } from '../components/frozen.ts';

/** The cells of shake that die down in a second. */
const SHAKE_DECAY = 6;

const Shaken = defineComponent('Shaken', { x: i32, y: i32 });

/** Where the camera looks once it has a target within its slack. A target that is nowhere leaves it still. */
function follow(at: number, target: number, slack: number): number {
  if (!Number.isFinite(target)) return at;
  return Number.isNaN(at) ? target : Math.max(target - slack, Math.min(target + slack, at));
}

/** The stage's place in the viewport along one axis. One that fits is centred. */
function offset(at: number, stage: number, viewport: number): number {
  if (stage <= viewport) return Math.floor((viewport - stage) / 2);
  return 0 - Math.max(0, Math.min(stage - viewport, Math.floor(at || 0) - (viewport >> 1)));
}

const shake = defineSystem({
  name: 'shake',
  last: true,
  inject: { stages: query(Camera).without(Frozen), camera: Camera, random: Random, time: Time },
  runIf({ stages, camera }) {
    for (const stage of stages) if (camera.shake[stage] > 0) return true;
    return false;
  },
  run({ stages, camera, random, time }, world) {
    for (const stage of stages) {
      const reach = Math.max(0, camera.shake[stage] - SHAKE_DECAY * time.delta) || 0;
      camera.shake[stage] = reach;
      // Cells are twice as tall as they are wide.
      const jolt = { x: Math.round(random.range(-reach, reach)), y: Math.round(random.range(-reach, reach) / 2) };
      world.set(stage, Shaken, jolt);
    }
  },
});

const aim = defineSystem({
  name: 'camera',
  phase: 'alignment',
  after: 'alignment',
  inject: { stages: query(Camera), targets: query(CameraTarget, Position), camera: Camera, shaken: Shaken },
  runIf: ({ stages }) => stages.size > 0,
  run({ stages, targets, camera, shaken }, world) {
    for (const target of targets) {
      const stage = world.parent(target) ?? world.root;
      if (!world.has(stage, Camera)) continue;
      const { x, y } = world.get(target, Position);
      const { width, height } = world.get(target, Bounds);
      camera.x[stage] = follow(camera.x[stage], Math.floor(x) + (width >> 1), camera.slackX[stage]);
      camera.y[stage] = follow(camera.y[stage], Math.floor(y) + (height >> 1), camera.slackY[stage]);
    }
    for (const stage of stages) {
      const parent = world.parent(stage) ?? world.root;
      const border = world.has(parent, Border) ? 2 : 0;
      const viewport = world.get(parent, Bounds);
      const { width, height } = world.get(stage, Bounds);
      const shaking = camera.shake[stage] > 0 && world.has(stage, Shaken) && !world.has(stage, Frozen);
      world.set(stage, Position, {
        x: offset(camera.x[stage], width, viewport.width - border) + (shaking ? shaken.x[stage] : 0),
        y: offset(camera.y[stage], height, viewport.height - border) + (shaking ? shaken.y[stage] : 0),
      });
    }
  },
});

/** Adds the systems that aim and shake cameras. */
export function cameras(app: App): void {
  app.addSystem(shake, aim);
}
