// Each marked line must fail to compile, and every other line must not.
import {
  Bounds,
  Commands,
  command,
  createApp,
  defineComponent,
  defineSystem,
  f32,
  obj,
  query,
  resource,
  state,
  text,
  type ViewContext,
  view,
} from 'runeframe';
import { List } from 'runeframe/widgets';

const Level = resource<{ name: string; rooms: { size: number }[]; doors: Map<string, number> }>('Level');
const Score = state('Score', () => ({ points: 0 }));
const Save = command<{ slot: number }>('Save');
const Speed = defineComponent('Speed', { x: f32 });
const Owner = defineComponent('Owner', { who: obj<string>() });
const Card = (_ctx: ViewContext, props: { title: string }) => props.title;

export function Mistakes(ctx: ViewContext) {
  const level = ctx.inject(Level);
  // @ts-expect-error a resource is read-only
  level.name = 'caves';
  // @ts-expect-error however deep
  for (const room of level.rooms) room.size = 1;
  // @ts-expect-error and through a Map
  level.doors.set('north', 1);
  // @ts-expect-error get() is read-only
  ctx.inject(Score).get().points++;
  ctx.inject(Score).getMut().points++;

  ctx.inject(Commands).send(Save, { slot: 1 });
  // @ts-expect-error a wrong payload
  ctx.inject(Commands).send(Save, { slot: 'one' });
  // @ts-expect-error a missing payload
  ctx.inject(Commands).send(Save);

  return [
    <Card title="fine" />,
    <List items={[{ id: 1 }]} label={(item) => item.id} />,
    // @ts-expect-error a prop of the wrong type
    <Card title={1} />,
    // @ts-expect-error a missing prop
    <Card />,
    // @ts-expect-error the same without JSX
    view(Card, { title: 1 }),
    // @ts-expect-error an alignment of the other axis
    <vstack align="top" />,
    // @ts-expect-error an unknown colour
    text('a', { fg: 'reddish' }),
    // @ts-expect-error the items have no such field
    <List items={[{ id: 1 }]} label={(item) => item.name} />,
  ];
}

export const system = defineSystem({
  name: 'mistakes',
  inject: { speed: Speed, bounds: Bounds, movers: query(Speed) },
  run({ speed, bounds, movers }, world) {
    for (const entity of movers) {
      speed.x[entity] += bounds.width[entity];
      // @ts-expect-error Bounds is computed
      bounds.x[entity] = 0;
      // @ts-expect-error an unknown field
      world.set(entity, Speed, { y: 1 });
      // @ts-expect-error an obj field has no default
      world.add(entity, Owner);
    }
  },
});

// @ts-expect-error a resource of the wrong shape
createApp().insertResource(Level, { name: 'caves' });
