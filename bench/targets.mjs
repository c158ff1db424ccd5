// What the scenes are held to. Each target is a ratio or a difference within one run.
import { engines } from './engines.mjs';
import { RELEASE as COMMIT } from './release.mjs';
import { sceneNames } from './scenes.mjs';

const RIVAL = 'opentui-bun';
const RELEASE = `runeframe-${COMMIT}`;
const SPEED_UPS = { counter: 50, sprites: 10, plasma: 5, scroll: 10, relayout: 8, churn: 12, game: 5 };

/** The other engines that drew a scene rightly, with their figures. */
export function rightPeers(results, scene) {
  return Object.entries(results)
    .filter(([name, scenes]) => !engines[name].own && scenes[scene] && !scenes[scene].failure)
    .map(([name, scenes]) => ({ name, ...scenes[scene] }));
}

/** A row for each target whose engines were in the run. */
export function judge(results) {
  const rows = [];
  const figure = (engine, scene, key = 'median') => results[engine]?.[scene]?.[key] ?? Number.NaN;
  const ours = (scene, key) => figure('runeframe', scene, key);
  const add = (name, value, unit, { min, max }) => {
    const target = min === undefined ? `at most ${max}` : `at least ${min}`;
    if (Number.isFinite(value)) rows.push({ name, value, unit, target, met: !(value < min || value > max) });
  };
  for (const scene of sceneNames)
    add(`${scene}: speed against ${RIVAL}`, figure(RIVAL, scene) / ours(scene), '×', { min: SPEED_UPS[scene] });
  add("sprites: time against the floor's", ours('sprites') / figure('floor', 'sprites'), '×', { max: 1.6 });
  add(`game: speed against ${RIVAL}-raw`, figure(`${RIVAL}-raw`, 'game') / ours('game'), '×', { min: 1.2 });
  add("plasma: time against the floor's", ours('plasma') / figure('floor', 'plasma'), '×', { max: 1.3 });
  add('counter: bytes per frame', ours('counter', 'bytes'), '', { max: 12 });
  add("scroll: bytes against the floor's", ours('scroll', 'bytes') / figure('floor', 'scroll', 'bytes'), '×', {
    max: 1.2,
  });
  for (const scene of sceneNames)
    add(`${scene}: p99 against the median of ${RIVAL}`, ours(scene, 'p99') / figure(RIVAL, scene), '×', { max: 1 });
  for (const scene of sceneNames) {
    const bytes = rightPeers(results, scene)
      .filter(({ name }) => !engines[name].tolerance)
      .map((peer) => peer.bytes);
    if (ours(scene, 'bytes') > 1000)
      add(
        `${scene}: the leanest true-colour peer's bytes against ours`,
        Math.min(...bytes) / ours(scene, 'bytes'),
        '×',
        { min: 0.9 },
      );
  }
  for (const scene of ['counter', 'churn']) {
    add(`${scene} as JSX: speed against ${RIVAL}`, figure(RIVAL, scene) / figure('runeframe-jsx', scene), '×', {
      min: scene === 'churn' ? 6 : 1,
    });
    add(`${scene} as JSX: speed against ink`, figure('ink', scene) / figure('runeframe-jsx', scene), '×', { min: 20 });
  }
  add(`game: speed against ${RELEASE}`, figure(RELEASE, 'game') / ours('game'), '×', { min: 1.7 });
  const slack = (scene) => ({ max: scene === 'churn' ? 1.25 : 1.15 });
  for (const scene of [...sceneNames, 'startup']) {
    if (scene !== 'game')
      add(`${scene}: time against ${RELEASE}`, ours(scene) / figure(RELEASE, scene), '×', slack(scene));
    add(`${scene}: time against the earlier commit`, ours(scene) / figure('earlier', scene), '×', { max: 1.03 });
    const asJsx = figure('runeframe-jsx', scene) / figure(`runeframe-jsx-${COMMIT}`, scene);
    add(`${scene} as JSX: time against ${RELEASE}`, asJsx, '×', slack(scene));
    add(`${scene}: time once world.ecs is read`, figure('runeframe-ecs', scene) / ours(scene), '×', { max: 1.05 });
  }
  add(
    `counter, once compiled: time against ${RELEASE}`,
    figure('runeframe-warm', 'counter') / figure(`${RELEASE}-warm`, 'counter'),
    '×',
    { max: 1.15 },
  );
  add("startup: time against the floor's", ours('startup') / figure('floor', 'startup'), '×', { max: 2 });
  for (const peer of ['terminal-kit', RIVAL])
    add(`startup: time against ${peer}`, ours('startup') / figure(peer, 'startup'), '×', { max: 1 });
  add(`startup: memory against ${RIVAL}`, ours('startup', 'rssMB') / figure(RIVAL, 'startup', 'rssMB'), '×', {
    max: 1,
  });
  add("startup: memory over the floor's", ours('startup', 'rssMB') - figure('floor', 'startup', 'rssMB'), 'MB', {
    max: 15,
  });
  return rows;
}
