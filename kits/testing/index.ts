export type { RecordedOptions } from '../devtools/recording/format.ts';
export { type AppFactory, type ReplayOptions, type ReplayResult, replay } from '../devtools/recording/replay.ts';
export type { Work } from './budget.ts';
export { type AppDriver, drive, type JoinOptions } from './driver.ts';
export type { RoleQuery } from './roles.ts';
