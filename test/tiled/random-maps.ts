// Maps of Tiled with everything in them that bears on their picture.
import fc from 'fast-check';
import { rgbaPng } from '../assets/files.ts';

const number = (min, max) => fc.integer({ min, max });
const rarely = (arbitrary, usual) => fc.oneof({ weight: 2, arbitrary: fc.constant(usual) }, { weight: 1, arbitrary });
const list = (arbitrary, length) => fc.array(arbitrary, { minLength: length, maxLength: length });
const shift = rarely(fc.tuple(number(-7, 7), number(-7, 7)), [0, 0]);

const [WIDTH, HEIGHT, TILES] = [6, 5, 4];

const picture = fc.record({ seed: number(1, 1e6), alphas: fc.constantFrom([255], [0, 255], [0, 255, 100, 160, 17]) });
const tileSet = fc.record({
  picture,
  size: rarely(fc.tuple(number(1, 9), number(1, 9)), undefined),
  offset: shift,
  isCollection: fc.boolean(),
  frames: rarely(fc.array(fc.tuple(number(0, TILES - 2), fc.constantFrom(100, 200, 300)), { maxLength: 3 }), []),
});
const style = {
  offset: shift,
  opacity: rarely(fc.constantFrom(0.25, 0.5, 0.9), 1),
  tint: rarely(fc.constantFrom('#ff8040', '#20c0ff', '#80ffc060'), undefined),
  visible: rarely(fc.boolean(), true),
};
const tiles = list(fc.tuple(number(-3, 2 * TILES), rarely(number(0, 7), 0)), WIDTH * HEIGHT);
const layer = fc.oneof(
  { weight: 4, arbitrary: fc.record({ ...style, tiles }) },
  { weight: 1, arbitrary: fc.record({ ...style, picture, repeat: fc.tuple(fc.boolean(), fc.boolean()) }) },
);

export const maps = fc.record({
  grid: fc.tuple(number(2, 6), fc.constantFrom(2, 4, 6)),
  order: fc.constantFrom('right-down', 'right-up', 'left-down', 'left-up'),
  sets: list(tileSet, 2),
  layers: fc.array(fc.oneof(layer, layer, fc.record({ ...style, layers: list(layer, 2) })), {
    minLength: 1,
    maxLength: 3,
  }),
  milliseconds: fc.constantFrom(0, 150, 450),
});

/** Each tile's first pixel is clear: Tiled 1.8 darkens a picture without alpha where a tint should fade it. */
function noise({ seed, alphas }, width, height, { first = 0, tile = [width, height] } = {}) {
  let state = seed;
  const next = () => {
    state = (state * 48271) % 0x7fffffff;
    return state >> 8;
  };
  const alpha = (at) => (at % tile[0] || Math.floor(at / width) % tile[1] ? alphas[next() % alphas.length] : first);
  const pixel = (_, at) => [next() & 255, next() & 255, next() & 255, alpha(at)];
  return rgbaPng(width, Array.from({ length: width * height }, pixel));
}

/** The files of a map, the map first. Its lowest layer is opaque, and shows where the map lies in a larger picture. */
export function filesOf({ grid, order, sets, layers }) {
  const files = { 'map.tmx': '' };
  const image = (bytes) => {
    const name = `${Object.keys(files).length}.png`;
    files[name] = bytes;
    return `<image source="${name}"/>`;
  };
  const setOf = ({ picture, size: [width, height] = grid, offset, isCollection, frames }, index) => {
    const animation = frames.map(([id, duration]) => `<frame tileid="${id}" duration="${duration}"/>`).join('');
    const tile = (id) =>
      `<tile id="${id}">${isCollection ? image(noise({ ...picture, seed: picture.seed + id }, id === TILES - 1 ? width + 1 : width, height)) : ''}` +
      `${id === 0 && animation ? `<animation>${animation}</animation>` : ''}</tile>`;
    return `<tileset firstgid="${1 + TILES * index}" name="set${index}" tilewidth="${width}" tileheight="${height}">
      <tileoffset x="${offset[0]}" y="${offset[1]}"/>${isCollection ? '' : image(noise(picture, 2 * width, 2 * height, { tile: [width, height] }))}
      ${[0, 1, 2, 3].map(tile).join('')}</tileset>`;
  };
  const layerOf = ({ offset, opacity, tint, visible, tiles, picture, repeat, layers }) => {
    const shared = `offsetx="${offset[0]}" offsety="${offset[1]}" opacity="${opacity}" visible="${+visible}" ${tint ? `tintcolor="${tint}"` : ''}`;
    if (layers) return `<group ${shared}>${layers.map(layerOf).join('')}</group>`;
    if (picture)
      return `<imagelayer ${shared} repeatx="${+repeat[0]}" repeaty="${+repeat[1]}">${image(noise(picture, 3, 4))}</imagelayer>`;
    const gids = tiles.map(([id, flip]) => (id > 0 ? id + flip * 2 ** 29 : 0));
    return `<layer ${shared} width="${WIDTH}" height="${HEIGHT}"><data encoding="csv">${gids}</data></layer>`;
  };
  files['map.tmx'] = `<map orientation="orthogonal" renderorder="${order}" width="${WIDTH}" height="${HEIGHT}"
    tilewidth="${grid[0]}" tileheight="${grid[1]}">${sets.map(setOf).join('')}
    <imagelayer name="ground">${image(noise({ seed: 1, alphas: [255] }, WIDTH * grid[0], HEIGHT * grid[1], { first: 255 }))}</imagelayer>
    ${layers.map(layerOf).join('\n')}</map>`;
  return files;
}

/** The offset of every layer, with those of its groups. */
export const offsetsOf = (layers, [x, y] = [0, 0]) =>
  layers.flatMap(({ offset, layers }) => {
    const sum = [x + offset[0], y + offset[1]];
    return layers ? offsetsOf(layers, sum) : [sum];
  });

/** The same map with no pixel blended or tinted. */
export const crisp = (part) => ({
  ...part,
  opacity: 1,
  tint: undefined,
  picture: part.picture && { ...part.picture, alphas: part.picture.alphas.slice(0, 2) },
  sets: part.sets?.map(crisp),
  layers: part.layers?.map(crisp),
});
