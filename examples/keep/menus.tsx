// The title, and the menus that lie over the game.
import type { Child, ViewContext } from 'runeframe';
import { BigText, Dissolve, Fade, Scenes, sprite, Tint, Wipe } from 'runeframe/game';
import { Button, Checkbox, Dialog, List, Select } from 'runeframe/widgets';
import { artOf } from './art.ts';
import { valley } from './battlefield.tsx';
import { DIFFICULTIES, SHOP, WAVES } from './kinds.ts';
import { Run, Settings } from './model.ts';
import { Saved } from './progress.ts';
import { BLOOD, GOLD } from './theme.ts';

type Choice = 'Continue' | 'New game' | 'Resume' | 'Settings' | 'Main menu' | 'Quit';

function Menu(ctx: ViewContext, { items }: { items: Choice[] }) {
  const scenes = ctx.inject(Scenes);
  const saved = ctx.inject(Saved).get();
  function choose(item: Choice) {
    if (item === 'Continue') scenes.go('play', { args: saved, transition: Dissolve({ color: 0x171521 }) });
    else if (item === 'New game') scenes.go('play', { transition: Wipe({ color: 0x171521 }) });
    else if (item === 'Main menu') scenes.go('title', { transition: Fade });
    else if (item === 'Settings') scenes.push('options');
    else if (item === 'Resume') scenes.pop();
    else ctx.exit();
  }
  return <List items={items} onSelect={choose} width={14} height={items.length} autofocus />;
}

function Banner(ctx: ViewContext, { text, colors, children }: { text: string; colors: number[]; children?: Child }) {
  return (
    <vstack
      x="center"
      y="center"
      border="round"
      borderColor="border"
      padding={[1, 3]}
      gap={1}
      align="center"
      fg="text"
      bg="background"
    >
      <BigText text={text} colors={colors} scale={Math.max(1, Math.floor(ctx.size().height / (3 * text.length)))} />
      {children}
    </vstack>
  );
}

export function Title(ctx: ViewContext) {
  const canContinue = ctx.inject(Saved).get() !== undefined;
  return (
    <vstack bg="background">
      {valley({ with: [Tint({ color: 0x8088d0 })] }, [])}
      <Banner text="Keep" colors={GOLD}>
        <hstack gap={2}>{SHOP.map((kind) => sprite(artOf(kind)))}</hstack>
        <text fg="muted">Hold the castle for {WAVES.length} waves.</text>
        <Menu
          key={String(canContinue)}
          items={[...(canContinue ? (['Continue'] as const) : []), 'New game', 'Settings', 'Quit']}
        />
      </Banner>
    </vstack>
  );
}

export function Pause(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="Paused" backdrop onClose={() => scenes.pop()} onKey={(key) => key.is('p') && scenes.pop()}>
      <Menu items={['Resume', 'Settings', 'Main menu', 'Quit']} />
    </Dialog>
  );
}

export function Options(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  const settings = ctx.inject(Settings);
  const now = settings.get();
  return (
    <Dialog title="Settings" backdrop onClose={() => scenes.pop()}>
      <hstack gap={1}>
        <text>New games are</text>
        <Select
          items={DIFFICULTIES}
          value={now.difficulty}
          onChange={(difficulty) => settings.set({ ...now, difficulty })}
          autofocus
        />
      </hstack>
      <vstack>
        <Checkbox label="Sparks" value={now.sparks} onChange={(sparks) => settings.set({ ...now, sparks })} />
        <Checkbox label="Shakes and flashes" value={now.shake} onChange={(shake) => settings.set({ ...now, shake })} />
        <Checkbox label="Hints at the cursor" value={now.hints} onChange={(hints) => settings.set({ ...now, hints })} />
      </vstack>
      <Button label="Back" onPress={() => scenes.pop()} />
    </Dialog>
  );
}

export function End(ctx: ViewContext) {
  const { lives, wave, slain } = ctx.inject(Run).get();
  return (
    <vstack with={[Tint({ color: lives > 0 ? 0xffffff : 0xffb0a8 })]}>
      <Banner text={lives > 0 ? 'Victory' : 'Defeat'} colors={lives > 0 ? GOLD : BLOOD}>
        <text>{`${lives > 0 ? `The castle stands with ♥ ${lives}` : `The castle fell in wave ${wave}`}. ${slain} foes were slain.`}</text>
        <Menu items={['New game', 'Main menu', 'Quit']} />
      </Banner>
    </vstack>
  );
}
