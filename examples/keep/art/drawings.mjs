// The pixel art. A drawing is its rows with spaces between them, a letter is an ink, and a dot is transparent.

// biome-ignore format: related inks share a line
export const INK = {
  k: 0x14121c, d: 0x3b3f52, s: 0x6d7389, S: 0x9aa1b5, L: 0xc9cfdc, w: 0xffffff,
  r: 0x96202c, R: 0xe03c3c, o: 0xf08a2c, y: 0xffe066, b: 0x4a2f1c, B: 0x8a5a30,
  n: 0x24468f, N: 0x3f78d8, c: 0x5fd0f0, C: 0xc8f6ff, p: 0x4b2378, P: 0xa55cf0,
  e: 0x15351f, f: 0x1e4d2b, g: 0x2f7038, G: 0x4c9a48, h: 0x7cc454, m: 0x8a4a22, M: 0xc0762c,
  u: 0x4d5a1e, U: 0x7f9130, _: 0x356b34,
};

export const PROPS = {
  nothing: '.',
  daisies: '...... .w.... ...... ....y. ..w... ......',
  poppies: '...... ....R. ...... .o.... ...R.. ......',
  cave: 'sSSs.. Sddds. dkkkd. kkkk.. kkkk.. dkkds.',
  rock: '...... ..LS.. .LSSs. .SSssd Sssdd_ .____.',
  oak: '.ghhg. ghGGgf gGGggf fgggff .fbbf. ._bb_.',
  pine: '..Gf.. .Ggff. .ggfe. Gggffe gfffee .ebbe.',
  fir: '..g... .ggf.. .gfe.. ggffe. gffee. .ebe..',
  elm: '.gGGg. gGGggf gGggff fggffe .feee. .ebbe.',
  maple: '.mMMm. mMoMmm mMMmmb bmmmbb .bbbe. .ebbe.',
};

/** A star is the trim, whose colour shows the tower's level. */
export const TOWERS = {
  bow: '..RR.. .RRrr. RRRrrr .LkSs. .****. _LSSs_',
  cannon: '....dk .dddk. dSdk.. dddkk. ****** LSSSsd',
  frost: '..wC.. .wCcc. .CccN. ..cN.. .****. _LSSs_',
  storm: '.PwP.. .PPPp. ..pp.. ..Ls.. .****. _dddk_',
};

export const FOES = {
  imp: ['r..r RyRy .RR. r..r', 'r..r RyRy .RR. .rr.'],
  wolf: ['..d. dddy dddd k..k', 'd.d. .ddy dddd .kk.'],
  bat: ['p..p pPPp .yy. ....', '.... .PP. pyyp p..p'],
  knight: ['.LL. .Lkw NNnw n..n', '.LLw .Lkw NNn. .nn.'],
  ogre: ['.UUU.b .UyUyb uUUUuB UuuuU. .BBB.. .u.u..', '.UUU.. .UyUyb uUUUub UuuuUB .BBB.. u...u.'],
  warlord: ['y.yy.y .yyyy. rkRkRw rkkkkw rrddk. .k..k.', 'y.yy.y .yyyyw rkRkRw rkkkk. rrddk. ..kk..'],
};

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

export const CASTLE = [
  `........bRRR...... ........bRRRr..... ........b......... ........Nn........ ${WALLS}`,
  `........bRRRr..... ........bRRr...... ........b......... ........Nn........ ${WALLS}`,
];
