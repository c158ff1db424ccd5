// What shows at the cursor: the tower to be, its range, the way that foes would take, and a hint.
import { type Child, Inert, type Point, runes, type ViewContext } from 'runeframe';
import { type DistanceMap, defineSprite, PixelCanvas, type Pixels, sprite, Tint } from 'runeframe/game';
import { Tooltip } from 'runeframe/widgets';
import { artOf } from './art.ts';
import { objection, refundOf, towerAt, Ways, waysWith } from './building.ts';
import { damageOf, MAX_LEVEL, priceOf, rangeOf, TOWERS } from './kinds.ts';
import { CAVE, cornerOf, DOOR, middleOf, same } from './level.ts';
import { Cursor, Run, Settings, Tower } from './model.ts';

const dots = (rows: string[], color: number) => defineSprite({ frames: [rows], palette: { '#': color }, pixels: true });
const FRAME = dots(['#....#', '......', '......', '......', '......', '#....#'], 0xffffff);
const FOOTPRINT = dots(['##', '##'], 0xa07f52);

function footprints(ways: Pick<DistanceMap, 'next'>): Child[] {
  const prints: Child[] = [];
  for (let at = ways.next(CAVE.x, CAVE.y); at && !same(at, DOOR); at = ways.next(at.x, at.y)) {
    prints.push(sprite(FOOTPRINT, { x: cornerOf(at).x + 2, y: cornerOf(at).y + 1 }));
  }
  return prints;
}

/** The canvas of a ring has room for the longest range, with a tile's middle in its own. */
const RING = { width: 46, height: 23 };

function Ring(_ctx: ViewContext, { x, y, radius }: Point & { radius: number }) {
  function draw(pixels: Pixels) {
    const count = 4 * Math.round(radius / 2);
    for (let dot = 0.5; dot < count; dot++) {
      const angle = (2 * Math.PI * dot) / count;
      pixels.set(pixels.width / 2 + radius * Math.cos(angle), pixels.height / 2 + radius * Math.sin(angle), 0xfff6c0);
    }
  }
  return <PixelCanvas {...RING} x={x - RING.width / 2} y={y - RING.height / 2} draw={draw} />;
}

export function Preview(ctx: ViewContext) {
  const { world } = ctx;
  const cursor = ctx.inject(Cursor).get();
  const { fighting } = ctx.inject(Run).get();
  const ways = ctx.inject(Ways).get();
  const { hints } = ctx.inject(Settings).get();
  if (!cursor.hint) return sprite(FRAME, { ...cornerOf(cursor), with: [Inert] });

  const tower = towerAt(world, cursor);
  const { kind, level, paid } = tower === undefined ? { ...cursor, level: 1, paid: 0 } : world.get(tower, Tower);
  const refusal = tower === undefined ? objection(world, cursor, kind) : undefined;
  const isPlanned = tower === undefined && !refusal;
  const offer = level < MAX_LEVEL ? `Upgrade ${priceOf(kind, level + 1)}` : 'At its best';
  const label = refusal
    ? runes(refusal).fg('danger')
    : isPlanned
      ? `Build ${TOWERS[kind].name} for ${priceOf(kind, 1)}`
      : `${TOWERS[kind].name} ${'★'.repeat(level)} damage ${damageOf(kind, level)}\n${offer}, sell ${refundOf(paid)}`;

  return (
    <vstack x={0} y={0} width="fill" height="fill" with={[Inert]}>
      {!fighting && footprints(isPlanned ? waysWith(world, cursor) : ways)}
      {!refusal && <Ring key="ring" {...middleOf(cursor)} radius={rangeOf(kind, level)} />}
      {tower === undefined &&
        sprite(artOf(kind), {
          key: 'ghost',
          ...cornerOf(cursor),
          opacity: 0.7,
          with: refusal ? [Tint({ color: 0xff5050 })] : [],
        })}
      {sprite(FRAME, { key: 'cursor', name: 'cursor', ...cornerOf(cursor) })}
      {hints && <Tooltip key="hint" anchor="cursor" label={label} delay={0} />}
    </vstack>
  );
}
