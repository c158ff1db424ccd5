// Runs the scenes, then the scripts in features/. docs/performance.md lists the options.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import os from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { measureScene, measureStartup } from './child-process.mjs';
import { engines, USUAL_SCENES } from './engines.mjs';
import { buildRelease } from './release.mjs';
import { formatReport, summarize, writeDocs } from './report.mjs';
import { sceneNames } from './scenes.mjs';

const here = fileURLToPath(new URL('.', import.meta.url));
const { values: args } = parseArgs({
  options: {
    'with-peers': { type: 'boolean', default: false },
    peers: { type: 'string' },
    against: { type: 'string' },
    scenes: { type: 'string' },
    features: { type: 'string' },
    rounds: { type: 'string', default: '3' },
    seconds: { type: 'string', default: '2' },
    quick: { type: 'boolean', default: false },
    out: { type: 'string' },
    docs: { type: 'boolean', default: false },
  },
});

function choose(option, known, usual) {
  const chosen = args[option]?.split(',').filter(Boolean) ?? usual;
  const unknown = chosen.find((name) => !known.includes(name));
  if (unknown === undefined) return chosen;
  console.error(`--${option} has no "${unknown}". Choose from: ${known.join(', ')}.`);
  process.exit(2);
}

const allScenes = [...sceneNames, 'startup'];
const allFeatures = fs.readdirSync(join(here, 'features')).map((file) => file.replace('.mjs', ''));
const usualEngines = Object.keys(engines).filter(
  (name) =>
    args['with-peers'] || (engines[name].own && !engines[name].pty && !engines[name].release && !engines[name].warmUp),
);
const names = choose('peers', Object.keys(engines), usualEngines);
if (args.against) {
  engines.earlier = { ...engines.runeframe, adapter: 'runeframe', release: args.against };
  names.push('earlier');
}
const scenes = choose('scenes', allScenes, args.features ? [] : allScenes);
const features = choose('features', allFeatures, args.scenes || args.peers ? [] : allFeatures);
const rounds = args.quick ? 1 : Number(args.rounds);
const seconds = args.quick ? 0.1 : Number(args.seconds);

for (const name of names) if (engines[name].release) buildRelease(engines[name].release);

function fail(message) {
  console.error(message);
  process.exitCode = 1;
}

/** Bytes of the given packages and of everything that npm installed because of them. */
function installedMB(roots) {
  const query = roots.flatMap((name) => [`:root > [name="${name}"]`, `:root > [name="${name}"] *`]).join();
  const found = JSON.parse(spawnSync('npm', ['query', query], { cwd: join(here, 'peers'), maxBuffer: 1e8 }).stdout);
  const files = new Set(
    found.flatMap(({ path }) => fs.readdirSync(path, { recursive: true }).map((file) => join(path, file))),
  );
  return (
    [...files].map((file) => fs.lstatSync(file)).reduce((sum, stat) => sum + (stat.isFile() ? stat.size : 0), 0) / 1e6
  );
}

// Rounds are interleaved so that a noisy minute does not land on one engine. Round 1 is verified.
const samples = Object.fromEntries(names.map((name) => [name, {}]));
const tidy = (_key, value) => (typeof value === 'number' ? Math.round(value * 100) / 100 : (value ?? undefined));
for (let round = 1; round <= rounds; round++) {
  for (const scene of scenes) {
    for (const name of names) {
      if (!(engines[name].scenes ?? USUAL_SCENES).includes(scene === 'startup' ? 'counter' : scene)) continue;
      if (scene === 'startup' && engines[name].warmUp) continue;
      if (round > 1 && !engines[name].rounds) continue;
      try {
        const result =
          scene === 'startup' ? measureStartup(name) : await measureScene(name, scene, { seconds, check: round === 1 });
        samples[name][scene] = [...(samples[name][scene] ?? []), result];
        console.error(round, name, scene, JSON.stringify(result, tidy));
        if (result.failure && engines[name].own) fail(`${name} draws ${scene} wrongly: ${result.failure}`);
      } catch (error) {
        fail(`${round} ${name} ${scene} CRASHED ${error.message}`);
      }
    }
  }
}

const featureRows = {};
for (const feature of features) {
  console.error(feature);
  const folder = fs.mkdtempSync(join(os.tmpdir(), 'runeframe-bench-'));
  const file = join(folder, 'rows');
  fs.writeFileSync(file, '');
  const env = { ...process.env, BENCH_ROWS: file, BENCH_QUICK: args.quick ? '1' : '' };
  const { status } = spawnSync(process.execPath, ['--expose-gc', join(here, 'features', `${feature}.mjs`)], {
    stdio: ['ignore', 2, 2],
    env,
  });
  if (status !== 0) fail(`features/${feature}.mjs crashed or missed a count.`);
  featureRows[feature] = fs.readFileSync(file, 'utf8').split('\n').filter(Boolean).map(JSON.parse);
  fs.rmSync(folder, { recursive: true });
}

const results = summarize(samples);
for (const name of names) {
  if (results[name].startup && engines[name].packages)
    results[name].startup.diskMB = installedMB(engines[name].packages);
}
const machine = `${os.cpus()[0].model}, ${os.availableParallelism()} cores, ${os.type()} ${os.arch()}, Node ${process.versions.node}`;
const run = { machine, rounds, seconds, scenes, results, features: featureRows };
if (args.out) fs.writeFileSync(args.out, `${JSON.stringify({ ...run, samples }, tidy, 1)}\n`);
if (!args.quick) console.log(formatReport(run));
if (args.docs) writeDocs(run);
