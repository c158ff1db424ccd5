// What timers and tweens cost as they grow in number: setting them, cancelling every other one, and running the rest.
import { createApp, defineEvent, defineSystem, headless, Position, Timers } from 'runeframe';
import { gameKit, Tweens } from 'runeframe/game';
import { medians, report } from '../measure.mjs';

const Done = defineEvent('Done');

const KINDS = {
  'timers with callbacks': (world, _, seconds, callback) => world.inject(Timers).after(seconds, callback),
  'timers with owners and events': (world, on, seconds) => world.inject(Timers).after(seconds, Done, { on }),
  tweens: (world, entity, seconds) =>
    world.inject(Tweens).to(entity, Position, { x: seconds }, { seconds, done: Done }),
};

function running(count, set) {
  let came = 0;
  const callback = () => came++;
  const hear = defineSystem({
    name: 'hear',
    inject: { done: Done },
    run({ done }) {
      came += done.size;
    },
  });
  const app = createApp().use(gameKit).addSystem(hear).start(headless());
  const entities = Array.from({ length: count }, () => app.world.spawn([Position]));
  return () => {
    came = 0;
    const all = entities.map((entity, at) => set(app.world, entity, ((at * 7919) % count) / count / 20, callback));
    for (let at = 0; at < count; at += 2) all[at].cancel();
    for (let frame = 0; frame < 5; frame++) app.step(1 / 60);
    if (came !== count / 2) throw new Error(`${came} of ${count / 2} came`);
  };
}

for (const [kind, set] of Object.entries(KINDS)) {
  const few = running(3000, set);
  // Ten rounds of the few make one sample, so that both pay for their garbage and are as likely to be interrupted.
  const tenRounds = () => Array.from({ length: 10 }, few);
  const [large, smalls] = await medians([running(30_000, set), tenRounds], { calls: 10 });
  report({ name: `30,000 ${kind}`, value: large / 1000, unit: 'ms' });
  report({ name: `30,000 ${kind} against 3,000`, value: large / (smalls / 10), unit: '×', max: 12 });
}
