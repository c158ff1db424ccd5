import { type FSWatcher, readFileSync, watch } from 'node:fs';
import { dirname, join } from 'node:path';

/** An editor may write a file in steps, and several files at once. */
const SETTLE_MS = 2;
/** A file that is empty or gone is most likely in the middle of being saved. */
const UNFINISHED_MS = 100;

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
  private readonly touched = new Set<string>();
  private timer: NodeJS.Timeout | undefined = undefined;
  private busy = false;
  private closed = false;

  constructor(onSave: (paths: readonly string[]) => Promise<void>) {
    this.onSave = onSave;
  }

  add(path: string): void {
    if (this.closed || this.contents.has(path)) return;
    const folder = dirname(path);
    try {
      if (!this.folders.has(folder)) {
        const watcher = watch(folder, (_, name) => this.touch(join(folder, name ?? '')));
        this.folders.set(
          folder,
          watcher.on('error', () => this.folders.delete(folder)),
        );
      }
    } catch (error) {
      if (!['ENOENT', 'ENOTDIR'].includes(`${(error as NodeJS.ErrnoException).code}`)) throw error;
      return;
    }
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
