// The numbers of the game. Speeds and distances are in pixels: a cell is one across and two down.

/** What can be built. `reload` and `chill` are seconds, and `splash` is the radius of a hit. */
// biome-ignore format: a table
export const TOWERS = {
  bow:    { name: 'Bow',    cost: 40,  damage: 5,  reload: 0.5, range: 12, splash: 0, chill: 0,   color: 0xfff2d0, about: 'Quick, cheap arrows' },
  cannon: { name: 'Cannon', cost: 70,  damage: 16, reload: 1.5, range: 11, splash: 5, chill: 0,   color: 0xff7020, about: 'Blasts crowds, but not bats' },
  frost:  { name: 'Frost',  cost: 60,  damage: 2,  reload: 1,   range: 10, splash: 4, chill: 1.6, color: 0x70d8ff, about: 'Slows all that it splashes' },
  storm:  { name: 'Storm',  cost: 120, damage: 34, reload: 1.8, range: 18, splash: 0, chill: 0,   color: 0xa55cf0, about: 'A bolt through all in its line' },
};

/** Who comes. `armor` is taken off each hit, and `harm` off the castle's lives. */
// biome-ignore format: a table
export const FOES = {
  imp:     { health: 14,  armor: 0, speed: 12, gold: 3,   harm: 1,  flies: false, color: 0xe03c3c, about: 'Weak, but many' },
  wolf:    { health: 12,  armor: 0, speed: 20, gold: 3,   harm: 1,  flies: false, color: 0x6d7389, about: 'Fast' },
  bat:     { health: 12,  armor: 0, speed: 9,  gold: 4,   harm: 1,  flies: true,  color: 0xa55cf0, about: 'Flies straight at the door' },
  knight:  { health: 36,  armor: 3, speed: 10, gold: 6,   harm: 1,  flies: false, color: 0x3f78d8, about: 'Armour blunts small hits' },
  ogre:    { health: 150, armor: 1, speed: 8,  gold: 18,  harm: 3,  flies: false, color: 0x7f9130, about: 'Tough, and takes 3 lives' },
  warlord: { health: 550, armor: 3, speed: 6,  gold: 100, harm: 20, flies: false, color: 0xffe066, about: 'Must not reach the door' },
};

/** A key of `TOWERS`. */
export type TowerKind = keyof typeof TOWERS;
/** A key of `FOES`. */
export type FoeKind = keyof typeof FOES;

/** The towers, in the order of the shop and of their sheet. */
export const SHOP = Object.keys(TOWERS) as TowerKind[];
/** A tower starts at level 1. */
export const MAX_LEVEL = 3;

const ARMIES: readonly Partial<Record<FoeKind, number>>[] = [
  { imp: 8 },
  { wolf: 4, imp: 10 },
  { imp: 10, knight: 4 },
  { wolf: 10, bat: 6 },
  { imp: 16, ogre: 2 },
  { knight: 10, bat: 8 },
  { wolf: 18, imp: 20 },
  { knight: 10, ogre: 4, bat: 10 },
  { wolf: 16, imp: 24, knight: 14 },
  { bat: 12, ogre: 3, warlord: 1, knight: 8, imp: 16, wolf: 12 },
];

/** Who comes in each wave and how many, in order. */
export const WAVES = ARMIES.map((army) => Object.entries(army) as [FoeKind, number][]);

/** A difficulty is an index into these. */
export const DIFFICULTIES = ['Easy', 'Normal', 'Hard'];

/** What the health of foes is multiplied by. */
export const toughness = (wave: number, difficulty: number): number => 1.17 ** (wave - 1) * (0.7 + 0.3 * difficulty);

/** What one hit takes, before armour. */
export const damageOf = (kind: TowerKind, level: number): number =>
  Math.round(TOWERS[kind].damage * 1.8 ** (level - 1));
/** How far a tower reaches from the middle of its tile. */
export const rangeOf = (kind: TowerKind, level: number): number => TOWERS[kind].range + level - 1;
/** What it costs to reach a level from the one before. */
export const priceOf = (kind: TowerKind, level: number): number => TOWERS[kind].cost * (level === MAX_LEVEL ? 2 : 1);
/** What a tower sells for. */
export const refundOf = (paid: number): number => Math.floor(paid * 0.7);
