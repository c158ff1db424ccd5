import { Size } from '../../src/core/geometry.ts';
import { Changes } from '../../src/ecs/changes.ts';
import type { Registry } from '../../src/ecs/registry.ts';
import type { Store } from '../../src/ecs/store.ts';
import type { Box } from './box.ts';
import type { Chores } from './chores.ts';
import type { ExtensionRunner } from './extension-runner.ts';
import { type Extension, Extras, Use } from './extras.ts';

interface Installed {
  readonly extension: Extension;
  readonly store: Store;
  readonly changes: Changes;
  readonly rank: number;
}

/** An app's layouts, painters and effects. Each reads the change log of its component, and keeps its boxes up to date. */
export class ExtensionSet {
  readonly runner: ExtensionRunner;
  /** The boxes that have a painter, and those that have an effect. */
  readonly withPainters = new Set<Box>();
  readonly withEffects = new Set<Box>();
  /** The boxes whose layout, or whose painters, read something from the world. */
  readonly readingLayouts = new Set<Box>();
  readonly readingPainters = new Set<Box>();

  private readonly installed: Installed[] = [];
  private readonly registry: Registry;
  private readonly chores: Chores;

  constructor(registry: Registry, chores: Chores, runner: ExtensionRunner) {
    this.registry = registry;
    this.chores = chores;
    this.runner = runner;
  }

  get pending(): boolean {
    for (let index = 0; index < this.installed.length; index++)
      if (this.installed[index].changes.count > 0) return true;
    return false;
  }

  has(extension: Extension): boolean {
    return this.installed.some((each) => each.extension === extension);
  }

  add(extension: Extension): void {
    const store = this.registry.store(extension.component);
    const changes = new Changes();
    store.watch(changes, { added: 1, written: 1, removed: 1, deaths: false });
    for (const entity of store.entities()) changes.mark(entity, 1);
    this.installed.push({ extension, store, changes, rank: this.installed.length });
    this.registry.markChanged();
  }

  /** Has an entity looked at again, because it has only now got a box. */
  revisit({ entity }: Box): void {
    for (const { store, changes } of this.installed) if (store.members[entity] === 1) changes.mark(entity, 1);
  }

  /** Reads the changes. `onRoleChange` is called for a box that now takes another part in its parent. */
  sync(boxes: readonly (Box | undefined)[], onRoleChange: (box: Box) => void): void {
    for (const installed of this.installed) {
      const { changes } = installed;
      for (let index = 0; index < changes.count; index++) {
        const box = boxes[changes.entities[index]];
        changes.take(changes.entities[index]);
        if (box === undefined) continue;
        const { loose, hasContent } = box;
        this.update(box, installed);
        if (loose !== box.loose || hasContent !== box.hasContent) onRoleChange(box);
      }
      changes.count = 0;
    }
  }

  /** Queues the layouts that read something which has changed since. */
  pollLayouts(): void {
    if (this.readingLayouts.size === 0) return;
    for (const box of this.readingLayouts) {
      if (box.extras?.layouts.at(-1)?.reads.outdated === false) continue;
      this.readingLayouts.delete(box);
      this.chores.measure(box);
    }
  }

  /** Tells the viewports that look at an effect if what it read has changed. */
  pollEffects(): void {
    for (const box of this.withEffects)
      if (box.extras?.effects.some(({ reads }) => reads.outdated)) this.chores.stages.touch(box);
  }

  /** Lets go of a box that is gone. */
  forget(box: Box): void {
    for (const { result } of box.extras?.painters ?? []) result?.release();
    this.withPainters.delete(box);
    this.withEffects.delete(box);
    this.readingLayouts.delete(box);
    this.readingPainters.delete(box);
  }

  private update(box: Box, { extension, store, rank }: Installed): void {
    const present = store.members[box.entity] === 1;
    if (!present && box.extras === undefined) return;
    box.extras ??= new Extras();
    const { extras } = box;
    const list = extras.usesOf(extension.kind);
    let at = 0;
    while (at < list.length && list[at].rank < rank) at++;
    const use = at < list.length && list[at].extension === extension ? list[at] : undefined;
    if (use && present) {
      use.dirty = true;
    } else if (use) {
      use.result?.release();
      extras.setUses(extension.kind, list.toSpliced(at, 1));
    } else if (present) {
      const added = new Use(extension, rank);
      extras.setUses(extension.kind, list.length === 0 ? [added] : list.toSpliced(at, 0, added));
    }
    if (extension.kind === 'layout') {
      box.container = true;
      this.chores.measure(box);
    } else {
      this.chores.repaint(box);
      if (extension.kind === 'painter') this.measure(box, extras);
      const users = extension.kind === 'painter' ? this.withPainters : this.withEffects;
      if (extras.usesOf(extension.kind).length > 0) users.add(box);
      else users.delete(box);
    }
    if (extras.empty) box.extras = undefined;
  }

  private measure(box: Box, extras: Extras): void {
    const { runner } = this;
    const { size: before, painters } = extras;
    let at = painters.length - 1;
    while (at >= 0 && painters[at].extension.measure === undefined) at--;
    const extension = at < 0 ? undefined : painters[at].extension;
    extras.size = undefined;
    if (extension?.measure && this.registry.store(extension.component).members[box.entity] === 1) {
      const values = runner.enter(extension, box.entity, undefined);
      try {
        extras.size = Size.from(extension.measure(values, box.entity));
      } catch (error) {
        throw runner.failure(extension, box.entity, error);
      }
      runner.leave();
    }
    if (before?.width !== extras.size?.width || before?.height !== extras.size?.height) this.chores.measure(box);
  }
}
