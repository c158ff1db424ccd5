import type { TileMap, TileSet } from 'runeframe/game';
import { keyOf, urlOf } from '../../file-table.ts';
import type { Host } from '../program.ts';
import type { LiveScenes, Visit } from './live-scenes.ts';
import type { Setup } from './setup.ts';
import { printOf } from './snapshot.ts';
import { type ByName, stable } from './stable.ts';

type Path = string | URL;
type LoadTileMap = (file: Path | readonly Path[], tiles: TileSet) => TileMap;

interface LoadedMap {
  readonly keys: readonly string[];
  readonly map: TileMap;
  readonly tiles: TileSet;
  readonly load: () => TileMap;
  /** The map as its files had it. The game may have changed the other. */
  unplayed: TileMap;
}

/** Who loaded a file, if not the setup: a scene's `enter`, or any other code. */
type Reader = Visit | 'game';

/** Writes the tiles that were edited into the map that the game has, unless that cannot show all of the edit. */
function patch(loaded: LoadedMap): boolean {
  const { map, unplayed, tiles, keys } = loaded;
  const next = loaded.load();
  if (next.width !== unplayed.width || next.height !== unplayed.height) return false;
  // A tile with no look marks where the game put something. The commonest tile is the floor, though.
  const isMarker = (tile: string): boolean =>
    tile !== ' ' && tiles[tile]?.look === undefined && 4 * next.find(tile).length < next.width * next.height;
  const edits: Parameters<TileMap['set']>[] = [];
  const involved = new Set<string>();
  for (let layer = 0; layer < keys.length; layer++) {
    for (let y = 0; y < next.height; y++) {
      for (let x = 0; x < next.width; x++) {
        const before = unplayed.get(x, y, layer) as string;
        const after = next.get(x, y, layer) as string;
        if (before === after) continue;
        involved.add(before).add(after);
        edits.push([x, y, after, layer]);
      }
    }
  }
  if ([...involved].some(isMarker)) return false;
  for (const edit of edits) map.set(...edit);
  loaded.unplayed = next;
  return true;
}

/** Knows what read each file, and so what an edit of one calls for. */
export class LoadedFiles {
  private readonly host: Host;
  private readonly setup: Setup;
  private readonly scenes: LiveScenes;
  private readonly readers = new Map<string, Set<Reader>>();
  private readonly setupMaps: ByName<LoadedMap>;
  private gameMaps: { readonly loaded: LoadedMap; readonly reader: Reader }[] = [];
  private readingMap = false;

  constructor(host: Host, setup: Setup, scenes: LiveScenes) {
    this.host = host;
    this.setup = setup;
    this.scenes = scenes;
    this.setupMaps = setup.table();
  }

  /** The program reads a file. What the setup reads needs no note: it runs again on every save. */
  note(path: Path): void {
    const url = urlOf(path, this.host.workingFolder);
    this.host.watch(url);
    if (this.setup.open || this.readingMap) return;
    const readers = [...(this.readers.get(keyOf(url)) ?? [])].filter(isPresent);
    this.readers.set(keyOf(url), new Set([...readers, this.scenes.entering ?? 'game']));
  }

  /** Stands in for `loadTileMap`. */
  tileMap(real: LoadTileMap, file: Path | readonly Path[], tiles: TileSet): TileMap {
    const load = (): TileMap => {
      this.readingMap = true;
      try {
        return real(file, tiles);
      } finally {
        this.readingMap = false;
      }
    };
    const keys = [file].flat().map((path) => keyOf(urlOf(path, this.host.workingFolder)));
    const create = (): LoadedMap => ({ keys, map: stable(load()), tiles, load, unplayed: load() });
    if (this.setup.open) {
      return this.setupMaps.take(printOf([keys, tiles]), (old) => {
        if (old && patch(old)) return old;
        if (old) this.setup.restart(`the size or the markers of ${nameOf(keys[0])} changed`);
        return create();
      }).map;
    }
    const loaded = create();
    const superseded = (other: LoadedMap): boolean => other.keys.join() === keys.join();
    this.gameMaps = this.gameMaps.filter((each) => isPresent(each.reader) && !superseded(each.loaded));
    this.gameMaps.push({ loaded, reader: this.scenes.entering ?? 'game' });
    return loaded.map;
  }

  /** Acts on the files that were saved, by their keys. */
  commit(saved: ReadonlySet<string>): void {
    this.setupMaps.drop();
    for (const key of saved) {
      const maps = this.gameMaps.filter(({ loaded, reader }) => isPresent(reader) && loaded.keys.includes(key));
      const unpatched = maps.filter(({ loaded }) => !patch(loaded)).map(({ reader }) => reader);
      for (const reader of [...unpatched, ...(this.readers.get(key) ?? [])]) {
        if (reader === 'game') this.setup.restart(`${nameOf(key)} changed, which the running game had loaded`);
        else reader.outdated = `${nameOf(key)} changed`;
      }
    }
  }
}

function isPresent(reader: Reader): boolean {
  return reader === 'game' || reader.root.entity !== undefined;
}

function nameOf(key: string): string {
  return key.slice(key.lastIndexOf('/') + 1);
}
