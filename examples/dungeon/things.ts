// What the dungeon holds, as components and state.
import { bool, Color, type Content, defineComponent, i32, obj, query, state, str, text } from 'runeframe';
import { CameraTarget } from 'runeframe/game';
import { emptyFloor, type Floor } from './level.ts';

export const FLOORS = 3;

/** Each floor has one more kind than the one above. */
export const MONSTERS = [
  { name: 'rat', glyph: 'r', fg: 0xd8b090, health: 4, power: 2 },
  { name: 'goblin', glyph: 'g', fg: 0x8fe070, health: 7, power: 3 },
  { name: 'skeleton', glyph: 's', fg: 0xf0f0f0, health: 11, power: 5 },
  { name: 'troll', glyph: 'T', fg: 0xff7a6a, health: 18, power: 7 },
];

export const ITEMS = {
  potion: { glyph: '!', fg: 0xff8ad0, effect: 'heals 15' },
  scroll: { glyph: '?', fg: 0xffb040, effect: 'burns every monster in sight' },
  whetstone: { glyph: '/', fg: 0x90d8ff, effect: 'adds 1 to your power' },
  amulet: { glyph: '♦', fg: 0xffe040, effect: 'is what you came for' },
};
export type Item = keyof typeof ITEMS;

/** A place in tiles. `Position` is in cells, and follows it. */
export const Place = defineComponent('Place', { x: i32, y: i32 });
export const Fighter = defineComponent('Fighter', { name: str, health: i32, maxHealth: i32, power: i32 });
export const Monster = defineComponent('Monster', { awake: bool });
export const Loot = defineComponent('Loot', { item: obj<Item>() });

export const heroes = query(Fighter, CameraTarget);
export const monsters = query(Monster);
export const loot = query(Loot);
export const placed = query(Place);

interface Run {
  floor: Floor;
  depth: number;
  turns: number;
  pack: Item[];
  log: Content[];
  outcome?: 'won' | 'lost';
}

export const Run = state<Run>('Run', () => ({ floor: emptyFloor(), depth: 0, turns: 0, pack: ['potion'], log: [] }));

/** A letter does not grow with the camera's zoom, so it stands on a colour that fills its tile. */
const token = (bg: Color) => ({ width: 2, fg: 0x14121c, bg, bold: true });

export function heroNode() {
  const fighter = Fighter({ name: 'you', health: 30, maxHealth: 30, power: 5 });
  return text('@', { z: 2, ...token(0xffffff), with: [Place, fighter, CameraTarget] });
}

export function monsterNode({ name, glyph, fg, health, power }: (typeof MONSTERS)[number]) {
  const fighter = Fighter({ name, health, maxHealth: health, power });
  return text(glyph, { z: 1, ...token(fg), with: [fighter, Monster] });
}

export function lootNode(item: Item) {
  const { glyph, fg } = ITEMS[item];
  return text(glyph, { ...token(Color.mix(fg, 0x14121c, 0.65)), fg, with: [Loot({ item })] });
}
