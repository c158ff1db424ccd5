export { type AppDriver, drive } from './testing/driver.ts';
