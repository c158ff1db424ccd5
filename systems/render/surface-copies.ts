import { Surface } from '../../src/core/surface.ts';

/** What a surface showed at one moment. All who drew it then share it. */
export interface Copy {
  readonly source: Surface;
  readonly surface: Surface;
  revision: number;
  users: number;
}

interface Watch<User> {
  readonly watcher: () => void;
  readonly users: Set<User>;
}

/** Copies of the surfaces that painters drew, so that one may use a surface as scratch, and draw it several times. */
export class SurfaceCopies<User> {
  private readonly latest = new WeakMap<Surface, Copy>();
  private readonly watches = new Map<Surface, Watch<User>>();
  private readonly onDraw: (users: ReadonlySet<User>) => void;

  /** `onDraw` is told who has drawn a surface that has just been drawn on. */
  constructor(onDraw: (users: ReadonlySet<User>) => void) {
    this.onDraw = onDraw;
  }

  take(source: Surface, user: User): Copy {
    let copy = this.latest.get(source);
    if (copy === undefined || (copy.revision !== source.revision && copy.users > 0)) {
      copy = { source, surface: new Surface(source.width, source.height), revision: -1, users: 0 };
      this.latest.set(source, copy);
    }
    if (copy.revision !== source.revision) {
      copy.revision = source.revision;
      if (source.clusters.empty && source.links.empty) {
        copy.surface.words.set(source.words);
      } else {
        copy.surface.clear();
        copy.surface.blit(0, source);
      }
    }
    copy.users++;
    (this.watches.get(source) ?? this.watch(source)).users.add(user);
    return copy;
  }

  /** A user must give back all of its copies at once. */
  giveBack(copy: Copy, user: User): void {
    const { source } = copy;
    const watch = this.watches.get(source);
    copy.users--;
    if (!watch?.users.delete(user) || watch.users.size > 0) return;
    source.watchers.delete(watch.watcher);
    this.watches.delete(source);
  }

  private watch(source: Surface): Watch<User> {
    const users = new Set<User>();
    const watch = { users, watcher: () => this.onDraw(users) };
    source.watchers.add(watch.watcher);
    this.watches.set(source, watch);
    return watch;
  }
}
