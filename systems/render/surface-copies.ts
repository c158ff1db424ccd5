import { Surface } from '../../src/core/surface.ts';

/** What a surface showed at one moment. All who drew it then share it. */
interface Copy {
  readonly surface: Surface;
  revision: number;
  users: number;
}

/** A surface that has been drawn, with all who hold a copy of it. */
interface Original<User> {
  readonly surface: Surface;
  readonly watcher: () => void;
  /** A list and not a set: sprites that share their art come and go all the time. */
  readonly loans: Loan<User>[];
  latest: Copy | undefined;
}

/** One user's hold on a copy. */
export interface Loan<User> {
  readonly user: User;
  readonly copy: Copy;
  readonly original: Original<User>;
  index: number;
}

/** Copies of the surfaces that painters drew, so that one may use a surface as scratch, and draw it several times. */
export class SurfaceCopies<User> {
  private readonly originals = new WeakMap<Surface, Original<User>>();
  private readonly onDraw: (loans: readonly Loan<User>[]) => void;

  /** `onDraw` is told who has drawn a surface that has just been drawn on. */
  constructor(onDraw: (loans: readonly Loan<User>[]) => void) {
    this.onDraw = onDraw;
  }

  take(source: Surface, user: User): Loan<User> {
    const original = this.originals.get(source) ?? this.meet(source);
    let copy = original.latest;
    if (copy === undefined || (copy.revision !== source.revision && copy.users > 0)) {
      copy = { surface: new Surface(source.width, source.height), revision: -1, users: 0 };
      original.latest = copy;
    }
    if (copy.revision !== source.revision) {
      copy.revision = source.revision;
      if (source.clusters.empty && source.links.empty) {
        copy.surface.words.set(source.words);
        copy.surface.touch();
      } else {
        copy.surface.clear();
        copy.surface.blit(0, source);
      }
    }
    copy.users++;
    const loan = { user, copy, original, index: original.loans.length };
    if (original.loans.push(loan) === 1) source.watchers.add(original.watcher);
    return loan;
  }

  giveBack({ copy, original: { loans, surface, watcher }, index }: Loan<User>): void {
    const last = loans.pop() as Loan<User>;
    copy.users--;
    if (index < loans.length) loans[index] = last;
    last.index = index;
    if (loans.length === 0) surface.watchers.delete(watcher);
  }

  private meet(surface: Surface): Original<User> {
    const loans: Loan<User>[] = [];
    const original = { surface, loans, watcher: () => this.onDraw(loans), latest: undefined };
    this.originals.set(surface, original);
    return original;
  }
}
