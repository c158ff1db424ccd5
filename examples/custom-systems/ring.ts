import { defineComponent, defineLayout, f64 } from 'runeframe';

/** Children on a circle. `turn` is the index of the one at the top, and may lie between two. */
export const Ring = defineComponent('Ring', { radius: f64, turn: f64 });

export const ring = defineLayout(Ring, (box, { radius, turn }) => {
  const sizes = box.children.map((child) => box.measure(child));
  const widest = Math.max(0, ...sizes.map((size) => size.width));
  // Cells are twice as tall as they are wide, and labels need more room still.
  const across = Math.max(0, Math.min(3 * radius, (box.width - widest) / 2));
  const down = Math.max(0, Math.min(radius, (box.height - 1) / 2));
  for (const [index, child] of box.children.entries()) {
    const angle = (2 * Math.PI * (index - turn)) / box.children.length;
    const x = across * (1 + Math.sin(angle)) + (widest - (sizes[index]?.width ?? 0)) / 2;
    box.place(child, [Math.round(x), Math.round(down * (1 - Math.cos(angle)))]);
  }
  return [Math.ceil(2 * across) + widest, Math.round(2 * down) + 1];
});
