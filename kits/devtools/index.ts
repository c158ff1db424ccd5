export { toAsciicast } from './export/asciicast.ts';
export { type SvgOptions, toSvg } from './export/svg.ts';
export { runWithTools } from './launch.ts';
export { devtools } from './overlay.ts';
export { type ProfileOptions, profile } from './profile/profile.ts';
export { record } from './recording/record.ts';
