export { toAsciicast } from './systems/devtools/export/asciicast.ts';
export { type SvgOptions, toSvg } from './systems/devtools/export/svg.ts';
export { devtools } from './systems/devtools/overlay.ts';
export { type ProfileOptions, profile } from './systems/devtools/profile/profile.ts';
export { record } from './systems/devtools/recording/record.ts';
