// The last wave of keep at 200x60, kept at 2,000 foes and shots. All its rules and effects run.
import { defineSystem, query, Random } from 'runeframe';
import { quantile } from '../child-process.mjs';
import { importExample } from '../example.mjs';
import { medians, quick, report, sceneMedian, sinkTerminal } from '../measure.mjs';

const keep = await importExample('keep');
const { Bolt, CAVE, DOOR, FIELD, foes, Run, SHOP, Shot, same, TOWERS, Tower, towers, WAVES } = keep;

/** The game's own step, so that no frame is without one. */
const STEP = 1 / 30;
const army = WAVES.at(-1).flatMap(([kind, count]) => Array(count).fill(kind));
const ways = keep.waysAround([]);
const road = [CAVE];
while (!same(road.at(-1), DOOR)) road.push(ways.next(road.at(-1).x, road.at(-1).y));

/** Replaces the foes and the shots that have gone. Towers fire those shots in the ratio of their own rates. */
const reinforcing = (leastShots) =>
  defineSystem({
    name: 'reinforce',
    inject: { foes, shots: query(Shot), bolts: query(Bolt), towers, tower: Tower, random: Random, run: Run },
    runIf: ({ run }) => run.get().fighting,
    run({ foes, shots, bolts, towers, tower, random, run }, world) {
      if (run.get().lives < 1e5) run.getMut().lives = 1e6;
      const flying = shots.size + bolts.size;
      for (let count = foes.size + Math.max(flying, leastShots); count < 2000; count++) {
        keep.spawnFoe(world, random.pick(army), random.pick(road));
      }
      if (flying >= leastShots) return;
      const [targets, shooters] = [[...foes], [...towers]];
      for (let count = flying; count < leastShots; ) {
        const shooter = random.pick(shooters);
        if (!random.chance(TOWERS.bow.reload / TOWERS[tower.kind[shooter]].reload)) continue;
        keep.shoot(world, shooter, random.pick(targets));
        count++;
      }
    },
  });

/** A game with a tower on every other tile of grass, two seconds into its last wave. */
async function battle(leastShots, difficulty) {
  const app = keep.createKeep({ memory: new Map() }).addSystem(reinforcing(leastShots));
  const { world } = app;
  const { backend, input, output } = sinkTerminal();
  world.inject(Random).reseed(1);
  app.start(backend);
  const frame = () => app.step(STEP);
  const wait = async (frames) => {
    for (let done = 0; done < frames; done++) await new Promise(setImmediate).then(frame);
  };
  await wait(10);
  input.write('\r');
  await wait(30);
  Object.assign(world.inject(Run).getMut(), { gold: 1e6, wave: WAVES.length, difficulty });
  for (let x = FIELD.x; x < FIELD.x + FIELD.width; x++) {
    for (let y = FIELD.y + (x % 2); y < FIELD.y + FIELD.height; y += 2) {
      const kind = SHOP[world.inject(towers).size % SHOP.length];
      if (!road.some((tile) => same(tile, { x, y }))) keep.build(world, { x, y }, kind);
    }
  }
  input.write('n');
  await wait(60);
  return { app, frame, progress: () => [output.bytes, world.inject(Run).get().slain] };
}

// Under 1,000 shots, three in four usual foes would die in each frame. At this difficulty as few do as in the first case.
for (const [leastShots, difficulty, what] of [
  [0, 1, '2,000 foes and the shots that its towers fire'],
  [1000, 100, '1,000 tough foes and 1,000 shots'],
]) {
  const { app, frame, progress } = await battle(leastShots, difficulty);
  const before = progress();
  // The floor has a process of its own, so the two sides take turns by rounds.
  const rounds = [];
  for (let round = 0; round < (quick ? 1 : 5); round++) {
    rounds.push([...(await medians([frame], { calls: 100 })), await sceneMedian('floor', 'sprites')]);
  }
  // Foes die in bursts, and a quick run may fall between two.
  if (quick) for (let more = 0; more < 90; more++) frame();
  if (progress().some((now, index) => now === before[index])) throw new Error('The battle stood still');
  const overRounds = (pick) => quantile(rounds.map(pick), 0.5);
  report({ name: `A late wave of keep with ${what}, a frame`, value: overRounds(([own]) => own), unit: 'µs' });
  report({
    name: "That frame against the floor's sprites frame",
    value: overRounds(([own, floor]) => own / floor),
    unit: '×',
    max: 10,
  });
  await app.stop();
}
