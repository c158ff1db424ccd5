// The ECS beside raw bitecs, koota and miniplex; what searches cost in a large world; and saves.
import * as bitecs from 'bitecs';
import { createWorld as createKoota, trait } from 'koota';
import { World as Miniplex } from 'miniplex';
import { createApp, defineComponent, defineSystem, f32, query, relation, str, text, vstack } from 'runeframe';
import { TileMap, TileMapContent } from 'runeframe/game';
import { defineSave } from 'runeframe/save';
import { medians, quick, report, sinkTerminal } from '../measure.mjs';

const COUNT = 20_000;
const BATCH = 1000;
const Place = defineComponent('Place', { x: f32, y: f32 });
const Speed = defineComponent('Speed', { x: f32, y: f32 });
const Marked = defineComponent('Marked');
const Held = defineComponent('Held', { by: relation(), label: str });
const apps = [];

function start(app) {
  apps.push(app.start(sinkTerminal().backend));
  app.step();
  return app;
}

const times = (count, make) => Array.from({ length: count }, (_, index) => make(index));

/** Each library gives `move`, `respawn` and `tag`. All have a query for the movers and one for the marked, and read them. */
const LIBRARIES = {
  runeframe() {
    const app = createApp();
    const { world } = app;
    const spawn = () => world.spawn([Place({ x: 0, y: 0 }), Speed({ x: 1, y: 2 })]);
    const all = times(COUNT, spawn);
    const inject = { place: Place, speed: Speed, movers: query(Place, Speed), marked: query(Place, Marked) };
    let work = () => {};
    start(app.addSystem(defineSystem({ name: 'work', inject, run: (injected) => work(injected) })));
    const inFrame = (run) => (first) => {
      let result;
      work = (injected) => {
        result = run(injected, first);
      };
      app.step();
      return result;
    };
    return {
      move: inFrame(({ place, speed, movers }) => {
        for (const entity of movers) {
          place.x[entity] += speed.x[entity];
          place.y[entity] += speed.y[entity];
        }
        return movers.size;
      }),
      respawn: inFrame(({ movers }, first) => {
        for (let at = first; at < first + BATCH; at++) world.despawn(all[at]);
        for (let at = first; at < first + BATCH; at++) all[at] = spawn();
        return movers.size;
      }),
      tag: inFrame(({ marked }, first) => {
        for (let at = first; at < first + BATCH; at++) world.add(all[at], Marked);
        const { size } = marked;
        for (let at = first; at < first + BATCH; at++) world.remove(all[at], Marked);
        return size - marked.size;
      }),
    };
  },
  bitecs() {
    const world = bitecs.createWorld();
    const [place, speed] = times(2, () => ({ x: new Float32Array(2 * COUNT), y: new Float32Array(2 * COUNT) }));
    const [marked, movers] = [{}, [place, speed]];
    const markedOnes = [place, marked];
    const spawn = () => {
      const entity = bitecs.addEntity(world);
      bitecs.addComponent(world, entity, place);
      bitecs.addComponent(world, entity, speed);
      place.x[entity] = place.y[entity] = 0;
      speed.x[entity] = 1;
      speed.y[entity] = 2;
      return entity;
    };
    const all = times(COUNT, spawn);
    for (const terms of [movers, markedOnes]) bitecs.query(world, terms);
    return {
      move() {
        const found = bitecs.query(world, movers);
        for (const entity of found) {
          place.x[entity] += speed.x[entity];
          place.y[entity] += speed.y[entity];
        }
        return found.length;
      },
      respawn(first) {
        for (let at = first; at < first + BATCH; at++) bitecs.removeEntity(world, all[at]);
        for (let at = first; at < first + BATCH; at++) all[at] = spawn();
        return bitecs.query(world, movers).length;
      },
      tag(first) {
        for (let at = first; at < first + BATCH; at++) bitecs.addComponent(world, all[at], marked);
        const { length } = bitecs.query(world, markedOnes);
        for (let at = first; at < first + BATCH; at++) bitecs.removeComponent(world, all[at], marked);
        return length - bitecs.query(world, markedOnes).length;
      },
    };
  },
  koota() {
    const world = createKoota();
    const [place, speed, marked] = [trait({ x: 0, y: 0 }), trait({ x: 0, y: 0 }), trait()];
    const spawn = () => world.spawn(place({ x: 0, y: 0 }), speed({ x: 1, y: 2 }));
    const all = times(COUNT, spawn);
    world.query(place, marked);
    return {
      move: () =>
        world.query(place, speed).useStores(([at, by], entities) => {
          for (const entity of entities) {
            const id = entity.id();
            at.x[id] += by.x[id];
            at.y[id] += by.y[id];
          }
        }).length,
      respawn(first) {
        for (let at = first; at < first + BATCH; at++) all[at].destroy();
        for (let at = first; at < first + BATCH; at++) all[at] = spawn();
        return world.query(place, speed).length;
      },
      tag(first) {
        for (let at = first; at < first + BATCH; at++) all[at].add(marked);
        const { length } = world.query(place, marked);
        for (let at = first; at < first + BATCH; at++) all[at].remove(marked);
        return length - world.query(place, marked).length;
      },
    };
  },
  miniplex() {
    const world = new Miniplex();
    const spawn = () => world.add({ place: { x: 0, y: 0 }, speed: { x: 1, y: 2 } });
    const all = times(COUNT, spawn);
    const [movers, marked] = [world.with('place', 'speed').connect(), world.with('place', 'marked').connect()];
    return {
      move() {
        for (const { place, speed } of movers) {
          place.x += speed.x;
          place.y += speed.y;
        }
        return movers.size;
      },
      respawn(first) {
        for (let at = first; at < first + BATCH; at++) world.remove(all[at]);
        for (let at = first; at < first + BATCH; at++) all[at] = spawn();
        return movers.size;
      },
      tag(first) {
        for (let at = first; at < first + BATCH; at++) world.addComponent(all[at], 'marked', true);
        const { size } = marked;
        for (let at = first; at < first + BATCH; at++) world.removeComponent(all[at], 'marked');
        return size - marked.size;
      },
    };
  },
};

