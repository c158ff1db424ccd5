// A row of Hebrew on green, and beneath it each of its cells alone on a row, where no terminal has anything to reorder.
import { createApp, text, vstack } from 'runeframe';

const [A, B, G, D, H] = [...'אבגדה'];
const wanted = ['!', H, D, ' ', G, B, A];
await createApp(
  vstack({ width: 7, height: 8, bg: 0x00ff00, fg: 0 }, [
    text(`${A}${B}${G} ${D}${H}!`),
    wanted.map((cell, x) => text(cell, { x, y: x + 1 })),
  ]),
).run();
