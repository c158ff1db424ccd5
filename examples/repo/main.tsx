// Browses the git repository that it is started in: files, commits, diffs and activity. It only reads.
import { createApp } from 'runeframe';
import { Screen } from './screen.tsx';

await createApp(Screen).run();
