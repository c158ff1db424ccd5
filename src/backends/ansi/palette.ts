import { ANSI_RGB, CUBE_LEVELS } from '../../core/color.ts';

function distance(a: number, b: number): number {
  const red = (a >> 16) - (b >> 16);
  const green = ((a >> 8) & 255) - ((b >> 8) & 255);
  const blue = (a & 255) - (b & 255);
  return red * red + green * green + blue * blue;
}

function cubeLevel(channel: number): number {
  return channel < 48 ? 0 : channel < 115 ? 1 : Math.floor((channel - 35) / 40);
}

function searchCube(rgb: number): number {
  const red = cubeLevel(rgb >> 16);
  const green = cubeLevel((rgb >> 8) & 255);
  const blue = cubeLevel(rgb & 255);
  const cube = (CUBE_LEVELS[red] << 16) | (CUBE_LEVELS[green] << 8) | CUBE_LEVELS[blue];
  const mean = ((rgb >> 16) + ((rgb >> 8) & 255) + (rgb & 255)) / 3;
  const step = Math.max(0, Math.min(23, Math.round((mean - 8) / 10)));
  const gray = (8 + step * 10) * 0x010101;
  return distance(rgb, gray) < distance(rgb, cube) ? 232 + step : 16 + 36 * red + 6 * green + blue;
}

const GRAYS: readonly number[] = [0, 8, 7, 15];
const HUES: readonly number[] = [1, 2, 3, 4, 5, 6, 9, 10, 11, 12, 13, 14];

function searchTheme(rgb: number): number {
  const high = Math.max(rgb >> 16, (rgb >> 8) & 255, rgb & 255);
  const low = Math.min(rgb >> 16, (rgb >> 8) & 255, rgb & 255);
  const candidates = high - low >= 64 ? HUES : GRAYS;
  let nearest = candidates[0];
  for (const index of candidates)
    if (distance(rgb, ANSI_RGB[index]) < distance(rgb, ANSI_RGB[nearest])) nearest = index;
  return nearest;
}

/** A search that keeps its recent answers, each in one word with its colour. */
function remembering(search: (rgb: number) => number): (rgb: number) => number {
  let answers: Int32Array | undefined;
  return (rgb) => {
    answers ??= new Int32Array(4096).fill(search(0));
    const slot = Math.imul(rgb, 0x9e3779b1) >>> 20;
    if (answers[slot] >>> 8 !== rgb) answers[slot] = (rgb << 8) | search(rgb);
    return answers[slot] & 255;
  };
}

/** The nearest entry of the 256-colour palette. It avoids the first 16, which themes change. */
export const nearestOf256 = remembering(searchCube);

/** The nearest of the 16 theme colours. A clear hue stays a hue, where plain distance would turn pastels gray. */
export const nearestOf16 = remembering(searchTheme);