for (const [job, label, expected] of [
  ['move', 'a for…of over 20,000 data entities', COUNT],
  ['respawn', 'despawning and spawning 1,000 of 20,000', COUNT],
  ['tag', 'adding and removing a tag on 1,000 of 20,000', BATCH],
]) {
  const works = Object.entries(LIBRARIES).map(([name, create]) => {
    const work = create()[job];
    return (call) => {
      const found = work((call * BATCH) % COUNT);
      if (found !== expected) throw new Error(`${name} found ${found} in ${job}, not ${expected}`);
    };
  });
  const [ours, raw, koota, miniplex] = await medians(works, { calls: 200 });
  report({ name: `${label}, against raw bitecs`, value: ours / raw, unit: 'times', max: 1.3 });
  report({ name: `${label}: koota against raw bitecs`, value: koota / raw, unit: 'times' });
  report({ name: `${label}: miniplex against raw bitecs`, value: miniplex / raw, unit: 'times' });
}

/** A world in which 100 entities change each frame, and 100 point at one. */
function searching(count) {
  const app = createApp();
  const { world } = app;
  const owners = times(count / 100, () => world.spawn([]));
  const all = times(count, (index) => world.spawn([Place, Held({ by: owners[index % owners.length] })]));
  let seen = 0;
  const read = ({ moved }) => {
    for (const _entity of moved) seen++;
  };
  start(app.addSystem(defineSystem({ name: 'read', inject: { moved: query(Place).changed(Place) }, run: read })));
  return {
    changed(call) {
      seen = 0;
      for (let index = 0; index < 100; index++) world.set(all[(index * count) / 100], Place, { x: call + 1 });
      app.step();
      if (seen !== 100) throw new Error(`The change query saw ${seen}`);
    },
    referrers() {
      for (let index = 0; index < 20; index++)
        if (world.referrers(owners[index], Held, 'by').length !== 100) throw new Error('Referrers were missed');
    },
  };
}

const worlds = [searching(100_000), searching(10_000)];
for (const [job, label] of [
  ['changed', 'a change query'],
  ['referrers', 'referrers'],
]) {
  const [large, small] = await medians(worlds.map((each) => each[job]));
  report({ name: `${label} among 100,000 entities against 10,000`, value: large / small, unit: 'times', max: 2 });
}

const Game = defineSave({ name: 'bench' });

/** Half of the entities are nodes, and each of the others points at one. */
async function saving(count) {
  const { world } = createApp();
  const level = world.spawn(vstack());
  for (let index = 0; index < count / 2; index++) {
    const node = world.spawn(text('o', { x: index % 200, y: index % 60, fg: index, with: [Speed({ x: 1 })] }), level);
    world.spawn([Place({ x: index }), Held({ by: node, label: `item ${index}` })], level);
  }
  const data = Game.capture(world, level);
  const other = createApp();
  const calls = quick ? 1 : 10;
  const [capture, clone] = await medians([() => Game.capture(world, level), () => structuredClone(data)], {
    calls,
    turns: calls,
  });
  start(other);
  const restores = times(2 * calls, () => {
    const parent = other.world.spawn(vstack());
    const began = performance.now();
    Game.restore(other.world, data, parent);
    const took = (performance.now() - began) * 1000;
    other.world.despawn(parent);
    other.step();
    return took;
  });
  return { capture, clone, restore: restores.slice(calls).sort((a, b) => a - b)[calls >> 1] };
}

const [few, many] = [await saving(quick ? 200 : 2000), await saving(quick ? 2000 : 20_000)];
for (const step of ['capture', 'restore']) {
  report({
    name: `${step} of 20,000 entities against structuredClone`,
    value: many[step] / many.clone,
    unit: 'times',
    max: 3,
  });
  report({ name: `${step} of 20,000 entities against 2,000`, value: many[step] / few[step], unit: 'times', max: 15 });
}

const SIDE = quick ? 512 : 8192;
const tiles = { '.': {} };
const Land = defineSave({ name: 'land', assets: { tiles } });

function uniformMap() {
  const map = new TileMap([SIDE, SIDE], tiles);
  map.fill('.');
  return map;
}

const land = createApp().world;
const landRoot = land.parent(land.spawn([TileMapContent({ map: uniformMap() })]));
const landData = Land.capture(land, landRoot);
const [making, loading, scanning] = await medians(
  [uniformMap, () => land.despawn(Land.restore(land, landData)[0]), () => Land.capture(land, landRoot)],
  { calls: 5, turns: 5 },
);
report({
  name: 'Loading a uniform map of 8,192 by 8,192 against making it',
  value: loading / making,
  unit: 'times',
  max: 2,
});
report({ name: 'Saving it against making it', value: scanning / making, unit: 'times' });

for (const app of apps) await app.stop();
