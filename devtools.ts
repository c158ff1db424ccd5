export { type SvgOptions, toSvg } from './systems/devtools/export/svg.ts';
