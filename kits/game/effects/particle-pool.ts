import { type App, Color, defineSystem, type Entity, Random, Time, type World } from 'runeframe';
import { show } from 'runeframe/lowlevel';
import { RunningScenes, type SceneStatus, sceneOf } from '../scenes/scene.ts';
import { particleLayers, type SwarmSource } from './particle-layers.ts';
import { type Burst, createSwarm, Particles, type Swarm, type Varying } from './particles.ts';

const MAX_PARTICLES = 65_536;
const ANY_ANGLE: Varying = [0, 2 * Math.PI];

// Where each field lies in a particle's record.
const X = 0;
const Y = 1;
const SPEED_X = 2;
const SPEED_Y = 3;
const AGE = 4;
const LIFE = 5;
const GRAVITY = 6;
const DRAG = 7;
const COLOR = 8;
const FADE = 9;
const FIELDS = 10;

function check(name: string, value: Varying, least = -Infinity): void {
  const isRange = Array.isArray(value) && value.length === 2;
  const min = isRange ? value[0] : value;
  const max = isRange ? value[1] : value;
  if (Number.isFinite(min) && Number.isFinite(max) && min >= least && max >= least) return;
  const shown = isRange ? `[${show(min)}, ${show(max)}]` : show(value);
  throw new RangeError(`A burst's ${name} is ${shown}. Give a finite number${least === 0 ? ' from 0' : ''}.`);
}

type Visit = (x: number, y: number, color: Color) => void;

function reserve(swarm: Swarm, count: number): Float64Array {
  if (count * FIELDS > swarm.records.length) {
    const grown = new Float64Array(Math.min(2 * count, MAX_PARTICLES) * FIELDS);
    grown.set(swarm.records);
    swarm.records = grown;
  }
  return swarm.records;
}

function visitAll(swarm: Swarm, visit: Visit): void {
  const { records, size } = swarm;
  for (let index = 0; index < size && index < swarm.size; index++) {
    const at = index * FIELDS;
    const color = records[at + COLOR] | 0;
    const fade = records[at + FADE] | 0;
    const age = records[at + AGE];
    const now = fade === color || age === 0 ? color : Color.mix(color, fade, age / records[at + LIFE]);
    visit(records[at + X], records[at + Y], now);
  }
}

/** Moves them on. Survivors keep their order, so which one is drawn on top does not flicker. */
function advance(swarm: Swarm, seconds: number): void {
  const { records } = swarm;
  let kept = 0;
  for (let at = 0; at < swarm.size * FIELDS; at += FIELDS) {
    records[at + AGE] += seconds;
    if (records[at + AGE] >= records[at + LIFE]) continue;
    const slowing = 1 / (1 + records[at + DRAG] * seconds);
    records[at + SPEED_X] *= slowing;
    records[at + SPEED_Y] = (records[at + SPEED_Y] + records[at + GRAVITY] * seconds) * slowing;
    records[at + X] += records[at + SPEED_X] * seconds;
    records[at + Y] += records[at + SPEED_Y] * seconds;
    if (kept < at) for (let field = 0; field < FIELDS; field++) records[kept + field] = records[at + field];
    kept += FIELDS;
  }
  swarm.size = kept / FIELDS;
}

/** The particles of every scene, and those that started outside any. */
class ParticlePool implements Particles, SwarmSource {
  private readonly unowned = createSwarm();
  private readonly world: World;

  constructor(world: World) {
    this.world = world;
  }

  get size(): number {
    return this.scenes.reduce((sum, { particles }) => sum + particles.size, this.unowned.size);
  }

  get moving(): boolean {
    return this.unowned.size > 0 || this.scenes.some(({ paused, particles }) => !paused && particles.size > 0);
  }

  private get scenes(): readonly SceneStatus[] {
    return this.world.inject(RunningScenes).get() as readonly SceneStatus[];
  }

  emit(burst: Burst): void {
    const { x, y, count = 1, speed = 0, angle = ANY_ANGLE, life = 1, gravity = 0, drag = 0, aspect = 1 } = burst;
    check('x', x);
    check('y', y);
    check('count', count, 0);
    check('speed', speed);
    check('angle', angle);
    check('life', life, 0);
    check('gravity', gravity);
    check('drag', drag, 0);
    if (!(aspect > 0)) throw new RangeError(`A burst's aspect is ${show(aspect)}. Give a number above 0.`);
    const color = Color.from(burst.color);
    const fade = Color.from(burst.fade ?? color);
    const swarm = this.scenes.at(-1)?.particles ?? this.unowned;
    const end = swarm.size + Math.max(0, Math.min(MAX_PARTICLES - this.size, Math.floor(count)));
    const records = reserve(swarm, end);
    const random = this.world.inject(Random);
    const pick = (value: Varying): number => (typeof value === 'number' ? value : random.range(value[0], value[1]));
    for (; swarm.size < end; swarm.size++) {
      const at = swarm.size * FIELDS;
      const heading = pick(angle);
      const pace = pick(speed);
      records[at + X] = x;
      records[at + Y] = y;
      records[at + SPEED_X] = Math.cos(heading) * pace;
      records[at + SPEED_Y] = (Math.sin(heading) * pace) / aspect;
      records[at + AGE] = 0;
      records[at + LIFE] = pick(life);
      records[at + GRAVITY] = gravity;
      records[at + DRAG] = drag;
      records[at + COLOR] = color;
      records[at + FADE] = fade;
    }
    this.world.touch(Particles);
  }

  forEach(visit: Visit): void {
    visitAll(this.unowned, visit);
    for (const { shown, particles } of this.scenes) if (shown) visitAll(particles, visit);
  }

  swarmAt(entity: Entity): Swarm {
    return sceneOf(this.world, this.scenes, entity)?.particles ?? this.unowned;
  }

  fill(swarm: Swarm, saved: Swarm): void {
    // A save that was edited may claim more than it holds.
    swarm.records = saved?.records instanceof Float64Array ? saved.records : swarm.records;
    swarm.size = Math.max(0, Math.min(saved?.size | 0, Math.floor(swarm.records.length / FIELDS), MAX_PARTICLES));
  }

  forEachAt(entity: Entity, visit: Visit): void {
    const swarm = this.swarmAt(entity);
    if (swarm === this.unowned) this.forEach(visit);
    else visitAll(swarm, visit);
  }

  clear(): void {
    if (this.size === 0) return;
    this.unowned.size = 0;
    for (const { particles } of this.scenes) particles.size = 0;
    this.world.touch(Particles);
  }

  advance(seconds: number): void {
    advance(this.unowned, seconds);
    for (const { paused, particles } of this.scenes) if (!paused) advance(particles, seconds);
    this.world.touch(Particles);
  }
}

/** Adds `Particles`, and the fixed system `'particles'`, which runs only while some are moving. */
export function particleSystems(app: App): void {
  const pool = new ParticlePool(app.world);
  particleLayers(app, pool);
  app.insertResource(Particles, pool).addSystem(
    defineSystem({
      name: 'particles',
      phase: 'fixed',
      inject: { time: Time },
      runIf: ({ time }) => pool.moving && time.scale > 0,
      run: ({ time }) => pool.advance(time.delta),
    }),
  );
}
