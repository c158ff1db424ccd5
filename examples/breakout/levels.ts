/** Twelve bricks a row. A `#` breaks at once, and an `=` takes two hits. */
export const LEVELS: readonly (readonly string[])[] = [
  ['############', '############', '############', '############'],
  ['    ====    ', '  ########  ', '############', '  ########  ', '    ####    '],
  ['## ## ## ## ', ' == == == ==', '## ## ## ## ', ' ## ## ## ##', '## ## ## ## '],
  ['  #      #  ', '   ######   ', ' ##==##==## ', '############', '# #      # #'],
  ['============', '=##########=', '=##======##=', '=##########=', '====    ===='],
];

export const COLUMNS = 12;

export const ROW_COLORS: readonly number[] = [0xff5f87, 0xffaf5f, 0xffe75f, 0x5fd787, 0x5fafff];
