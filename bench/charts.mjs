// The SVG chart that the grid benchmark writes.
const label = (x, y, text, more = '') => `<text x="${x}" y="${y}"${more}>${text}</text>`;
const END = ' text-anchor="end"';
const MIDDLE = ' text-anchor="middle"';

function svg(width, height, title, parts) {
  return [
    `<svg xmlns="http://www.w3.org/2000/svg" width="${width}" height="${height}" font-family="sans-serif" font-size="12" fill="#20242e">`,
    `<title>${title}</title><rect width="100%" height="100%" fill="#fff"/>`,
    label(12, 22, title, ' font-size="14"'),
    ...parts,
    '</svg>\n',
  ].join('\n');
}

/** A grid of cells, darker for higher values. `values[row][column]` lies at `steps[column]`, `steps[row]`. */
export function heatMap(title, xName, yName, steps, values) {
  const most = Math.max(...values.flat());
  const bottom = 40 + 28 * steps.length;
  const parts = [
    label(80 + 24 * steps.length, bottom + 38, xName, MIDDLE),
    label(-bottom / 2, 20, yName, `${MIDDLE} transform="rotate(-90)"`),
  ];
  for (const [row, step] of steps.entries()) {
    const y = bottom - 28 * (row + 1);
    parts.push(label(72, y + 18, step, END), label(104 + 48 * row, bottom + 16, step, MIDDLE));
    for (const [column, value] of values[row].entries()) {
      const share = value / most;
      parts.push(
        `<rect x="${80 + 48 * column}" y="${y}" width="47" height="27" fill="#005fd7" fill-opacity="${(0.05 + 0.95 * share).toFixed(2)}"/>`,
        label(104 + 48 * column, y + 18, value.toFixed(1), `${MIDDLE}${share > 0.55 ? ' fill="#fff"' : ''}`),
      );
    }
  }
  return svg(100 + 48 * steps.length, bottom + 52, title, parts);
}
