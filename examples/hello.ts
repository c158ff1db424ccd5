// A greeting in a box, in the middle of the screen.
import { createApp, text, vstack } from 'runeframe';

const greeting = vstack({ x: 'center', y: 'center', border: 'round', padding: [1, 4], gap: 1, align: 'center' }, [
  text('Hello, terminal!', { fg: 'brightCyan', bold: true }),
  text('Press q to quit', { dim: true }),
]);

await createApp(greeting).run();
