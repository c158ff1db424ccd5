// The bars above and below the valley.
import { runes, Terminal, type ViewContext } from 'runeframe';
import { sprite } from 'runeframe/game';
import { Button, KeyHelp, Tooltip } from 'runeframe/widgets';
import { artOf } from './art.ts';
import { act } from './controls.ts';
import { SHOP, TOWERS, type TowerKind, WAVES } from './kinds.ts';
import { FIELD, map } from './level.ts';
import { Cursor, Run, Speed } from './model.ts';

export function StatusBar(ctx: ViewContext) {
  const { gold, lives, wave, slain, fighting } = ctx.inject(Run).get();
  const coming = Object.entries(WAVES[wave] ?? {}).map(([kind, count]) => `${kind} ×${count}`);
  return (
    <hstack width="fill" gap={2} padding={[0, 1]}>
      <text fg="danger" bold>{`♥ ${lives}`}</text>
      <text fg="accent" bold>{`● ${gold}`}</text>
      <text bold>{`Wave ${wave}/${WAVES.length}`}</text>
      <text fg="muted" grow={1} wrap="ellipsis">
        {fighting ? `${slain} slain` : `Next: ${coming.join(', ')}`}
      </text>
      <Button label={`${ctx.inject(Speed).get()}×`} focusable={false} onPress={() => act(ctx.world, 'speed')} />
      <Button label="Pause" focusable={false} onPress={() => act(ctx.world, 'pause')} />
    </hstack>
  );
}

function Ware(ctx: ViewContext, { kind, isTall }: { kind: TowerKind; isTall: boolean }) {
  const { name, cost, damage, range, reload, about } = TOWERS[kind];
  const isChosen = ctx.inject(Cursor).get().kind === kind;
  const price = runes(`●${cost}`).fg(ctx.inject(Run).get().gold >= cost ? 'accent' : 'danger');
  const title = runes(`${SHOP.indexOf(kind) + 1} ${name}`);
  return (
    <Tooltip label={`${about}\nDamage ${damage} every ${reload} s, range ${range}`} delay={0.3}>
      <hstack
        gap={1}
        padding={[0, 1]}
        bg={isChosen && !isTall ? 'border' : 'surface'}
        bold={isChosen}
        border={isTall && 'round'}
        borderColor={isChosen ? 'accent' : 'surface'}
        onMouse={({ action }) => void (action === 'press' && act(ctx.world, kind))}
      >
        {isTall && sprite(artOf(kind))}
        {title.add(isTall ? '\n\n' : ' ', price)}
      </hstack>
    </Tooltip>
  );
}

export function Shop(ctx: ViewContext) {
  const { width, height } = ctx.inject(Terminal);
  // Pictures take four more rows, so they show only where that costs the valley no zoom.
  const zoomWith = (bars: number) => Math.floor((height - bars) / (FIELD.height * map.tileHeight));
  const isTall = width >= 100 && zoomWith(7) > 0 && zoomWith(7) === zoomWith(3);
  const { fighting } = ctx.inject(Run).get();
  return (
    <hstack width="fill" gap={1} justify="center" align="center">
      {SHOP.map((kind) => (
        <Ware key={kind} kind={kind} isTall={isTall} />
      ))}
      <Button label="Send wave" disabled={fighting} focusable={false} onPress={() => act(ctx.world, 'wave')} />
    </hstack>
  );
}

export function HelpBar() {
  return (
    <hstack width="fill" justify="center">
      <KeyHelp keys={{ '←↑↓→': 'aim', enter: 'build/upgrade', x: 'sell', n: 'send wave', f: 'faster', p: 'pause' }} />
    </hstack>
  );
}
