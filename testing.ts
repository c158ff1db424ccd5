export type { RecordedOptions } from './systems/devtools/recording/format.ts';
export { type AppFactory, type ReplayOptions, type ReplayResult, replay } from './systems/devtools/recording/replay.ts';
export type { Work } from './testing/budget.ts';
export { type AppDriver, drive } from './testing/driver.ts';
