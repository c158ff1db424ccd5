// Views with parameters, closures and children, and a system that moves an entity which a view made.
import {
  type Child,
  type ColorLike,
  createApp,
  defineComponent,
  defineSystem,
  Keyboard,
  Position,
  query,
  runes,
  state,
  Time,
  type View,
  type ViewContext,
} from 'runeframe';
import { defineActions } from 'runeframe/game';

const Fuel = state('Fuel', () => 6);
const Patrol = defineComponent('Patrol');
const LANE = 20;

/** A view with props and children. */
function Card(_ctx: ViewContext, props: { title: string; children?: Child }) {
  return (
    <vstack title={props.title} border="round" width={LANE + 7} padding={[0, 1]}>
      {props.children}
    </vstack>
  );
}

/** A function that takes parameters and returns a view. */
function gauge(label: string, value: number, color: ColorLike): View {
  return (ctx) => {
    ctx.insert(0, label);
    ctx.insert(
      [8, 0],
      runes('█'.repeat(value))
        .fg(color)
        .add('░'.repeat(10 - value)),
    );
  };
}

/** The view says what the ship looks like, and leaves where it is to the system. */
function Lane(ctx: ViewContext) {
  const flame = ctx.inject(Fuel).get() > 0 ? '=' : ' ';
  return (
    <vstack width="fill" height={1}>
      <text x={0} fg="brightCyan" with={[Patrol]}>
        {flame}■▶
      </text>
    </vstack>
  );
}

const patrol = defineSystem({
  name: 'patrol',
  inject: { time: Time, fuel: Fuel, pos: Position, ships: query(Patrol) },
  runIf: ({ fuel }) => fuel.get() > 0,
  run({ time, fuel, pos, ships }) {
    for (const ship of ships) pos.x[ship] = (pos.x[ship] + fuel.get() * time.delta) % LANE;
  },
});

function Dashboard(ctx: ViewContext) {
  const keyboard = ctx.inject(Keyboard);
  const fuel = ctx.inject(Fuel);
  if (keyboard.is('up')) fuel.set(Math.min(10, fuel.get() + 1));
  if (keyboard.is('down')) fuel.set(Math.max(0, fuel.get() - 1));
  return (
    <vstack align="center" justify="center">
      <Card title="Ship">
        {gauge('Fuel', fuel.get(), 'yellow')}
        {gauge('Shield', 9, 'green')}
        {fuel.get() === 0 && <text fg="red">Adrift</text>}
      </Card>
      <Card title="Radar">
        <Lane />
      </Card>
      {(closure: ViewContext) => closure.insert(0, runes('↑ ↓ change the fuel, q quits').dim())}
    </vstack>
  );
}

// The view reads keys. These give a touch screen buttons that press them.
const Controls = defineActions('Controls', { more: ['up'], less: ['down'] });

await createApp(Dashboard, { minSize: [36, 10] })
  .use(Controls)
  .addSystem(patrol)
  .run();
