import os from 'node:os';
import { defineIo } from 'runeframe';

/** How many readings a graph remembers. */
const HISTORY = 400;

/** What the system reports at one moment. */
export interface Sample {
  readonly host: string;
  readonly cpus: readonly os.CpuInfo[];
  readonly totalBytes: number;
  readonly freeBytes: number;
  readonly load: readonly number[];
  readonly uptime: number;
}

/** All that the monitor learns of the machine comes through here, so a recording of it plays on any other. */
export const TakeSample = defineIo(
  'TakeSample',
  (_round: number): Sample => ({
    host: os.hostname(),
    cpus: os.cpus(),
    totalBytes: os.totalmem(),
    freeBytes: os.freemem(),
    load: os.loadavg(),
    uptime: os.uptime(),
  }),
);

/** One processor. Shares are from 0 to 1, over the time since the reading before. */
export interface Core {
  readonly name: string;
  readonly model: string;
  readonly megahertz: number;
  readonly user: number;
  readonly system: number;
  readonly busy: number;
  readonly history: readonly number[];
  /** Milliseconds since boot, to subtract from the next reading. */
  readonly times: os.CpuInfo['times'];
}

/** The machine at one moment, with the moments before. */
export interface Reading {
  readonly sample?: Sample;
  readonly cores: readonly Core[];
  readonly cpu: readonly number[];
  readonly memory: readonly number[];
}

function append(history: readonly number[] | undefined, value: number): number[] {
  return [...(history ?? []).slice(1 - HISTORY), value];
}

function readCore({ model, speed, times }: os.CpuInfo, index: number, before: Core | undefined): Core {
  const spent = (kind: keyof Core['times']) => Math.max(0, times[kind] - (before?.times[kind] ?? 0));
  const user = spent('user') + spent('nice');
  const system = spent('sys') + spent('irq');
  const total = user + system + spent('idle') || 1;
  const busy = (user + system) / total;
  const history = append(before?.history, busy);
  return {
    name: `cpu${index}`,
    model,
    megahertz: speed,
    user: user / total,
    system: system / total,
    busy,
    history,
    times,
  };
}

/** Adds a sample to the readings. The shares of the first are those since boot. */
export function addSample(before: Reading, sample: Sample): Reading {
  const cores = sample.cpus.map((cpu, index) => readCore(cpu, index, before.cores[index]));
  const busy = cores.reduce((sum, core) => sum + core.busy / cores.length, 0);
  const used = 1 - sample.freeBytes / sample.totalBytes;
  return { sample, cores, cpu: append(before.cpu, busy), memory: append(before.memory, used) };
}
