// What lies behind the levels and the title.
import { Color } from 'runeframe';
import { Parallax, type SpriteArt, sprite } from 'runeframe/game';
import * as art from './art.ts';

const BANDS = Array.from({ length: 12 }, (_, band) => Color.mix(0x3f7fd9, 0xb5e2fa, band / 11));

export function Sky() {
  return (
    <vstack width="fill" height="fill">
      {BANDS.map((bg) => (
        <rect width="fill" grow={1} bg={bg} />
      ))}
    </vstack>
  );
}

const clouds = () =>
  Array.from({ length: 16 }, (_, n) => sprite(art.cloud, { x: 6 + n * 27, y: 4 + ((n * 0.618) % 1) * 10 }));

/** The layers around a level whose ground ends at some row. The further away one is, the more slowly it slides. */
export function scenery(bottom: number) {
  const range = (look: SpriteArt, x: number) => sprite(look, { with: [Parallax({ x, top: bottom - look.height })] });
  return [
    <vstack width={art.hills.width} height={bottom} with={[Parallax({ x: 0.1, y: 0.25 })]}>
      {clouds()}
    </vstack>,
    range(art.mountains, 0.2),
    range(art.hills, 0.45),
    // A narrow, tall screen has room below the level.
    <rect width="fill" height="fill" bg={0x70462a} with={[Parallax({ x: 0, top: bottom })]} />,
  ];
}

export function Backdrop() {
  return (
    <vstack>
      <Sky />
      {clouds()}
      {[art.mountains, art.hills].map((look) => sprite(look, { x: 0, y: 'end' }))}
    </vstack>
  );
}
