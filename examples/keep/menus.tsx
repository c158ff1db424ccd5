// The title, and the menus that lie over the game.
import { type Child, Random, Terminal, Time, type ViewContext } from 'runeframe';
import {
  BigText,
  Dissolve,
  Fade,
  Particles,
  Picture,
  particles,
  type Scene,
  Scenes,
  Sprite,
  sprite,
  Tint,
  Wipe,
} from 'runeframe/game';
import { Autosave } from 'runeframe/save';
import { Speaker } from 'runeframe/sound';
import { Dialog, List } from 'runeframe/widgets';
import { ART, dusk } from './art.ts';
import { SHOP, TOWERS, WAVES } from './kinds.ts';
import { Run } from './model.ts';
import { DEFEAT, VICTORY } from './sounds.ts';
import { BLOOD, GOLD, THEME } from './theme.ts';

type Choice =
  'Continue' | 'Other save' | 'New game' | 'Keep it' | 'Replace it' | 'Resume' | 'Settings' | 'Main menu' | 'Quit';

function Menu(ctx: ViewContext, { items }: { items: Choice[] }) {
  const scenes = ctx.inject(Scenes);
  const auto = ctx.inject(Autosave);
  async function choose(item: Choice) {
    const [other] = auto.others;
    if (item === 'Other save' && other) await auto.use(other);
    if (item === 'Continue' || item === 'Other save')
      scenes.go('play', { args: auto.saved, transition: Dissolve({ color: THEME.background }) });
    else if (item === 'New game' && auto.saved) scenes.push('replace');
    else if (item === 'New game' || item === 'Replace it')
      scenes.go('play', { transition: Wipe({ color: THEME.background }) });
    else if (item === 'Main menu') scenes.go('title', { transition: Fade });
    else if (item === 'Settings') scenes.push('options');
    else if (item === 'Resume' || item === 'Keep it') scenes.pop();
    else ctx.exit();
  }
  return <List items={items} onSelect={choose} width={14} height={items.length} autofocus />;
}

function Banner(ctx: ViewContext, { text, colors, children }: { text: string; colors: number[]; children?: Child }) {
  const scale = Math.max(1, Math.floor(ctx.size().height / (3 * text.length)));
  return (
    <vstack x="center" y="center" z={2} padding={[1, 4]} gap={1} align="center" fg="text" bg="background">
      <BigText text={text} colors={colors} scale={scale} />
      {children}
    </vstack>
  );
}

/** The castle at dusk, behind the main menu. */
export function Title(ctx: ViewContext) {
  const { saved, others } = ctx.inject(Autosave);
  const items: Choice[] = ['New game', 'Settings', 'Quit'];
  if (others.length > 0) items.splice(saved ? 0 : 1, 0, 'Other save');
  if (saved) items.unshift('Continue');
  return (
    <vstack bg="background">
      <Picture image={dusk} fit="cover" />
      <Banner text="Keep" colors={GOLD}>
        <hstack gap={2}>
          {SHOP.map((kind) => sprite(ART[kind], { with: [Sprite({ art: ART[kind], frame: 2 })] }))}
        </hstack>
        <text fg="muted">Hold the castle for {WAVES.length} waves.</text>
        <Menu items={items} />
      </Banner>
    </vstack>
  );
}

/** Asks before a new game takes the place of the saved one. */
export function Replace(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="New game" backdrop onClose={() => scenes.pop()}>
      <text>A game is saved. Replace it?</text>
      <Menu items={['Keep it', 'Replace it']} />
    </Dialog>
  );
}

/** The menu over a game that stands still. */
export function Pause() {
  return (
    <vstack>
      <vstack width="fill" height="fill" with={[Fade({ amount: 0.5 })]} />
      <Banner text="Paused" colors={GOLD}>
        <Menu items={['Resume', 'Settings', 'Main menu', 'Quit']} />
      </Banner>
    </vstack>
  );
}

/** Defeat under a red sky, or victory with fireworks. */
export const end: Scene = {
  overlay: true,
  view(ctx) {
    const { lives, wave, slain } = ctx.inject(Run).get();
    const sky = Tint({ color: lives > 0 ? 0x7078c0 : 0xd06058, amount: ctx.animate(1, { from: 0, seconds: 1 }) });
    return (
      <vstack>
        <vstack width="fill" height="fill" with={[sky]} />
        {particles()}
        <Banner text={lives > 0 ? 'Victory' : 'Defeat'} colors={lives > 0 ? GOLD : BLOOD}>
          <text>{`${lives > 0 ? `The castle stands with ♥ ${lives}` : `The castle fell in wave ${wave}`}. ${slain} foes were slain.`}</text>
          <Menu items={['New game', 'Main menu', 'Quit']} />
        </Banner>
      </vstack>
    );
  },
  enter(world) {
    world.inject(Time).scale = 1;
    const won = world.inject(Run).get().lives > 0;
    world.inject(Speaker).play(won ? VICTORY : DEFEAT);
    if (!won) return;
    const random = world.inject(Random);
    world.inject(Scenes).timers.every(0.3, () => {
      const { width, height } = world.inject(Terminal);
      const place = { x: random.range(0, width), y: random.range(0, height / 2) };
      const burst = {
        count: 60,
        speed: [height / 2, height],
        drag: 2,
        gravity: 8,
        life: [0.6, 1.2],
        aspect: 2,
      } as const;
      world.inject(Particles).emit({ ...place, ...burst, color: 0xffffff, fade: TOWERS[random.pick(SHOP)].color });
    });
  },
};
