import os from 'node:os';

/** How many readings a graph remembers. */
const HISTORY = 400;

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
  readonly cores: readonly Core[];
  readonly cpu: readonly number[];
  readonly memory: readonly number[];
  readonly totalBytes: number;
  readonly load: readonly number[];
  readonly uptime: number;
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

/** Reads the machine. The first reading's shares are those since boot. */
export function read(before?: Reading): Reading {
  const cores = os.cpus().map((cpu, index) => readCore(cpu, index, before?.cores[index]));
  const totalBytes = os.totalmem();
  return {
    cores,
    cpu: append(
      before?.cpu,
      cores.reduce((sum, { busy }) => sum + busy / cores.length, 0),
    ),
    memory: append(before?.memory, 1 - os.freemem() / totalBytes),
    totalBytes,
    load: os.loadavg(),
    uptime: os.uptime(),
  };
}
