// Systems and views that run only on news: what was added, removed or changed in a pond.
import {
  createApp,
  defineComponent,
  defineSystem,
  type Entity,
  i32,
  Position,
  query,
  Random,
  removed,
  state,
  text,
  type ViewContext,
} from 'runeframe';
import { defineActions } from 'runeframe/game';

const Fly = defineComponent('Fly');
const Snail = defineComponent('Snail');
const Frog = defineComponent('Frog', { meals: i32 });

const PREY = query(Position).any(Fly, Snail);
const Census = state('Census', () => ({ hatched: 0, gone: 0 }));

const Controls = defineActions('Controls', { fly: ['f'], snail: ['s'], feed: ['space'] });

const keys = defineSystem({
  name: 'keys',
  phase: 'input',
  inject: { controls: Controls, random: Random, prey: PREY, frogs: query(Frog), frog: Frog },
  run({ controls: { current }, random, prey, frogs, frog }, world) {
    const place = () => ({ x: random.int(0, 30), y: random.int(4, 9) });
    if (current === 'fly') world.spawn(text('%', { ...place(), with: [Fly] }));
    if (current === 'snail') world.spawn(text('@', { ...place(), fg: 'yellow', with: [Snail] }));
    const [eater, meal] = [frogs.first(), prey.first()];
    if (current !== 'feed' || eater === undefined || meal === undefined) return;
    world.set(eater, Position, world.get(meal, Position));
    world.despawn(meal);
    frog.meals[eater]++;
  },
});

/** It knows nothing of keys or frogs, and lets the app sleep while there is no news. */
const count = defineSystem({
  name: 'count',
  inject: { hatched: query(Fly).added(Fly), gone: removed(Fly), census: Census },
  runIf: ({ hatched, gone }) => hatched.size + gone.size > 0,
  run({ hatched, gone, census }) {
    census.getMut().hatched += hatched.size;
    census.getMut().gone += gone.size;
  },
});

/** It re-runs when this one frog's values change. */
function Meals(ctx: ViewContext, { frog }: { frog: Entity }) {
  return <text>Meals: {ctx.watch(frog, Frog)?.meals}</text>;
}

function Flies(ctx: ViewContext) {
  const { hatched, gone } = ctx.inject(Census).get();
  return `Flies: ${hatched} hatched, ${gone} gone`;
}

const app = createApp(undefined, { minSize: [54, 10] })
  .use(Controls)
  .addSystem(keys, count);
const frog = app.world.spawn(text('oo', { x: 15, y: 6, z: 1, fg: 'green', with: [Frog] }));
app.world.spawn(
  <vstack>
    <text dim>f adds a fly, s a snail, Space feeds the frog, q quits</text>
    <Flies />
    <Meals frog={frog} />
  </vstack>,
);
await app.run();
