export { type BrowserOptions, browser } from './src/backends/web/browser.ts';
