// One player's app: their keys, and what they see of the host's world.
import {
  createApp,
  defineSystem,
  type Entity,
  resource,
  runes,
  state,
  Terminal,
  type ViewContext,
  type World,
} from 'runeframe';
import { defineActions, Viewport } from 'runeframe/game';
import { Shared } from 'runeframe/players';
import { soundKeys } from 'runeframe/sound';
import { Dialog, KeyHelp, List, LogView, ProgressBar, TextInput } from 'runeframe/widgets';
import { indexOf, isLit, WIDTH } from './cave.ts';
import { Cave, Chat, type Deed, Did, Fighter, Hero, ITEMS, Place, Played, party, Sight } from './things.ts';

const NIGHT = 0x0c0d12;
const PANEL = { border: 'round', borderColor: 0x4a4658, padding: [0, 1] } as const;
const STEPS = { left: [-1, 0], right: [1, 0], up: [0, -1], down: [0, 1] } as const;
const MAX_WORDS = 200;

const Controls = defineActions('Controls', {
  left: ['left', 'h'],
  right: ['right', 'l'],
  up: ['up', 'k'],
  down: ['down', 'j'],
  fight: ['f', 'pad:a'],
  explore: ['x', 'pad:x'],
  stairs: ['>', 'enter', 'pad:rb'],
  pack: ['i', 'pad:y'],
  talk: ['t'],
});

const Me = resource<Entity>('Me');
const Open = state<'pack' | 'talk' | undefined>('Open', () => undefined);

function act(world: World, deed: Deed): void {
  world.inject(Open).set(undefined);
  world
    .inject(Shared)
    .inject(Did)
    .send({ ...deed, hero: world.inject(Me) });
}

const control = defineSystem({
  name: 'control',
  phase: 'input',
  inject: { controls: Controls, open: Open },
  run({ controls: { current: action }, open }, world) {
    if (action === undefined || open.get() !== undefined) return;
    if (action === 'pack' || action === 'talk') open.set(action);
    else if (action === 'fight' || action === 'explore' || action === 'stairs') act(world, { kind: action });
    else act(world, { kind: 'step', across: STEPS[action][0], down: STEPS[action][1] });
  },
});

function Surroundings(ctx: ViewContext) {
  const [shared, me] = [ctx.inject(Shared), ctx.inject(Me)];
  const { world } = shared;
  const light = shared.watch(me, Sight)?.light ?? new Float32Array();
  const shows = (thing: Entity) =>
    world.has(thing, Hero)
      ? world.has(thing, Played)
      : !world.has(thing, Place) || isLit(light, world.get(thing, Place));
  const seen = (x: number, y: number) => (x >= 0 && x < 2 * WIDTH ? (light[indexOf({ x: x >> 1, y })] ?? 0) : 0);
  return <Viewport world={world} stage="cave" follow={me} light={seen} show={shows} width={0} grow={1} />;
}

function Party(ctx: ViewContext, { narrow }: { narrow: boolean }) {
  const [shared, me] = [ctx.inject(Shared), ctx.inject(Me)];
  const rows = [...shared.inject(party)].map((hero) => {
    const { name = '', health = 0, maxHealth = 1 } = shared.watch(hero, Fighter) ?? {};
    const color = shared.watch(hero, Hero)?.color;
    return (
      <hstack key={hero} width="fill" gap={1}>
        <text fg={color} bold={hero === me} width={narrow ? 5 : 11} wrap="ellipsis">
          {name}
        </text>
        <ProgressBar value={health} max={maxHealth} color={color} grow={1} width={0} />
      </hstack>
    );
  });
  const { health, power } = shared.watch(me, Fighter) ?? {};
  const pack = shared.watch(me, Hero)?.pack.map((item) => runes(ITEMS[item].glyph).fg(ITEMS[item].fg)) ?? [];
  return (
    <vstack {...PANEL} title={`Cave ${shared.inject(Cave).get().depth}`} width={narrow ? 15 : 24} height="fill">
      <text>{runes(`Life ${health}\nMight ${power}\nPack `).add(...pack, '\n')}</text>
      {rows}
    </vstack>
  );
}

function Talk(ctx: ViewContext) {
  const { world } = ctx;
  const open = ctx.inject(Open);
  const say = (words: string) => (words.trim() ? act(world, { kind: 'say', words }) : open.set(undefined));
  return (
    <Dialog title="Say" onClose={() => open.set(undefined)}>
      <TextInput width={32} accept={(words) => words.length <= MAX_WORDS} onSubmit={say} autofocus />
    </Dialog>
  );
}

function Pack(ctx: ViewContext) {
  const open = ctx.inject(Open);
  return (
    <Dialog title="Pack" onClose={() => open.set(undefined)}>
      <List
        items={ctx.inject(Shared).watch(ctx.inject(Me), Hero)?.pack ?? []}
        label={(item) => `${item} ${ITEMS[item].effect}`}
        onSelect={(_item, slot) => act(ctx.world, { kind: 'use', slot })}
        placeholder="Nothing"
        width={34}
        height={6}
      />
    </Dialog>
  );
}

function Messages(ctx: ViewContext) {
  const lines = ctx.inject(Shared).inject(Chat).get();
  return <LogView {...PANEL} lines={lines} height="20%" minHeight={5} focusable={false} />;
}

function Screen(ctx: ViewContext) {
  const open = ctx.inject(Open).get();
  return (
    <vstack width="fill" height="fill" fg={0xc8ccd8} bg={NIGHT}>
      <hstack width="fill" grow={1}>
        <Surroundings />
        <Party narrow={ctx.size().width < 60} />
      </hstack>
      <Messages />
      {!ctx.inject(Terminal).capabilities.touch && (
        <KeyHelp
          keys={{
            '←↑↓→': 'move',
            f: 'fight',
            x: 'explore',
            '>': 'stairs',
            i: 'pack',
            t: 'talk',
            m: 'mute',
            q: 'leave',
          }}
        />
      )}
      {open === 'talk' && <Talk />}
      {open === 'pack' && <Pack />}
    </vstack>
  );
}

export function screenFor(hero: Entity) {
  return createApp(Screen, { minSize: [40, 12] })
    .use(Controls, soundKeys())
    .insertResource(Me, hero)
    .addSystem(control);
}
