// What players cost a host with 2,000 moving sprites. Each has an 80x24 true-colour terminal that only counts its bytes.
import { headless } from 'runeframe';
import { liveHeap, medians, quick, report, sinkTerminal } from '../measure.mjs';
import { FPS, SCREEN } from '../online/field.mjs';
import { createHost } from '../online/host.mjs';

const nextTurn = () => new Promise(setImmediate);

async function hosting(count, times) {
  const app = createHost(times);
  const inner = headless({ width: 0, height: 0 });
  let host;
  app.start({
    ...inner,
    start(given) {
      host = given;
      return inner.start(given);
    },
  });
  const tick = () => app.step(1 / FPS);
  const join = async (many) => {
    const screens = Array.from({ length: many }, () => sinkTerminal(SCREEN.width, SCREEN.height));
    for (const { backend } of screens) host.join(backend, { name: 'player' });
    for (let frame = 0; frame < 3; frame++) await nextTurn(tick());
    if (screens.some(({ output }) => output.bytes < SCREEN.width * SCREEN.height)) throw new Error('A screen is empty');
    return screens;
  };
  const leave = async (screens) => {
    for (const { input } of screens) input.write('q');
    for (let frame = 0; frame < 3; frame++) await nextTurn(tick());
  };
  await join(count);
  return { app, tick, join, leave };
}

{
  const hosts = [await hosting(10, 1), await hosting(100, 1), await hosting(10, 10), await hosting(100, 10)];
  const [ten, hundred, tenInLarge, hundredInLarge] = await medians(
    hosts.map(({ tick }) => tick),
    { calls: 100 },
  );
  const each = (hundred - ten) / 90;
  report({ name: 'a tick with 10 players', value: ten / 1000, unit: 'ms' });
  report({ name: 'one with 100 against that', value: hundred / ten, unit: '×', max: 11 });
  report({ name: 'each player more', value: each, unit: 'µs' });
  report({
    name: 'that with 20,000 sprites in a world ten times the size',
    value: (hundredInLarge - tenInLarge) / 90 / each,
    unit: '×',
    max: 2,
  });
  for (const { app } of hosts) await app.stop();
}

const live = async () => {
  await nextTurn();
  return liveHeap() + process.memoryUsage().arrayBuffers;
};
const { app, tick, join, leave } = await hosting(1, 1);
const alone = await live();
const party = await join(100);
for (let frame = 0; frame < (quick ? 2 : 100); frame++) await nextTurn(tick());
const perPlayer = ((await live()) - alone) / 100 / 1e6;
report({ name: 'heap and buffers for each player', value: perPlayer, unit: 'MB', max: 1, count: true });
await leave(party.splice(0));

const visits = async (count) => {
  for (let done = 0; done < count; done += 50) await leave(await join(50));
  return live();
};
const VISITS = quick ? 200 : 10_000;
const warm = await visits(VISITS / 10);
const kept = ((await visits(VISITS)) - warm) / 1e6;
report({ name: `what ${VISITS.toLocaleString('en')} joins and leaves keep`, value: kept, unit: 'MB', max: 2 });
await app.stop();
