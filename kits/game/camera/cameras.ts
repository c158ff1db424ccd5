import {
  type App,
  Border,
  Bounds,
  type Columns,
  defineSystem,
  type Entity,
  Focus,
  Input,
  Padding,
  type Point,
  Position,
  query,
  Random,
  Terminal,
  Time,
  type World,
} from 'runeframe';
import { Inset, Zoom } from 'runeframe/lowlevel';
import { Frozen } from '../scenes/frozen.ts';
import { Camera, CameraTarget, MAX_ZOOM, magnification, Parallax, Shaken, Stopped } from './camera.ts';

/** The cells of shake that die down in a second. */
const SHAKE_DECAY = 6;

type Cameras = Columns<typeof Camera.schema>;

interface Extent {
  readonly width: number;
  readonly height: number;
}

/** Where the camera looks once it has a target within its slack. A target that is nowhere leaves it still. */
function follow(at: number, target: number, slack: number): number {
  if (!Number.isFinite(target)) return at;
  return Number.isNaN(at) ? target : Math.max(target - slack, Math.min(target + slack, at));
}

/** The stage's place in the viewport along one axis. One that fits is centred. */
export function offset(at: number, stage: number, viewport: number): number {
  if (stage <= viewport) return Math.floor((viewport - stage) / 2);
  return 0 - Math.max(0, Math.min(stage - viewport, Math.floor(at || 0) - (viewport >> 1)));
}

/** The nearest point to `at` that can lie in the middle of the viewport. */
function reachable(at: number, stage: number, viewport: number): number {
  if (stage <= viewport || viewport <= 0) return at;
  return Math.max(viewport >> 1, Math.min(stage - viewport + (viewport >> 1), at));
}

/** An entity's size in its own cells. */
export function sizeOf(world: World, entity: Entity): Extent {
  const bounds = world.get(entity, Bounds);
  const zoom = magnification(world, entity);
  return zoom === 1 ? bounds : { width: bounds.width / zoom, height: bounds.height / zoom };
}

function stageAround(world: World, entity: Entity): Entity | undefined {
  let at = world.parent(entity);
  while (at !== undefined && !world.has(at, Camera)) at = world.parent(at);
  return at;
}

/** The middle of a target on its stage. */
export function middleOf(world: World, target: Entity, stage: Entity): Point {
  if (world.parent(target) === stage && world.has(target, Position)) {
    const { x, y } = world.get(target, Position);
    const { width, height } = sizeOf(world, target);
    return { x: Math.floor(x) + (width >> 1), y: Math.floor(y) + (height >> 1) };
  }
  const { x, y, width, height } = world.get(target, Bounds);
  if (x === 0 && y === 0 && width === 0 && height === 0) return { x: Number.NaN, y: Number.NaN };
  const origin = world.get(stage, Bounds);
  const zoom = magnification(world, stage);
  return { x: Math.floor((x - origin.x + width / 2) / zoom), y: Math.floor((y - origin.y + height / 2) / zoom) };
}

function setZoom(world: World, entity: Entity, scale: number): void {
  if (scale > 1) world.set(entity, Zoom, { scale });
  else world.remove(entity, Zoom);
}

const UNPADDED = { left: 0, top: 0, right: 0, bottom: 0 };

/** The padding around an entity, in whole cells. */
function paddingAround(world: World, entity: Entity): typeof UNPADDED {
  const parent = world.parent(entity) ?? world.root;
  if (!world.has(parent, Padding)) return UNPADDED;
  const { left, top, right, bottom } = world.get(parent, Padding);
  return { left: Math.floor(left), top: Math.floor(top), right: Math.floor(right), bottom: Math.floor(bottom) };
}

function setInset(world: World, entity: Entity, inset: boolean): void {
  if (inset === world.has(entity, Inset)) return;
  if (inset) world.add(entity, Inset);
  else world.remove(entity, Inset);
}

/** Zooms a stage, and returns how many of its cells its parent then has room for. */
function zoomIn(world: World, camera: Cameras, stage: Entity): Extent {
  const parent = world.parent(stage) ?? world.root;
  const border = world.has(parent, Border) ? 2 : 0;
  const outer = sizeOf(world, parent);
  const { left, top, right, bottom } = paddingAround(world, stage);
  const width = Math.max(0, outer.width - border - left - right);
  const height = Math.max(0, outer.height - border - top - bottom);
  const fitWidth = camera.fitWidth[stage];
  const fitHeight = camera.fitHeight[stage];
  const fitting = Math.min(fitWidth > 0 ? width / fitWidth : Infinity, fitHeight > 0 ? height / fitHeight : Infinity);
  const zoom = Math.max(1, Math.min(MAX_ZOOM, fitting === Infinity ? camera.zoom[stage] : Math.floor(fitting)));
  camera.zoom[stage] = zoom;
  setZoom(world, stage, zoom);
  return { width: Math.floor(width / zoom), height: Math.floor(height / zoom) };
}

/** Keeps a camera that the game pans within its stage, so that it pans back at once. It still keeps to that edge on a resize. */
function stopAtEdges(world: World, camera: Cameras, stage: Entity, size: Extent, viewport: Extent): void {
  const last = world.has(stage, Stopped) ? world.get(stage, Stopped) : undefined;
  const wantedX = last?.x === camera.x[stage] ? last.wantedX : camera.x[stage];
  const wantedY = last?.y === camera.y[stage] ? last.wantedY : camera.y[stage];
  const x = reachable(wantedX, size.width, viewport.width);
  const y = reachable(wantedY, size.height, viewport.height);
  camera.x[stage] = x;
  camera.y[stage] = y;
  if (x !== wantedX || y !== wantedY) world.set(stage, Stopped, { x, y, wantedX, wantedY });
  else if (last) world.remove(stage, Stopped);
}

