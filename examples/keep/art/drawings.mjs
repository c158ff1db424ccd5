// The pixel art. A drawing is its rows with spaces between them, a letter is an ink, and a dot is transparent.

/** The colour of each letter. */
// biome-ignore format: related inks share a line
export const INK = {
  k: 0x14121c, d: 0x3b3f52, s: 0x6d7389, S: 0x9aa1b5, L: 0xc9cfdc, w: 0xffffff,
  r: 0x96202c, R: 0xe03c3c, o: 0xf08a2c, y: 0xffe066, b: 0x4a2f1c, B: 0x8a5a30,
  n: 0x24468f, N: 0x3f78d8, c: 0x5fd0f0, C: 0xc8f6ff, p: 0x4b2378, P: 0xa55cf0,
  e: 0x15351f, f: 0x1e4d2b, g: 0x2f7038, G: 0x4c9a48, h: 0x7cc454, m: 0x8a4a22, M: 0xc0762c,
  u: 0x2c3614, U: 0x5c6e1e, _: 0x3d7a3a, i: 0x8fc46a, j: 0xc9d98a, v: 0xc9908a,
};

/** What stands on a tile. The flowers are pale, so that nobody takes them for shots. */
export const PROPS = {
  nothing: '.',
  daisies: '...... .j.... ._.... ....j. ...._. ......',
  clover: '...... ....v. ...._. .i.... ._i... ......',
  rock: '...... ..LS.. .LSSs. .SSssd Sssdd_ .____.',
  oak: '.ghhg. ghGGgf gGGggf fgggff .fbbf. ._bb_.',
  pine: '..G... ..Gg.. .GGgf. .Gggf. Ggggff ..b...',
  fir: '...g.. ..gg.. ..ggf. .gggf. .ggfff ...b..',
  elm: '..GG.. .GhGg. GGGggf .gggf. ..ff.. ..b...',
  maple: '..MM.. .MoMm. MMMmmb .mmmb. ..bb.. ..b...',
};

/** The digits are the masonry from light to dark, and a star is the trim. */
export const TOWERS = {
  bow: '..Rr.. .RRrr. RRRrrr .1223. .1kk3. .****. .1223. 112233',
  cannon: '...... ....Sd ..Ssdk .Ssdk. 1sdk.3 ****** .1223. 112233',
  frost: '..wC.. .wCCc. .wCcN. .CccN. ..cN.. .****. .1223. 112233',
  storm: '..PP.. .PwwP. .PwPp. *.pp.* .****. ..23.. .1223. 112233',
};

/** Wood, stone and marble: a tower's three levels. */
export const MASONRY = [
  { 1: 0xb98548, 2: 0x94622f, 3: 0x63401f, '*': 0x4a2f1c },
  { 1: 0xc9cfdc, 2: 0x9aa1b5, 3: 0x5d6379, '*': 0x3b3f52 },
  { 1: 0xffffff, 2: 0xe8e2d0, 3: 0xb0a48c, '*': 0xffc21e },
];

/** The two steps of each foe's walk, facing right. */
export const FOES = {
  imp: ['..... r...r rRRRr RyRyR .rRr. .k.k.', '..... r...r rRRRr RyRyR .rRr. k...k'],
  wolf: ['....d.. d..ddRd .ddddd. .k..k..', '....d.. ...ddRd dddddd. k....k.'],
  bat: ['p.P.P.p ppPPPpp .pyPyp. ...p...', '..P.P.. .pPPPp. ppyPypp p..p..p'],
  knight: ['.nn..w nLLS.w .Lkk.w NNnndb NNnn.. .k.k..', '.nn... nLLS.w .Lkk.w NNnn.w NNnndb k...k.'],
  ogre: [
    '..UUU..B .UyUyU.B .UwuwU.b uuUUUuub U.UUUuU. ..bBBb.. ..u..u.. .kk..kk.',
    '..UUU... .UyUyU.B .UwuwU.B uuUUUuub U.UUUuUb ..bBBb.. ..u.u... ..kkkk..',
  ],
  warlord: [
    '.y.yy.y. .yyyyyy. ..kkkk.w ..RkkR.w .rkkkkrw rddyyddb rrdddd.. rrkkkk.. r.k..k.. .kk..kk.',
    '.y.yy.y. .yyyyyyw ..kkkk.w ..RkkR.w .rkkkkrb rddyydd. rrdddd.. rrkkkk.. .rk.k... ..kkkk..',
  ],
};

/** What the towers fire, in their order. */
export const SHOTS = ['wb ..', 'sk kk', 'wc cN', 'wP Pw'];

/** Two tiles by two, with the mouth in the last. */
export const CAVE = `
  .....LS.....
  ....LLSs.L..
  ...LLSSsLSs.
  ..LLSSsLSSs.
  .LLSsSSSSssd
  .LSSSsSsddsd
  LSSsSSsdkkd.
  LSSSssdkkkk.
  SSsSsskkkk..
  SsSssdkkkk..
  sssdsdkkkk..
  .dddddkkkkk.`;

const WALLS = `
  ..N....NNnn....n..
  .NNn..NNNnnn..Nnn.
  NNnnnNNNNnnnnNNnnn
  .LSs..LLSSSs..LSs.
  .Lys..LySSys..Lys.
  .LSs..LSSSSs..LSs.
  .LSsL.LdLdLd.LLSs.
  .LSsSSSSSSSSSSLSs.
  .LksSRSLLLLSRSLks.
  .LSsSRLkkkkLRSLSs.
  .LSsSrLkbbkLrSLSs.
  .LSsSSLbBBbLSSLSs.
  _SssssSbBBbSssSsd_
  _dddddsbBBbsddddd_`;

/** Its flag waves. */
export const CASTLE = [
  `........bRRR...... ........bRRRr..... ........b......... ........Nn........ ${WALLS}`,
  `........bRRRr..... ........bRRr...... ........b......... ........Nn........ ${WALLS}`,
];
