// The bars above and below the valley.
import { runes, Terminal, type ViewContext } from 'runeframe';
import { sprite } from 'runeframe/game';
import { Button, KeyHelp, Tooltip } from 'runeframe/widgets';
import { ART } from './art.ts';
import { ACTIONS, Controls, hideCursor } from './controls.ts';
import { FOES, SHOP, TOWERS, type TowerKind, WAVES } from './kinds.ts';
import { FIELD, map } from './level.ts';
import { Cursor, Run, Speed } from './model.ts';

const ARROWS: Record<string, string> = { left: '←', up: '↑', down: '↓', right: '→' };

/** The first key of an action, which the player may have changed. */
function keyOf(ctx: ViewContext, action: keyof typeof ACTIONS): string {
  const [key = ''] = ctx.inject(Controls).keys(action);
  return ARROWS[key] ?? key;
}

/** Lives, gold, and who comes next. */
export function StatusBar(ctx: ViewContext) {
  const { gold, lives, wave, slain, fighting } = ctx.inject(Run).get();
  const army = WAVES[wave - 1] ?? [];
  return (
    <hstack width="fill" gap={2} padding={[0, 1]}>
      <text fg="danger" bold>{`♥ ${lives}`}</text>
      <text fg="accent" bold>{`● ${gold}`}</text>
      <text bold>{`Wave ${wave}/${WAVES.length}`}</text>
      <Tooltip
        label={army.map(([kind]) => `${kind}: ${FOES[kind].about}`).join('\n')}
        side="bottom"
        delay={0.3}
        grow={1}
      >
        <text fg="muted" wrap="word">
          {fighting ? `${slain} slain` : `Next: ${army.map(([kind, count]) => `${kind} ×${count}`).join(', ')}`}
        </text>
      </Tooltip>
      <hstack gap={1}>
        <Button label={`${ctx.inject(Speed).get()}×`} focusable={false} onPress={() => ACTIONS.speed(ctx.world)} />
        {!ctx.inject(Terminal).capabilities.touch && (
          <Button label="Pause" focusable={false} onPress={() => ACTIONS.pause(ctx.world)} />
        )}
      </hstack>
    </hstack>
  );
}

function Ware(ctx: ViewContext, { kind, isTall, canPay }: { kind: TowerKind; isTall: boolean; canPay: boolean }) {
  const { name, cost, damage, range, reload, about } = TOWERS[kind];
  const isChosen = ctx.inject(Cursor).get().kind === kind;
  const title = runes(`${keyOf(ctx, kind)} ${name}`);
  const price = runes(`●${cost}`).fg(canPay ? 'accent' : 'danger');
  return (
    <Tooltip label={`${about}\nDamage ${damage} every ${reload} s, range ${range}`} delay={0.3}>
      <hstack
        gap={1}
        padding={[0, 1]}
        align="center"
        bg={isChosen ? 'border' : 'surface'}
        bold={isChosen}
        onMouse={({ action, swipe }) => void (action === 'press' && !swipe && ACTIONS[kind](ctx.world))}
      >
        {isTall && sprite(ART[kind])}
        {title.add(isTall ? '\n' : ' ', price)}
      </hstack>
    </Tooltip>
  );
}

/** The towers to choose from, and the button that sends a wave. */
export function Shop(ctx: ViewContext) {
  const { width, height, capabilities } = ctx.inject(Terminal);
  // Pictures take five more rows, so they show only where that costs the valley no zoom.
  const zoomWith = (bars: number) =>
    Math.floor(Math.min(width / (FIELD.width * map.tileWidth), (height - bars) / (FIELD.height * map.tileHeight)));
  const isTall = width >= 90 && zoomWith(8) > 0 && zoomWith(8) === zoomWith(3);
  const { fighting, gold } = ctx.inject(Run).get();
  return (
    <hstack
      width="fill"
      gap={width < 80 ? 0 : 1}
      wrap
      padding={[isTall ? 1 : 0, 0]}
      justify="center"
      align="center"
      onMouse={({ action }) => void (action === 'move' && hideCursor(ctx.world))}
    >
      {SHOP.map((kind) => (
        <Ware key={kind} kind={kind} isTall={isTall} canPay={gold >= TOWERS[kind].cost} />
      ))}
      {!capabilities.touch && (
        <Button label="Send wave" disabled={fighting} focusable={false} onPress={() => ACTIONS.wave(ctx.world)} />
      )}
    </hstack>
  );
}

/** The keys, as they are bound now. */
export function HelpBar(ctx: ViewContext) {
  if (ctx.inject(Terminal).capabilities.touch)
    return <text fg="muted"> Tap twice to build. Swipe to look around.</text>;
  const keys = {
    [(['left', 'up', 'down', 'right'] as const).map((action) => keyOf(ctx, action)).join('')]: 'aim',
    [keyOf(ctx, 'build')]: 'build/upgrade',
    [keyOf(ctx, 'sell')]: 'sell',
    [keyOf(ctx, 'wave')]: 'send wave',
    [keyOf(ctx, 'speed')]: 'faster',
    [keyOf(ctx, 'pause')]: 'pause',
  };
  return (
    <hstack width="fill" justify="center">
      <KeyHelp keys={keys} />
    </hstack>
  );
}