function slideLayer(world: World, layer: Entity, stages: Iterable<Entity>): void {
  const parent = world.parent(layer) ?? world.root;
  const isChild = world.has(parent, Camera);
  const stage = isChild ? parent : [...stages].find((each) => world.parent(each) === parent);
  if (stage === undefined || stage === layer) return;
  const { x, y, left, top } = world.get(layer, Parallax);
  const place = world.get(stage, Position);
  const padding = paddingAround(world, stage);
  world.set(layer, Position, {
    x: left + padding.left + Math.round((place.x - padding.left) * x) - (isChild ? place.x : 0),
    y: top + padding.top + Math.round((place.y - padding.top) * y) - (isChild ? place.y : 0),
  });
  if (isChild) return;
  setZoom(world, layer, world.get(stage, Camera).zoom);
  setInset(world, layer, padding !== UNPADDED);
}

function lastReach(world: World, stage: Entity): number {
  return world.has(stage, Shaken) ? world.get(stage, Shaken).reach : 0;
}

const shake = defineSystem({
  name: 'shake',
  keepsColumns: false,
  last: true,
  inject: { stages: query(Camera).without(Frozen), camera: Camera, random: Random, time: Time },
  runIf({ stages, camera, time }) {
    if (time.scale === 0) return false;
    for (const stage of stages) if (camera.shake[stage] > 0) return true;
    return false;
  },
  run({ stages, camera, random, time }, world) {
    for (const stage of stages) {
      // A frame in which no time passes, such as the first after a load, must not use up `Random`.
      if (time.fullDelta === 0 && camera.shake[stage] > 0 && camera.shake[stage] === lastReach(world, stage)) continue;
      const reach = Math.max(0, camera.shake[stage] - SHAKE_DECAY * time.fullDelta) || 0;
      camera.shake[stage] = reach;
      // Cells are twice as tall as they are wide.
      const jolt = { x: Math.round(random.range(-reach, reach)), y: Math.round(random.range(-reach, reach) / 2) };
      world.set(stage, Shaken, { ...jolt, reach });
    }
  },
});

/** With reduced motion a shake still takes its numbers from `Random`, so that the game goes the same way. */
function showsShake(world: World, stage: Entity): boolean {
  return world.has(stage, Shaken) && !world.has(stage, Frozen) && !world.inject(Terminal).capabilities.reducedMotion;
}

const aim = defineSystem({
  name: 'camera',
  keepsColumns: false,
  phase: 'alignment',
  after: 'alignment',
  inject: {
    stages: query(Camera),
    targets: query(CameraTarget),
    layers: query(Parallax),
    camera: Camera,
    shaken: Shaken,
  },
  runIf: ({ stages }) => stages.size > 0,
  run({ stages, targets, layers, camera, shaken }, world) {
    const following: Entity[] = [];
    for (const target of targets) {
      const stage = stageAround(world, target);
      if (stage === undefined || !world.has(target, Bounds)) continue;
      const { x, y } = middleOf(world, target, stage);
      camera.x[stage] = follow(camera.x[stage], x, camera.slackX[stage]);
      camera.y[stage] = follow(camera.y[stage], y, camera.slackY[stage]);
      following.push(stage);
    }
    for (const stage of stages) {
      const size = sizeOf(world, stage);
      const viewport = zoomIn(world, camera, stage);
      if (!following.includes(stage)) stopAtEdges(world, camera, stage, size, viewport);
      const shaking = camera.shake[stage] > 0 && showsShake(world, stage);
      const padding = paddingAround(world, stage);
      setInset(world, stage, padding !== UNPADDED);
      world.set(stage, Position, {
        x: padding.left + offset(camera.x[stage], size.width, viewport.width) + (shaking ? shaken.x[stage] : 0),
        y: padding.top + offset(camera.y[stage], size.height, viewport.height) + (shaking ? shaken.y[stage] : 0),
      });
    }
    if (layers.size > 0) for (const layer of layers) slideLayer(world, layer, stages);
  },
});

const PANS: Readonly<Record<string, readonly ['x' | 'y', number] | undefined>> = {
  wheelleft: ['x', -1],
  wheelright: ['x', 1],
  wheelup: ['y', -1],
  wheeldown: ['y', 1],
};

/** A swipe slides the stage under it, if that follows nothing and does not all show. */
const pan = defineSystem({
  name: 'game:pan',
  keepsColumns: false,
  phase: 'input',
  after: 'focus',
  inject: { input: Input },
  run({ input }, world) {
    const event = input.current;
    const [axis, way = 0] = (event?.type === 'mouse' && event.swipe && PANS[event.button]) || [];
    if (event?.type !== 'mouse' || axis === undefined) return;
    const under = world.inject(Focus).entityAt(event.x, event.y);
    const stage = under === undefined || world.has(under, Camera) ? under : stageAround(world, under);
    if (stage === undefined || world.has(stage, Frozen)) return;
    if ([...world.inject(query(CameraTarget))].some((target) => stageAround(world, target) === stage)) return;
    const side = axis === 'x' ? 'width' : 'height';
    const room = world.get(world.parent(stage) ?? world.root, Bounds);
    const size = world.get(stage, Bounds);
    if (size.width <= room.width && size.height <= room.height) return;
    input.consume();
    if (size[side] > room[side])
      world.set(stage, Camera, { [axis]: world.get(stage, Camera)[axis] + way / magnification(world, stage) });
  },
});

/** Adds the systems that aim, zoom, pan and shake cameras. */
export function cameras(app: App): void {
  app.addSystem(shake, aim, pan);
}
