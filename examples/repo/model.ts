import { type Key, state } from 'runeframe';
import type { Entry } from './git.ts';

export const PAGES = ['Files', 'Commits', 'Activity'];

export const Page = state('Page', () => 0);
/** The name of the branch that shows, unless that is the current one. */
export const BranchName = state<string | undefined>('BranchName', () => undefined);
export const ChosenEntry = state<Entry | undefined>('ChosenEntry', () => undefined);
export const OpenFolders = state<readonly Key[]>('OpenFolders', () => []);
export const Settings = state('Settings', () => ({ wrap: true, source: false, light: false }));
/** What lies over the pages. */
export const Overlay = state<'palette' | 'branches' | undefined>('Overlay', () => undefined);
