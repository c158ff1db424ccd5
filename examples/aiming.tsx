// Finding colliders by place: a shot stops at the first rock in its way, and a dragged box clears all that it touches.
import {
  Color,
  createApp,
  type Handler,
  type NodeMouseInput,
  type Point,
  query,
  state,
  text,
  type ViewContext,
} from 'runeframe';
import { Collider, gameKit, Space } from 'runeframe/game';

const GUN = { x: 2, y: 6 };
const ROCK = '(#)';
const GLASS = Color.alpha(0x4090ff, 0.5);

const rocks = query(Collider);
const Drag = state<{ from: Point; to: Point } | undefined>('Drag', () => undefined);

function boxBetween(a: Point, b: Point) {
  const [x, y] = [Math.min(a.x, b.x), Math.min(a.y, b.y)];
  return { x, y, width: Math.abs(a.x - b.x) + 1, height: Math.abs(a.y - b.y) + 1 };
}

const middleOf = ({ x, y }: Point): Point => ({ x: x + 0.5, y: y + 0.5 });

const onMouse: Handler<NodeMouseInput> = ({ action, x, y }, { world }) => {
  const [drag, space] = [world.inject(Drag), world.inject(Space)];
  const to = { x, y };
  const from = action === 'press' ? to : drag.get()?.from;
  if (from === undefined) return;
  if (action !== 'release') return drag.set({ from, to });
  drag.reset();
  if (from.x === x && from.y === y) {
    const hit = space.raycast(middleOf(GUN), middleOf(to));
    if (hit) world.despawn(hit.entity);
  } else {
    for (const rock of space.overlapping(boxBetween(from, to))) world.despawn(rock);
  }
};

/** It lies over the rocks, which show through the box. */
function Sights(ctx: ViewContext) {
  const drag = ctx.inject(Drag).get();
  return (
    <vstack width="fill" height="fill" onMouse={onMouse}>
      <text>Rocks: {ctx.inject(rocks).size}</text>
      <text dim>Click to shoot that way, drag to clear a box, q quits</text>
      {text('>', { ...GUN, fg: 'green', bold: true })}
      {drag && <rect {...boxBetween(drag.from, drag.to)} bg={GLASS} />}
    </vstack>
  );
}

const app = createApp(undefined, { minSize: [54, 10] }).use(gameKit);
const field = app.world.spawn(<vstack width="fill" height="fill" fg={0xd0d0d0} bg={0x000000} />);
for (const y of [3, 6, 9]) {
  for (const x of [12, 22, 32, 42]) {
    app.world.spawn(text(ROCK, { x, y, with: [Collider({ width: ROCK.length })] }), field);
  }
}
app.world.spawn(<Sights x={0} y={0} width="fill" height="fill" />, field);
await app.run();
