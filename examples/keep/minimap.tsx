// The whole field in small, for a screen that cannot show it.
import { Inert, type NodeMouseInput, type Size, Terminal, type ViewContext } from 'runeframe';
import { Camera, Viewport } from 'runeframe/game';
import { pointAt } from './controls.ts';
import { FIELD, MIDDLE, map, SIZE } from './level.ts';
import { Cursor, stageOf } from './model.ts';

/** A tile becomes one pixel, of which a cell has two. */
const SMALL = { width: FIELD.width, height: Math.ceil(FIELD.height / 2) };
const BOX = { width: SMALL.width + 2, height: SMALL.height + 2 };
/** It may cover this much of the valley. */
const SHARE = 1 / 9;
const OUT_OF_SIGHT = 0.55;

/** It lies over a corner, while a tile or more is out of sight and there is room for it. */
export function Minimap(ctx: ViewContext) {
  const room = ctx.size();
  const isCut = room.width <= SIZE.x - map.tileWidth || room.height <= SIZE.y - map.tileHeight;
  return isCut && BOX.width * BOX.height <= SHARE * room.width * room.height && <Overview room={room} />;
}

function Overview(ctx: ViewContext, { room }: { room: Size }) {
  const { world } = ctx;
  const stage = stageOf(world);
  const eye = ctx.watch(stage, Camera) ?? MIDDLE;
  const light = (x: number, y: number) =>
    2 * Math.abs(x - eye.x) <= room.width && 2 * Math.abs(y - eye.y) <= room.height ? 1 : OUT_OF_SIGHT;
  function go({ action, x, y }: NodeMouseInput) {
    if (action !== 'press' && action !== 'drag') return false;
    pointAt(world, { x: Math.floor(x / map.tileWidth), y: Math.floor(y / map.tileHeight) });
    world.set(stage, Camera, { x, y });
    return true;
  }
  // A finger goes to a tile by it. Keys and the mouse move the camera as it is, so for them it only keeps out of the way.
  const { touch } = ctx.inject(Terminal).capabilities;
  const isLow = !touch && ctx.inject(Cursor).get().y < FIELD.y + FIELD.height / 2;
  const place = { x: room.width - BOX.width, y: isLow ? room.height - BOX.height : 0 };
  return (
    <vstack {...place} border="round" title="Map" borderColor="muted" bg="background" with={touch ? [] : [Inert]}>
      <Viewport stage={stage} center={MIDDLE} {...SMALL} zoom={1 / map.tileWidth} light={light} onMouse={go} />
    </vstack>
  );
}
