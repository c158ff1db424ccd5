/** For each page: what it opens with, then keys and what they lead to. */
export const PLAYS = {
  keep: [/New game/, ['Enter', /Build Bow/], ['Enter', /● 90/], ['n', /[1-9] slain/]],
  breakout: [/Play/, ['Space', /Lives/], ['Space', /Score [1-9]/]],
  platformer: [/Play/, ['Enter', /Coins/], ['p', /Resume/]],
  dungeon: [/Descend/, ['Enter', /Floor 1/], ['x', /Turn +[1-9]/]],
  swarm: [/Launch/, ['Enter', /Score [1-9]/]],
  gallery: [/Password/, ['Tab Tab Z o e', /Zoe/]],
  'custom-systems': [/Too hot/, ['ArrowRight', /^(?!.*Too hot).*Destination/s]],
};
