import { Color, defineComponent, defineEffect, f64, Time } from 'runeframe';

/** Darkens every other row, and sweeps a bright one down the screen at `speed` rows a second. */
export const ScanLines = defineComponent('ScanLines', { depth: f64, speed: f64 });

export const scanLines = defineEffect(ScanLines, ({ width, height, fg, bg }, { depth, speed }, _entity, { world }) => {
  const beam = Math.floor(world.inject(Time).elapsed * speed) % (height + 8);
  for (let y = 0; y < height; y++) {
    if (y !== beam && y % 2 === 0) continue;
    const [towards, amount] = y === beam ? [0xa0ffd0, 0.12] : [0x000000, depth];
    for (let cell = y * width; cell < (y + 1) * width; cell++) {
      fg[cell] = Color.mix(Color.toRgb(fg[cell] ?? 0, 0xe5e5e5), towards, amount);
      bg[cell] = Color.mix(bg[cell] ?? 0, towards, amount);
    }
  }
});
