// What the host's world holds, and what players can ask of it.
import {
  Color,
  type Content,
  defineComponent,
  defineEvent,
  type Entity,
  i32,
  obj,
  query,
  state,
  str,
  text,
} from 'runeframe';

export const MONSTERS = [
  { name: 'bat', glyph: 'b', fg: 0xc8a8e0, health: 4, power: 1 },
  { name: 'newt', glyph: 'n', fg: 0x8fe070, health: 8, power: 2 },
  { name: 'ghoul', glyph: 'g', fg: 0xe0e0c0, health: 14, power: 4 },
  { name: 'wyrm', glyph: 'W', fg: 0xff7a6a, health: 26, power: 6 },
];

export const ITEMS = {
  potion: { glyph: '!', fg: 0xff8ad0, effect: 'heals you and those near you' },
  flare: { glyph: '*', fg: 0xffb040, effect: 'burns every monster that you see' },
  whetstone: { glyph: '/', fg: 0x90d8ff, effect: 'adds 1 to your power' },
};
export type Item = keyof typeof ITEMS;

export const HERO_COLORS = [0xffffff, 0xffd860, 0x70e0ff, 0xff9ad0, 0x9af0a0, 0xffa060, 0xb8a8ff, 0x60e0c0];

/** A place in tiles. `Position` is in cells, and follows it. */
export const Place = defineComponent('Place', { x: i32, y: i32 });
export const Fighter = defineComponent('Fighter', { name: str, health: i32, maxHealth: i32, power: i32 });
/** `owner` is the identity of whoever plays it, or a guest's name. */
export const Hero = defineComponent('Hero', { owner: str, color: i32, pack: obj<readonly Item[]>() });
/** How well a hero sees each tile. */
export const Sight = defineComponent('Sight', { light: obj<Float32Array>() });
/** On a hero whose player is here. The others wait, out of sight and out of harm's way. */
export const Played = defineComponent('Played');
export const Monster = defineComponent('Monster');
/** On a monster that someone has seen. */
export const Awake = defineComponent('Awake');
export const Loot = defineComponent('Loot', { item: obj<Item>() });

export const heroes = query(Hero);
export const party = query(Hero, Played);
export const monsters = query(Monster);
export const hunters = query(Monster, Awake);
export const loot = query(Loot);

export const Cave = state('Cave', () => ({ depth: 0, entrance: { x: 0, y: 0 } }));
export const Chat = state<readonly Content[]>('Chat', () => []);

export type Deed =
  | { kind: 'step'; across: number; down: number }
  | { kind: 'fight' | 'explore' | 'stairs' }
  | { kind: 'use'; slot: number }
  | { kind: 'say'; words: string };

/** Players' apps send it, and the host's rules read it. */
export const Did = defineEvent<Deed & { hero: Entity }>('Did');

const token = (bg: Color) => ({ width: 2, fg: 0x14121c, bg, bold: true });

export function heroNode(owner: string, name: string, color: Color) {
  const fighter = Fighter({ name, health: 30, maxHealth: 30, power: 4 });
  return text('@', { z: 2, ...token(color), with: [Place, fighter, Hero({ owner, color, pack: ['potion'] })] });
}

export function monsterNode({ name, glyph, fg, health, power }: (typeof MONSTERS)[number]) {
  return text(glyph, {
    z: 1,
    ...token(fg),
    with: [Place, Fighter({ name, health, maxHealth: health, power }), Monster],
  });
}

export function lootNode(item: Item) {
  const { glyph, fg } = ITEMS[item];
  return text(glyph, { ...token(Color.mix(fg, 0x14121c, 0.65)), fg, with: [Place, Loot({ item })] });
}
