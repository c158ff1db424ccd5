// The numbers of the game. Speeds and distances are in pixels: a cell is one across and two down.

export const TOWERS = {
  bow: {
    name: 'Bow',
    cost: 40,
    damage: 5,
    reload: 0.5,
    range: 12,
    splash: 0,
    chill: 0,
    color: 0xfff2d0,
    about: 'Quick, cheap arrows',
  },
  cannon: {
    name: 'Cannon',
    cost: 70,
    damage: 13,
    reload: 1.5,
    range: 11,
    splash: 4,
    chill: 0,
    color: 0xff9030,
    about: 'Blasts crowds, but not bats',
  },
  frost: {
    name: 'Frost',
    cost: 60,
    damage: 2,
    reload: 1,
    range: 10,
    splash: 3,
    chill: 1.6,
    color: 0xa0ecff,
    about: 'Slows all that it splashes',
  },
  storm: {
    name: 'Storm',
    cost: 120,
    damage: 48,
    reload: 1.8,
    range: 19,
    splash: 0,
    chill: 0,
    color: 0xe0a8ff,
    about: 'Heavy bolts from afar',
  },
};

export const FOES = {
  imp: { health: 14, armor: 0, speed: 11, gold: 3, harm: 1, size: 4, flies: false, color: 0xe03c3c },
  wolf: { health: 12, armor: 0, speed: 20, gold: 3, harm: 1, size: 4, flies: false, color: 0x6d7389 },
  bat: { health: 12, armor: 0, speed: 9, gold: 4, harm: 1, size: 4, flies: true, color: 0xa55cf0 },
  knight: { health: 36, armor: 3, speed: 9, gold: 6, harm: 1, size: 4, flies: false, color: 0x3f78d8 },
  ogre: { health: 150, armor: 1, speed: 7, gold: 18, harm: 3, size: 6, flies: false, color: 0x7f9130 },
  warlord: { health: 1000, armor: 4, speed: 6, gold: 100, harm: 20, size: 6, flies: false, color: 0xffe066 },
};

export type TowerKind = keyof typeof TOWERS;
export type FoeKind = keyof typeof FOES;

export const SHOP = Object.keys(TOWERS) as TowerKind[];
export const MAX_LEVEL = 3;

/** Who comes in each wave, in order. */
export const WAVES: readonly Partial<Record<FoeKind, number>>[] = [
  { imp: 8 },
  { imp: 10, wolf: 4 },
  { knight: 4, imp: 10 },
  { bat: 6, wolf: 10 },
  { ogre: 2, imp: 16 },
  { knight: 10, bat: 8 },
  { imp: 20, wolf: 18 },
  { ogre: 4, knight: 10, bat: 10 },
  { knight: 14, imp: 24, wolf: 16 },
  { ogre: 5, warlord: 1, knight: 12, bat: 12, imp: 24 },
];

export const DIFFICULTIES = ['Easy', 'Normal', 'Hard'];

/** What the health of foes is multiplied by. */
export const toughness = (wave: number, difficulty: number): number => 1.17 ** (wave - 1) * (0.7 + 0.3 * difficulty);

export const damageOf = (kind: TowerKind, level: number): number =>
  Math.round(TOWERS[kind].damage * 1.8 ** (level - 1));
export const rangeOf = (kind: TowerKind, level: number): number => TOWERS[kind].range + level - 1;
/** What it costs to reach a level from the one before. */
export const priceOf = (kind: TowerKind, level: number): number => TOWERS[kind].cost * (level === MAX_LEVEL ? 2 : 1);
