// A custom component and the system that moves it: balls that bounce off the screen's edges.
import { Color, createApp, defineComponent, defineSystem, f32, Position, query, Terminal, Time, text } from 'runeframe';

const Velocity = defineComponent('Velocity', { x: f32, y: f32 });

const bounce = defineSystem({
  name: 'bounce',
  phase: 'fixed',
  inject: { time: Time, screen: Terminal, pos: Position, vel: Velocity, balls: query(Position, Velocity) },
  run({ time, screen, pos, vel, balls }) {
    for (const ball of balls) {
      for (const axis of ['x', 'y'] as const) {
        const edge = (axis === 'x' ? screen.width : screen.height) - 0.5;
        const next = pos[axis][ball] + vel[axis][ball] * time.delta;
        if (next < 0 || next > edge) vel[axis][ball] *= -1;
        pos[axis][ball] = Math.max(0, Math.min(edge, next));
      }
    }
  },
});

const app = createApp(text('Press q to quit', { x: 'center', y: 'end', dim: true })).addSystem(bounce);

for (let index = 0; index < 8; index++) {
  const velocity = Velocity({ x: 30 - 3 * index, y: 4 + index });
  app.world.spawn(text('●', { x: 4 * index, y: index, fg: Color.hsl(45 * index, 0.9, 0.6), with: [velocity] }));
}

await app.run();
