// The examples that `npm run site` shows, in order. One that has a picture in docs/images/ gets it on its card.
export const PAGES = [
  {
    name: 'keep',
    title: 'Keep',
    how: 'Enter starts. Click or press Enter to build, 1 to 4 pick a tower, N sends a wave.',
  },
  { name: 'breakout', title: 'Breakout', how: 'Space serves. ← and → or the mouse move the paddle. P pauses.' },
  { name: 'platformer', title: 'Coin Hop', how: 'Enter starts. ← and → run, Space jumps. P pauses.' },
  { name: 'dungeon', title: 'Dungeon', how: 'Enter starts. Arrows move and attack, X explores, ? lists all keys.' },
  { name: 'swarm', title: 'Swarm', how: 'Enter starts. ← and → steer, and Space fires a nova when it is charged.' },
  { name: 'gallery', title: 'Widgets', how: 'Click, or move with Tab and the arrows and choose with Enter.' },
  { name: 'custom-systems', title: 'Custom systems', how: '← and → turn the ring menu. S switches the scan lines.' },
];
