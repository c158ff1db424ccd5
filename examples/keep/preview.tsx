// What shows at the cursor: the tower to be, its range, the way that foes would take, and a hint.
import { type Child, Inert, type Point, runes, type ViewContext } from 'runeframe';
import { defineSprite, PixelCanvas, type Pixels, sprite, Tint } from 'runeframe/game';
import { Tooltip } from 'runeframe/widgets';
import { ART } from './art.ts';
import { objection, towerAt, Ways, waysWith } from './building.ts';
import { damageOf, MAX_LEVEL, priceOf, rangeOf, refundOf, TOWERS } from './kinds.ts';
import { CAVE, cornerOf, DOOR, middleOf, same, siteOf } from './level.ts';
import { Cursor, Run, Settings, Tower } from './model.ts';

const dots = (rows: string[], color: number) => defineSprite({ frames: [rows], palette: { '#': color }, pixels: true });
const FRAME = dots(['##..##', '#....#', '......', '......', '#....#', '##..##'], 0xffffff);
const FOOTPRINT = dots(['#.', '.#'], 0x5a4028);
const LAYER = { x: 0, y: 0, width: 'fill', height: 'fill', with: [Inert] } as const;

/** Between waves, footprints show the way that foes would take with the tower at the cursor. */
export function Trail(ctx: ViewContext) {
  if (ctx.inject(Run).get().fighting) return undefined;
  const cursor = ctx.inject(Cursor).get();
  const now = ctx.inject(Ways).get();
  const ways = cursor.hint && !objection(ctx.world, cursor, cursor.kind) ? waysWith(ctx.world, cursor) : now;
  const prints: Child[] = [];
  for (let at = ways.next(CAVE.x, CAVE.y); at && !same(at, DOOR); at = ways.next(at.x, at.y)) {
    prints.push(sprite(FOOTPRINT, { x: cornerOf(at).x + 2, y: cornerOf(at).y + 1 }));
  }
  return <vstack {...LAYER}>{prints}</vstack>;
}

/** The canvas of a range has room for the longest, with a tile's middle in its own. */
const DISC = { width: 42, height: 21 };

function Range(_ctx: ViewContext, { x, y, radius }: Point & { radius: number }) {
  const draw = (pixels: Pixels) => pixels.fillCircle(pixels.width / 2, pixels.height / 2, radius, 0xffffff);
  return <PixelCanvas {...DISC} x={x - DISC.width / 2} y={y - DISC.height / 2} opacity={0.2} draw={draw} />;
}

/** The cursor, with what a click there would do. */
export function Preview(ctx: ViewContext) {
  const { world } = ctx;
  const cursor = ctx.inject(Cursor).get();
  if (!cursor.hint) return undefined;
  // What can be built changes with these.
  ctx.inject(Run);
  ctx.inject(Ways);

  const tower = towerAt(world, cursor);
  const { kind, level, paid } = tower === undefined ? { ...cursor, level: 1, paid: 0 } : world.get(tower, Tower);
  const refusal = tower === undefined ? objection(world, cursor, kind) : undefined;
  const offer = level < MAX_LEVEL ? `Upgrade ${priceOf(kind, level + 1)}` : 'At its best';
  const label = refusal
    ? runes(refusal).fg('danger')
    : tower === undefined
      ? `Build ${TOWERS[kind].name} for ${priceOf(kind, 1)}`
      : `${TOWERS[kind].name} ${'★'.repeat(level)} damage ${damageOf(kind, level)}\n${offer}, sell ${refundOf(paid)}`;
  const ghost = {
    key: 'ghost',
    ...siteOf(cursor),
    z: 0,
    opacity: 0.7,
    with: refusal ? [Tint({ color: 0xff5050 })] : [],
  };

  return (
    <vstack {...LAYER}>
      {!refusal && <Range key="range" {...middleOf(cursor)} radius={rangeOf(kind, level)} />}
      {sprite(FRAME, { key: 'cursor', name: 'cursor', ...cornerOf(cursor) })}
      {tower === undefined && sprite(ART[kind], ghost)}
      {ctx.inject(Settings).get().hints && <Tooltip key="hint" anchor="cursor" side="bottom" label={label} delay={0} />}
    </vstack>
  );
}
