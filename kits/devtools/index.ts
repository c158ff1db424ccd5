export { toAsciicast } from './export/asciicast.ts';
export { type SvgOptions, toSvg } from './export/svg.ts';
/** @internal What `app.run` calls when a `RUNEFRAME_` variable is set. */
export { runWithTools } from './launch.ts';
export { devtools } from './overlay.ts';
export { type CompareOptions, compareTraces, type Slowdown, type TraceComparison } from './profile/compare.ts';
export { type ProfileOptions, profile } from './profile/profile.ts';
export { type RecordOptions, record } from './recording/record.ts';
