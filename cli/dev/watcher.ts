import { type FSWatcher, readFileSync, unwatchFile, watch, watchFile } from 'node:fs';
import { dirname, join } from 'node:path';

/** An editor may write a file in steps, and several files at once. */
const SETTLE_MS = 2;
/** A file that is empty or gone is most likely in the middle of being saved. */
const UNFINISHED_MS = 100;
/** A watch dies with its folder, and sees nothing through a link. So each file is also looked at this often. */
const POLL_MS = 300;

function contentOf(path: string): Buffer | undefined {
  try {
    return readFileSync(path);
  } catch {
    return undefined;
  }
}

/** Tells of saved files, one batch at a time. It watches their folders, because editors save by renaming. */
export class Watcher {
  /** While it is set, any new source file counts too: it may be the one that an import is missing. */
  expectsFiles = false;
  private readonly onSave: (paths: readonly string[]) => Promise<void>;
  private readonly contents = new Map<string, Buffer | undefined>();
  private readonly folders = new Map<string, FSWatcher>();
  private readonly pollers = new Map<string, () => void>();
  private readonly touched = new Set<string>();
  private timer: NodeJS.Timeout | undefined = undefined;
  private busy = false;
  private closed = false;

  constructor(onSave: (paths: readonly string[]) => Promise<void>) {
    this.onSave = onSave;
  }

  add(path: string): void {
    if (this.closed || this.contents.has(path)) return;
    if (!this.folders.has(dirname(path))) this.watchFolder(dirname(path));
    watchFile(path, { interval: POLL_MS }, this.pollerOf(path));
    this.contents.set(path, contentOf(path));
  }

  /** Calls back for the first time, with no files. */
  start(): Promise<void> {
    return this.report([]);
  }

  close(): void {
    this.closed = true;
    clearTimeout(this.timer);
    for (const watcher of this.folders.values()) watcher.close();
    for (const [path, poller] of this.pollers) unwatchFile(path, poller);
  }

  private pollerOf(path: string): () => void {
    const poller = (): void => {
      this.watchFolder(dirname(path));
      this.touch(path);
    };
    this.pollers.set(path, poller);
    return poller;
  }

  /** Watches the folder that now has this path, if there is one. */
  private watchFolder(folder: string): void {
    const old = this.folders.get(folder);
    this.folders.delete(folder);
    try {
      const watcher = watch(folder, (_, name) => this.touch(join(folder, name ?? '')));
      this.folders.set(
        folder,
        watcher.on('error', () => this.folders.delete(folder)),
      );
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR'].includes(`${(error as NodeJS.ErrnoException).code}`)) throw error;
    } finally {
      old?.close();
    }
  }

  private touch(path: string): void {
    if (!this.contents.has(path) && !(this.expectsFiles && /\.([cm]?[jt]sx?|json)$/.test(path))) return;
    this.touched.add(path);
    this.wait(SETTLE_MS);
  }

  private wait(ms: number): void {
    clearTimeout(this.timer);
    if (!this.busy && !this.closed) this.timer = setTimeout(() => this.check(ms === UNFINISHED_MS), ms);
  }

  private check(waited: boolean): void {
    const now = [...this.touched].map((path) => ({ path, content: contentOf(path) }));
    if (!waited && now.some(({ content }) => !content?.length)) {
      this.wait(UNFINISHED_MS);
      return;
    }
    this.touched.clear();
    const saved = now.filter(({ path, content }) => {
      const before = this.contents.get(path);
      return before && content ? !before.equals(content) : before !== content;
    });
    for (const { path, content } of saved) this.contents.set(path, content);
    if (saved.length > 0) void this.report(saved.map(({ path }) => path));
  }

  private async report(paths: readonly string[]): Promise<void> {
    this.busy = true;
    await this.onSave(paths);
    this.busy = false;
    if (this.touched.size > 0) this.wait(SETTLE_MS);
  }
}
