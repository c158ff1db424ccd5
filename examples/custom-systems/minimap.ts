import { color, defineComponent, definePaint, f64, query, rune, str } from 'runeframe';

/** Something in orbit: `distance` is from 0 to 1, and `angle` in radians. */
export const Body = defineComponent('Body', { mark: str, color, distance: f64, angle: f64, speed: f64 });
export const Minimap = defineComponent('Minimap', { lockedOn: str });

export const BODIES = query(Body);

export const minimap = definePaint(Minimap, (pen, { lockedOn }) => {
  const cellAt = (distance: number, angle: number): [number, number] => [
    Math.round(((pen.width - 1) / 2) * (1 + distance * Math.cos(angle))),
    Math.round(((pen.height - 1) / 2) * (1 + distance * Math.sin(angle))),
  ];
  const bodies = [...pen.world.inject(BODIES)].map((entity) => pen.world.get(entity, Body));
  for (const { distance, mark } of bodies) {
    const dot = rune('·').fg(mark === lockedOn ? 0x6fd08c : 0x2c4a44);
    for (let angle = 0; angle < 2 * Math.PI; angle += 0.12 / distance) pen.write(cellAt(distance, angle), dot);
  }
  pen.write(cellAt(0, 0), '*', { fg: 0xffd75f, bold: true });
  for (const { mark, color, distance, angle } of bodies) {
    pen.write(cellAt(distance, angle), mark, { fg: color, bold: true, inverse: mark === lockedOn });
  }
});
