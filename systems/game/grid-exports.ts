export { type Burst, Particles, type Varying } from '../../components/game/particles.ts';
export { PixelCanvas, type PixelCanvasProps } from '../../components/game/pixel-canvas.ts';
export { type PixelMode, Pixels, type RgbaImage } from '../../components/game/pixels.ts';
export { type DistanceMap, type DistanceMapOptions, distanceMap } from './distance-map.ts';
export { type FieldOfViewOptions, fieldOfView } from './field-of-view.ts';
export { findPath, type PathOptions } from './find-path.ts';
export type { CostGrid } from './grid-search.ts';
export { particlesPlugin } from './particles.ts';
