// What each scene shows.
import { Commands, command, Hidden, query, runes, Terminal, type ViewContext } from 'runeframe';
import { BigText, Scenes } from 'runeframe/game';
import { Autosave } from 'runeframe/save';
import { Dialog, KeyHelp, List, LogView, ProgressBar } from 'runeframe/widgets';
import { describeMap } from './senses.ts';
import { Fighter, FLOORS, heroes, ITEMS, Monster, Run } from './things.ts';

export const UseItem = command<number>('UseItem');

const NIGHT = 0x0c0d12;
const PANEL = { border: 'round', borderColor: 0x4a4658, padding: [0, 1] } as const;
const foesInSight = query(Monster, Fighter).without(Hidden);

const HELP = `arrows, hjkl  move, or attack
.             wait a turn
f             fight the nearest monster
x             explore until something happens
>             walk to the stairs and go down
u             undo
i             open your pack
m, - and +    mute, and volume
q             quit

Monsters hunt you once they have seen you.
Each flight of stairs makes you tougher.`;

type Choice = 'Continue' | 'Other run' | 'Descend' | 'Play again' | 'Keep it' | 'Replace it' | 'Help' | 'Quit';

function Menu(ctx: ViewContext, { items }: { items: Choice[] }) {
  const scenes = ctx.inject(Scenes);
  const auto = ctx.inject(Autosave);
  async function choose(item: Choice) {
    const [other] = auto.others;
    if (item === 'Other run' && other) await auto.use(other);
    if (item === 'Continue' || item === 'Other run') scenes.go('play', { args: auto.saved });
    else if (item === 'Descend' && auto.saved) scenes.push('replace');
    else if (item === 'Keep it') scenes.pop();
    else if (item === 'Help') scenes.push('help');
    else if (item === 'Quit') ctx.exit();
    else scenes.go('play');
  }
  return <List aria-label="Menu" items={items} onSelect={choose} width={16} height={items.length} autofocus />;
}

/** A full disk, a damaged save or a second window is no reason to end the game. */
function Problem(ctx: ViewContext) {
  const { problem } = ctx.inject(Autosave);
  return (
    problem && (
      <text fg={0xe0b060} maxWidth="100%" wrap="word">
        {problem}
      </text>
    )
  );
}

export function Title(ctx: ViewContext) {
  const { saved, others } = ctx.inject(Autosave);
  const items: Choice[] = ['Descend', 'Help', 'Quit'];
  if (others.length > 0) items.splice(saved ? 0 : 1, 0, 'Other run');
  if (saved) items.unshift('Continue');
  return (
    <vstack width="fill" height="fill" align="center" justify="center" gap={1} bg={NIGHT}>
      <BigText text="Dungeon" colors={[0xffe0a0, 0xffb060, 0xd07040]} scale={ctx.size().width < 64 ? 1 : 2} />
      <text fg={0xa09888}>Find the amulet, {FLOORS} floors down.</text>
      <Menu items={items} />
      <Problem />
    </vstack>
  );
}

export function Replace(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="Descend" onClose={() => scenes.pop()}>
      <text>A run is saved. Replace it?</text>
      <Menu items={['Keep it', 'Replace it']} />
    </Dialog>
  );
}

function Status(ctx: ViewContext) {
  const { depth, turns, pack } = ctx.inject(Run).get();
  const { name, health, maxHealth, power } = ctx.inject(Fighter);
  const hero = ctx.inject(heroes).first();
  if (hero === undefined) return;
  const bars = [hero, ...ctx.inject(foesInSight)].map((fighter) => (
    <vstack
      key={fighter}
      width="fill"
      describe={() => ({
        role: 'text',
        name: `${fighter === hero ? 'Your' : name[fighter]} health ${health[fighter]} of ${maxHealth[fighter]}`,
      })}
    >
      <text>{`${name[fighter].padEnd(11)}${`${health[fighter]}/${maxHealth[fighter]}`.padStart(7)}`}</text>
      <ProgressBar
        value={health[fighter]}
        max={maxHealth[fighter]}
        width="fill"
        color={fighter === hero ? 0x6fd08c : 0xe06060}
      />
    </vstack>
  ));
  // On a short screen, gaps would leave no room for a foe.
  const gap = ctx.size().height < 16 ? 0 : 1;
  return (
    <vstack {...PANEL} title={`Floor ${depth} of ${FLOORS}`} width={22} height="fill" gap={gap}>
      <text aria-live="off">{`Turn   ${turns}\nPower  ${power[hero]}`}</text>
      <text wrap="char" aria-label={`Pack: ${pack.join(', ') || 'empty'}`}>
        {runes('Pack   ').add(...pack.map((item) => runes(ITEMS[item].glyph).fg(ITEMS[item].fg)))}
      </text>
      {bars}
    </vstack>
  );
}

function Messages(ctx: ViewContext) {
  return (
    <LogView
      {...PANEL}
      aria-label="Messages"
      lines={ctx.inject(Run).get().log}
      height="20%"
      minHeight={6}
      focusable={false}
    />
  );
}

/** A touch screen has buttons that name them. */
function Keys(ctx: ViewContext) {
  const keys = {
    '←↑↓→': 'move',
    f: 'fight',
    x: 'explore',
    '>': 'stairs',
    u: 'undo',
    i: 'pack',
    '?': 'help',
    q: 'quit',
  };
  return !ctx.inject(Terminal).capabilities.touch && <KeyHelp keys={keys} />;
}

/** The rules put the map into the viewport. */
export const playScreen = (
  <vstack width="fill" height="fill" fg={0xc8ccd8} bg={NIGHT}>
    <hstack width="fill" grow={1}>
      <vstack name="viewport" grow={1} height="fill" describe={describeMap} />
      <Status />
    </hstack>
    <Problem />
    <Messages />
    <Keys />
  </vstack>
);

export function Pack(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  const commands = ctx.inject(Commands);
  return (
    <Dialog title="Pack" onClose={() => scenes.pop()}>
      <List
        aria-label="Items"
        items={ctx.inject(Run).get().pack}
        label={(item) =>
          runes(ITEMS[item].glyph)
            .fg(ITEMS[item].fg)
            .add(` ${item.padEnd(10)} ${ITEMS[item].effect}`)
        }
        onSelect={(_item, slot) => commands.send(UseItem, slot)}
        placeholder="Nothing"
        width={46}
        height={6}
      />
      <KeyHelp keys={{ enter: 'use', esc: 'close' }} />
    </Dialog>
  );
}

export function Help(ctx: ViewContext) {
  const scenes = ctx.inject(Scenes);
  return (
    <Dialog title="Help" onClose={() => scenes.pop()}>
      <text>{HELP}</text>
      <KeyHelp keys={{ esc: 'close' }} />
    </Dialog>
  );
}

export function End(ctx: ViewContext) {
  const { outcome, depth, turns } = ctx.inject(Run).get();
  return (
    <Dialog title={outcome === 'won' ? 'Victory' : 'Defeat'} align="center">
      <text>
        {outcome === 'won' ? 'The amulet is yours' : `You died on floor ${depth}`}, after {turns} turns.
      </text>
      <Menu items={['Play again', 'Help', 'Quit']} />
    </Dialog>
  );
}
