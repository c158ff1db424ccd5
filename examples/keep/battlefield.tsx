// The screen of the game: the valley between two bars.
import { type Child, Inert, type NodeProps, type NodeSpec } from 'runeframe';
import { Camera, particles, sprite, tilemap } from 'runeframe/game';
import { castle } from './art.ts';
import { HelpBar, Shop, StatusBar } from './bars.tsx';
import { onFieldMouse } from './controls.ts';
import { CASTLE, cornerOf, FIELD, map } from './level.ts';
import { Preview } from './preview.tsx';

/** The camera looks at the field, and zooms in as far as all of that still shows. */
export function valley(props: NodeProps, children: Child[]): NodeSpec {
  const middle = cornerOf({ x: FIELD.x + FIELD.width / 2, y: FIELD.y + FIELD.height / 2 });
  const size = cornerOf({ x: FIELD.width, y: FIELD.height });
  const camera = Camera({ ...middle, fitWidth: size.x, fitHeight: size.y });
  return tilemap(map, { ...props, with: [camera, ...(props.with ?? [])] }, [
    sprite(castle, cornerOf(CASTLE)),
    children,
  ]);
}

export const battlefield = (
  <vstack width="fill" height="fill" fg="text" bg="background">
    <StatusBar />
    <vstack width="fill" grow={1}>
      {valley({ name: 'stage', onMouse: onFieldMouse }, [
        <vstack name="actors" x={0} y={0} width="fill" height="fill" with={[Inert]} />,
        <Preview />,
        particles(),
      ])}
    </vstack>
    <Shop />
    <HelpBar />
  </vstack>
);
