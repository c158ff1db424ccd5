import { Random, state, Timers, type ViewContext } from 'runeframe';
import { Button, Chart, Checkbox, List, Popup, ProgressBar, Spinner, Tooltip, toast } from 'runeframe/widgets';

const WEEKDAYS = ['Mon', 'Tue', 'Wed', 'Thu', 'Fri', 'Sat', 'Sun'];
const HOURS = Array.from({ length: 49 }, (_, hour) => `${hour % 24}:00`);
const TIDES = [
  { label: 'Harbour', values: HOURS.map((_, hour) => Math.round(20 * Math.sin(hour / 2)) / 10) },
  { label: 'Marsh', values: HOURS.map((_, hour) => (hour > 20 && hour < 27 ? Number.NaN : Math.cos(hour / 5))) },
];

const Gold = state('Gold', () => [120, 340, -80, 560, 410, 900, 260]);

export function Charts(ctx: ViewContext) {
  const gold = ctx.local(Gold);
  const values = gold.get().map((value) => Math.round(ctx.animate(value, { seconds: 0.4 })));
  const trade = () => gold.set(WEEKDAYS.map(() => ctx.inject(Random).int(-200, 1000)));
  return (
    <>
      <hstack grow={1} width="fill" gap={2}>
        <Chart series={TIDES} labels={HOURS} format={(metres) => `${metres.toFixed(1)} m`} grow={1} />
        <Chart type="bar" series={[{ label: 'Gold', values }]} labels={WEEKDAYS} min={-200} max={1000} grow={1} />
      </hstack>
      <Button label="Another week" onPress={trade} />
    </>
  );
}

const ORDERS = { Upgrade: 'success', Repair: 'info', Sell: 'warning', Demolish: 'danger' } as const;
const Ordering = state('Ordering', () => false);

export function Popups(ctx: ViewContext) {
  const ordering = ctx.local(Ordering);
  const order = ([name, tone]: [string, (typeof ORDERS)[keyof typeof ORDERS]]) => {
    ordering.set(false);
    toast(ctx, `Ordered: ${name}`, { tone });
  };
  return (
    <hstack gap={2} padding={[1, 0]}>
      <Tooltip label="Opens a menu beside this button">
        <Button name="tower" label="Tower" onPress={() => ordering.set(true)} />
      </Tooltip>
      <Tooltip label="Sends a toast that stays until it is dismissed">
        <Button label="Alarm" onPress={() => toast(ctx, 'The gate is open', { tone: 'danger', seconds: Infinity })} />
      </Tooltip>
      {ordering.get() && (
        <Popup anchor="tower" title="Orders" onClose={() => ordering.set(false)}>
          <List items={Object.entries(ORDERS)} label={([name]) => name} onSelect={order} />
        </Popup>
      )}
    </hstack>
  );
}

const Camp = state('Camp', () => ({ health: 1, banner: false, petted: false, resting: false }));

export function Motion(ctx: ViewContext) {
  const camp = ctx.local(Camp);
  const { health, banner, petted, resting } = camp.get();
  const edit = (change: Partial<ReturnType<typeof Camp.create>>) => camp.set({ ...camp.get(), ...change });
  const shown = ctx.animate(health, { seconds: 0.5 });
  const color = ctx.animate(health > 0.5 ? 'success' : 'danger', { seconds: 0.5 });
  const rest = () => {
    edit({ resting: true });
    ctx.inject(Timers).after(1, () => edit({ resting: false, health: 1 }));
  };
  return (
    <vstack grow={1} width="fill" gap={1}>
      <ProgressBar
        aria-label="Health"
        value={shown}
        color={color}
        width={30}
        label={`${Math.round(shown * 100)} HP`.padStart(6)}
      />
      {resting ? (
        <Spinner label="Resting" />
      ) : (
        <hstack gap={2}>
          <Button label="Fight" onPress={() => edit({ health: Math.max(0, health - 0.3) })} />
          <Button label="Rest" onPress={rest} />
        </hstack>
      )}
      <Checkbox label="Banner" value={banner} onChange={(banner) => edit({ banner })} />
      {/* biome-ignore lint/a11y/noStaticElementInteractions: only the mouse can pet the cat */}
      <text onMouseEnter={() => edit({ petted: true })} onMouseLeave={() => edit({ petted: false })}>
        {petted ? '=^.^= The cat purrs' : '=-.-= The cat waits for the mouse'}
      </text>
      {banner && (
        <text x={36} y={0} padding={[1, 2]} bg="accent" fg="onAccent" transition={{ x: 12, opacity: 0, seconds: 0.3 }}>
          For the realm!
        </text>
      )}
    </vstack>
  );
}
