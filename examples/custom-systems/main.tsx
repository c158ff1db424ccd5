// A layout, a painter and an effect of your own: a ring menu, a minimap and scan lines.
import { createApp, defineSystem, query, state, Time, text, type ViewContext } from 'runeframe';
import { defineActions } from 'runeframe/game';
import { BODIES, Body, Minimap, minimap } from './minimap.ts';
import { Ring, ring } from './ring.ts';
import { ScanLines, scanLines } from './scan-lines.ts';

const WORLDS = [
  { name: 'Ash', color: 0xff8f6b, note: 'Too hot to land by day.' },
  { name: 'Brine', color: 0x5fd7ff, note: 'One sea, and no shore.' },
  { name: 'Clover', color: 0x87e08c, note: 'Home, when the wind allows.' },
  { name: 'Dusk', color: 0xd7a0ff, note: 'The sun never quite sets.' },
  { name: 'Ember', color: 0xffd75f, note: 'Mines, and little else.' },
  { name: 'Frost', color: 0xd0e8ff, note: 'The last stop for fuel.' },
] as const;

/** How far the ring has been turned. It counts on past the last world, so that the ring never spins back. */
const Turn = state('Turn', () => 0);
const Filtered = state('Filtered', () => true);
const GREEN = 0x6fd08c;

const wrap = (turn: number): number => ((turn % WORLDS.length) + WORLDS.length) % WORLDS.length;

function Console(ctx: ViewContext) {
  const turn = ctx.inject(Turn);
  const filtered = ctx.inject(Filtered);
  const chosen = wrap(turn.get());
  const { name, note, color } = WORLDS[chosen] ?? WORLDS[0];
  const choose = (index: number) => turn.set(turn.get() + wrap(index - chosen + 3) - 3);
  return (
    <grid
      width="fill"
      height="fill"
      columns={['3fr', '2fr']}
      rows={['1fr', 'auto']}
      bg={0x0d1f1a}
      fg={0xb8e0cc}
      with={filtered.get() ? [ScanLines({ depth: 0.35, speed: 12 })] : []}
    >
      <vstack title="Destination" border="round" borderColor={GREEN} align="center" justify="center">
        <vstack name="ring" with={[Ring({ radius: 7 })]}>
          {WORLDS.map((each, index) => (
            <text
              padding={[0, 1]}
              fg={each.color}
              inverse={index === chosen}
              onMouse={({ action }) => action === 'press' && choose(index)}
            >
              {each.name}
            </text>
          ))}
        </vstack>
        <text anchor="ring" side="over" x="center" y="center" padding={[0, 1]} bg="#00000080" fg={color}>
          {note}
        </text>
      </vstack>
      <rect title="System" border="round" borderColor={GREEN} with={[Minimap({ lockedOn: name.charAt(0) })]} />
      <hstack columnSpan={2} gap={2} wrap padding={[0, 1]}>
        {['←→ turn', 's scan lines', 'q quit'].map((hint) => text(hint, { dim: true }))}
      </hstack>
    </grid>
  );
}

const Controls = defineActions('Controls', { left: ['left'], right: ['right'], lines: ['s', 'pad:a'] });

const keys = defineSystem({
  name: 'keys',
  phase: 'input',
  inject: { controls: Controls, turn: Turn, filtered: Filtered },
  run({ controls: { current }, turn, filtered }) {
    if (current === 'left' || current === 'right') turn.set(turn.get() + (current === 'left' ? -1 : 1));
    if (current === 'lines') filtered.set(!filtered.get());
  },
});

const spin = defineSystem({
  name: 'spin',
  inject: { time: Time, turn: Turn, rings: query(Ring), ring: Ring, bodies: BODIES, body: Body },
  run({ time, turn, rings, ring, bodies, body }) {
    for (const each of rings) {
      const left = turn.get() - ring.turn[each];
      ring.turn[each] += Math.abs(left) < 0.02 ? left : left * Math.min(1, 12 * time.delta);
    }
    for (const each of bodies) body.angle[each] += body.speed[each] * time.delta;
  },
});

const app = createApp(Console, { minSize: [50, 14] })
  .use(Controls, ring, minimap, scanLines)
  .addSystem(keys, spin);
for (const [index, { name, color }] of WORLDS.entries()) {
  const distance = (index + 1.5) / (WORLDS.length + 0.5);
  const body = Body({ mark: name.charAt(0), color, distance, angle: 2.4 * index, speed: 0.1 / distance ** 1.5 });
  app.world.spawn([body]);
}
await app.run();
