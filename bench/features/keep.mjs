// The last wave of keep at 200x60, kept at 2,000 foes and shots, against the last release's. All its rules and effects run.
import * as runeframe from 'runeframe';
import { Autosave } from 'runeframe/save';
import { quantile } from '../child-process.mjs';
import { importExample } from '../example.mjs';
import { medians, quick, report, sinkTerminal } from '../measure.mjs';
import { importRelease, RELEASE } from '../release.mjs';

/** The game's own step, so that no frame is without one. */
const STEP = 1 / 30;

async function battlesOn({ defineSystem, importExample, query, Random, terminal }) {
  const keep = await importExample('keep');
  const { Bolt, CAVE, DOOR, FIELD, foes, Run, SHOP, Shot, same, TOWERS, Tower, towers, WAVES } = keep;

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
  return async (leastShots, difficulty) => {
    const app = keep.createKeep({ memory: new Map() }).addSystem(reinforcing(leastShots));
    const { world } = app;
    const { backend, input, output } = sinkTerminal(200, 60, terminal);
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
  };
}

/** Plays through some autosaves. Each takes two frames, and the longer is set against the usual one. */
async function autosaving({ app, frame }) {
  const auto = app.world.inject(Autosave);
  const [times, longest] = [[], []];
  while (longest.length < (quick ? 1 : 7)) {
    const { saved } = auto;
    await new Promise(setImmediate);
    const start = performance.now();
    frame();
    times.push(performance.now() - start);
    if (auto.problem) throw new Error(auto.problem);
    if (auto.saved !== saved) longest.push(Math.max(...times.slice(-2)));
  }
  return { entities: auto.saved.entities.length, delay: quantile(longest, 0.5) - quantile(times, 0.5) };
}

const own = await battlesOn({ ...runeframe, importExample });
// A quick run has no use for times, and may have no history to build the release from.
const released = quick ? own : await battlesOn(await importRelease());

// Under 1,000 shots, three in four usual foes would die in each frame. At this difficulty as few do as in the first case.
for (const [leastShots, difficulty, what] of [
  [0, 1, '2,000 foes and the shots that its towers fire'],
  [1000, 100, '1,000 tough foes and 1,000 shots'],
]) {
  const battles = [await own(leastShots, difficulty), await released(leastShots, difficulty)];
  const [{ frame, progress }] = battles;
  const before = progress();
  const [now, then] = await medians(
    battles.map((each) => each.frame),
    { calls: 400 },
  );
  // Foes die in bursts, and a quick run may fall between two.
  if (quick) for (let more = 0; more < 90; more++) frame();
  if (progress().some((count, index) => count === before[index])) throw new Error('The battle stood still');
  report({ name: `A late wave of keep with ${what}, a frame`, value: now, unit: 'µs' });
  report({ name: `Its speed against ${RELEASE}`, value: then / now, unit: '×', min: 2 });
  const { entities, delay } = await autosaving(battles[0]);
  report({
    name: `The most that an autosave of its ${entities} entities adds to a frame`,
    value: delay,
    unit: 'ms',
    max: 16.7,
  });
  for (const { app } of battles) await app.stop();
}
