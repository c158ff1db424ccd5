import { state } from 'runeframe';
import type { TileId } from './tile-kinds.ts';
import type { TileMap } from './tile-map.ts';
import { TileWindow } from './tile-window.ts';

/** For whom a world is being painted: its own screen, or a viewport. Each looks at another part of a map. */
export const Viewer = state<{ current: object }>('game:Viewer', () => ({ current: {} }));

/** The windows on one map, one for each viewer, and the clock of its tiles. */
export class MapWindows {
  private readonly map: TileMap<TileId>;
  private readonly onEdit: () => void;
  private readonly windows = new WeakMap<object, TileWindow>();
  /** Those that hold an animated tile. At each edit all viewers paint again, so one who has gone drops out. */
  private readonly playing = new Set<TileWindow>();
  private edits = 0;
  private seconds = 0;

  constructor(map: TileMap<TileId>, onEdit: () => void) {
    this.map = map;
    this.onEdit = () => {
      this.edits++;
      this.playing.clear();
      onEdit();
    };
  }

  get plays(): boolean {
    return this.playing.size > 0;
  }

  advance(seconds: number): void {
    this.seconds += seconds;
    for (const window of this.playing) if (window.isOutdated(this.seconds)) this.onEdit();
  }

  /** A viewer's window, holding these cells of the map. */
  cover(viewer: object, cells: Parameters<TileWindow['cover']>[0]): TileWindow {
    const window = this.windows.get(viewer) ?? new TileWindow(this.map);
    if (!window.cover(cells, this.edits, this.seconds)) return window;
    this.windows.set(viewer, window);
    this.map.watchers.add(this.onEdit);
    if (window.plays) this.playing.add(window);
    else this.playing.delete(window);
    return window;
  }

  close(): void {
    this.map.watchers.delete(this.onEdit);
  }
}
