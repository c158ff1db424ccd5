// The screen of the game: the valley between two bars.
import {
  Bounds,
  type Child,
  defineSystem,
  Inert,
  type NodeProps,
  type NodeSpec,
  type Point,
  Terminal,
  type World,
} from 'runeframe';
import { Camera, particles, sprite, tilemap, worldToScreen } from 'runeframe/game';
import { castle, cave } from './art.ts';
import { HelpBar, Shop, StatusBar } from './bars.tsx';
import { onFieldMouse } from './controls.ts';
import { CASTLE, CAVE, cornerOf, MIDDLE, map, middleOf, SIZE } from './level.ts';
import { Minimap } from './minimap.tsx';
import { Cursor, stageOf } from './model.ts';
import { Preview, Trail } from './preview.tsx';

const BAR_ROWS = 3;

/** The camera looks at the field, and zooms in as far as all of that still shows. */
export function valley(props: NodeProps, children: Child[] = []): NodeSpec {
  const camera = Camera({ ...MIDDLE, fitWidth: SIZE.x, fitHeight: SIZE.y });
  return tilemap(map, { ...props, with: [camera, ...(props.with ?? [])] }, [
    sprite(castle, cornerOf(CASTLE)),
    sprite(cave, cornerOf({ x: CAVE.x - 1, y: CAVE.y - 1 })),
    children,
  ]);
}

function isInSight(world: World, point: Point): boolean {
  const stage = stageOf(world);
  const { x, y } = worldToScreen(world, stage, point);
  const room = world.get(world.parent(stage) ?? stage, Bounds);
  return x >= room.x - 1 && y >= room.y - 1 && x <= room.x + room.width + 1 && y <= room.y + room.height + 1;
}

/** On a screen that is too small for the field, the camera leans towards the cursor. */
export const lean = defineSystem({
  name: 'lean',
  phase: 'layout',
  before: 'layout',
  inject: { cursor: Cursor, screen: Terminal },
  run({ cursor, screen }, world) {
    const { x, y } = middleOf(cursor.get());
    // A finger pans for itself, and the tile that it taps must stay under it.
    if (screen.capabilities.touch && isInSight(world, { x, y })) return;
    world.set(stageOf(world), Camera, {
      x: MIDDLE.x + ((x - MIDDLE.x) * Math.max(0, SIZE.x - screen.width)) / (SIZE.x - map.tileWidth),
      y: MIDDLE.y + ((y - MIDDLE.y) * Math.max(0, SIZE.y + BAR_ROWS - screen.height)) / (SIZE.y - map.tileHeight),
    });
  },
});

/** All that shows while the game is played. */
export const battlefield = (
  <vstack width="fill" height="fill" fg="text" bg="background">
    <StatusBar />
    <vstack width="fill" grow={1}>
      {valley({ name: 'stage', onMouse: onFieldMouse }, [
        <Trail />,
        <vstack name="actors" x={0} y={0} width="fill" height="fill" with={[Inert]} />,
        <Preview />,
        particles(),
      ])}
      <Minimap />
    </vstack>
    <Shop />
    <HelpBar />
  </vstack>
);
