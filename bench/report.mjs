// Turns a run into Markdown: all of it for the terminal, and one table for the manual.
import { readFileSync, writeFileSync } from 'node:fs';
import { judge, rightPeers } from './targets.mjs';

export const format = (value) => Number(value.toPrecision(3)).toLocaleString('en', { maximumFractionDigits: 3 });
const table = (head, rows) =>
  [head, head.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n');
const mapValues = (object, change) =>
  Object.fromEntries(Object.entries(object).map(([key, value]) => [key, change(value, key)]));

/** For each engine and scene, the median of its rounds. Round 1 was verified. */
export function summarize(samples) {
  const middle = (rounds) => ({
    ...rounds.toSorted((a, b) => a.median - b.median)[rounds.length >> 1],
    failure: rounds[0].failure,
  });
  return mapValues(samples, (scenes) => mapValues(scenes, middle));
}

function cell(result, scene) {
  if (!result) return '-';
  const { median, p99, bytes, failure, rssMB, diskMB } = result;
  if (scene === 'startup')
    return `${format(median)} ms, ${format(rssMB)} MB${diskMB ? `, ${format(diskMB)} MB on disk` : ''}`;
  return `${format(median)} / ${format(p99)} (${format(bytes)})${failure ? ' FAIL' : ''}`;
}

function targetTable(rows) {
  const line = ({ name, value, unit, target, met }) => [
    name,
    `${format(value)} ${unit}`.trim(),
    target,
    !target ? '' : met ? 'met' : '**missed**',
  ];
  return table(['figure', 'measured', 'target', ''], rows.map(line));
}

function peerWins({ scenes, results }) {
  return scenes.flatMap((scene) => {
    const ours = results.runeframe?.[scene];
    const keys = scene === 'startup' ? { median: 'ms', rssMB: 'MB' } : { median: 'µs', bytes: 'bytes' };
    return Object.entries(keys).flatMap(([key, unit]) => {
      const better = rightPeers(results, scene).filter((peer) => peer[key] < 0.99 * ours?.[key]);
      const list = better.map((peer) => `${peer.name} ${format(peer[key])}`).join(', ');
      return list ? [`- ${scene}, in ${unit}: ${list}; runeframe ${format(ours[key])}.`] : [];
    });
  });
}

export function formatReport(run) {
  const { machine, rounds, scenes, results, features } = run;
  const parts = [`Measured on: ${machine}.`];
  if (scenes.length > 0) {
    const rows = Object.entries(results).map(([name, byScene]) => [
      name,
      ...scenes.map((scene) => cell(byScene[scene], scene)),
    ]);
    const wins = peerWins(run);
    parts.push(
      `### Scenes\n\nMedian / p99 in µs per frame (bytes per frame), in the median of ${rounds} rounds, or in the one round of the engines that no close target depends on. FAIL marks a wrong screen.`,
      table(['engine', ...scenes], rows),
      `### Targets\n\n${targetTable(judge(results))}`,
    );
    if (wins.length > 0)
      parts.push(
        `### Where a peer wins\n\nBy over 1%, with the right screen. blessed and terminal-kit-256 send 256 colours.\n\n${wins.join('\n')}`,
      );
  }
  for (const [name, rows] of Object.entries(features)) parts.push(`### \`${name}\`\n\n${targetTable(rows)}`);
  return parts.join('\n\n');
}

function replaceGenerated(file, text) {
  const path = new URL(`../${file}`, import.meta.url);
  writeFileSync(
    path,
    readFileSync(path, 'utf8').replace(
      /(<!-- generated -->)[\s\S]*(<!-- end generated -->)/,
      (_, open, close) => `${open}\n${text}\n${close}`,
    ),
  );
}

/** The engines that the manual shows. The others explain a figure, or stand for a target. */
const IN_MANUAL = [
  'runeframe',
  'runeframe-jsx',
  'floor',
  'opentui-bun',
  'opentui-bun-raw',
  'blessed',
  'terminal-kit',
  'blecsd',
  'rezi',
  'ink',
];
const IN_README = ['runeframe', 'opentui-bun', 'opentui-bun-raw', 'ink'];

function timeTable(results, names, scenes) {
  const time = (result, scene) =>
    !result ? '-' : result.failure ? 'wrong' : `${format(result.median)}${scene === 'startup' ? ' ms' : ''}`;
  const row = (name) => [name, ...scenes.map((scene) => time(results[name][scene], scene))];
  return table(['µs per frame', ...scenes], names.filter((name) => results[name]).map(row));
}

export function writeDocs(run) {
  const { machine, rounds, results, scenes } = run;
  const shown = Object.fromEntries(Object.entries(results).filter(([name]) => IN_MANUAL.includes(name)));
  const parts = [
    `Measured on: ${machine}, in ${rounds} rounds.`,
    timeTable(results, IN_MANUAL, scenes),
    `A peer wins these, by over 1% and with the right screen:\n\n${peerWins({ scenes, results: shown }).join('\n')}`,
  ];
  replaceGenerated('docs/performance.md', parts.join('\n\n'));
  const frames = scenes.filter((scene) => scene !== 'startup');
  replaceGenerated('README.md', timeTable(results, IN_README, frames));
}
