import os from 'node:os';
import { record } from 'runeframe/devtools';
import { drive, replay } from 'runeframe/testing';
import { afterEach, expect, test, vi } from 'vitest';
import { appOf } from '../support/load.ts';
import { play } from '../support/play.ts';
import { scratchFile } from '../support/scratch.ts';

afterEach(() => vi.restoreAllMocks());

/** Three cores, which are as busy as `load` says when they are read. */
function machine(load) {
  const times = load.map(() => ({ user: 0, nice: 0, sys: 0, irq: 0, idle: 0 }));
  vi.spyOn(os, 'cpus').mockImplementation(() =>
    times.map((core, index) => {
      core.user += load[index];
      core.idle += 100 - load[index];
      return { model: index < 2 ? 'Quick' : 'Frugal', speed: 3000, times: { ...core } };
    }),
  );
}

const rows = (monitor) => [...monitor.text().matchAll(/(cpu\d) +(\d+%)/g)].map(([, name, busy]) => `${name} ${busy}`);

test('it reads each second, sorts, and pauses', async () => {
  const load = [50, 9, 100];
  machine(load);
  const monitor = await play('monitor/main.tsx');
  expect(rows(monitor.press('right', 'space'))).toEqual(['cpu2 100%', 'cpu0 50%', 'cpu1 9%']);
  load[2] = 1;
  expect(rows(monitor.advance(1.1))).toEqual(['cpu0 50%', 'cpu1 9%', 'cpu2 1%']);
  expect(monitor.text()).toContain(' 20% │');
  load[0] = 0;
  expect(rows(monitor.press('p').advance(2))[0]).toBe('cpu0 50%');
  os.cpus.mockClear();
  expect(rows(monitor.press('p').advance(3.1)).at(-1)).toBe('cpu0 0%');
  expect(os.cpus).toHaveBeenCalledTimes(3);
});

test('it filters, and shows a core in a dialog', async () => {
  machine([50, 9, 100]);
  const monitor = await play('monitor/main.tsx');
  expect(rows(monitor.type('/quick'))).toEqual(['cpu0 50%', 'cpu1 9%']);
  expect(monitor.press('enter', 'down', 'enter').text()).toContain('Now 9%, peak 9%');
  expect(monitor.press('escape').type('/p').text()).toContain('No core matches');
  expect(rows(monitor.press('escape'))).toHaveLength(3);
  expect(monitor.press('q').app.running).toBe(false);
});

test('it runs on the real machine, and on one that lists no cores', async () => {
  expect((await play('monitor/main.tsx')).step().text()).toContain(`of ${(os.totalmem() / 2 ** 30).toFixed(1)} GiB`);
  machine([]);
  expect((await play('monitor/main.tsx')).advance(1.1).text()).toContain('No core matches');
});

test('a recording plays on another machine, which it does not read', async () => {
  const path = scratchFile();
  machine([50, 9, 100]);
  const monitor = drive((await appOf('monitor/main.tsx')).use(record(path)))
    .advance(2.1)
    .press('down', 'enter');
  await monitor.stop();
  vi.restoreAllMocks();
  machine([1]);
  const { surface } = await replay(() => appOf('monitor/main.tsx'), path);
  expect(surface.lines().join('\n')).toContain('Now 9%, peak 9%');
  expect(os.cpus).not.toHaveBeenCalled();
});
