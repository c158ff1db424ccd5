import type { AnyComponent, Entity, State, Token, World } from 'runeframe';
import { blame, show, snapshotToolsOf } from 'runeframe/lowlevel';
import { capture } from './capture.ts';
import { Catalogue } from './catalogue.ts';
import { checkSave, FORMAT, FORMAT_VERSION, type MutableSaveData, type SaveData } from './format.ts';
import type { SaveParts } from './parts.ts';
import { Plan } from './restore.ts';
import { Restored } from './restored.ts';

/** What a game saves. */
export interface SaveOptions {
  /** Tells its saves from those of another game. */
  readonly name: string;
  /** A whole number from 1, which is the default. Raise it when older saves need a migration. */
  readonly version?: number | undefined;
  /** The components and events that are left out. Every other one is saved. */
  readonly transient?: readonly Token[] | undefined;
  /** The components that a name in the save means, where the program has two of that name. */
  readonly components?: readonly AnyComponent[] | undefined;
  readonly state?: readonly (Token & { readonly kind: 'state' })[] | undefined;
  /** What is not data, such as art, tile sets, views and handlers, under the names that saves hold in its place. */
  readonly assets?: Readonly<Record<string, unknown>> | undefined;
  /** Other values that are saved under an asset's name, such as those that it has replaced. */
  readonly aliases?: ReadonlyMap<unknown, string> | undefined;
  /** Under each old version, what turns a save of it into one of the next. It may change the copy that it is given. */
  // biome-ignore lint/suspicious/noConfusingVoidType: one that changes the data in place returns nothing
  readonly migrate?: Readonly<Record<number, (data: MutableSaveData) => SaveData | void>> | undefined;
}

/** Copies a game out of a world, and back into one. */
export interface Save {
  /** The entities under `root` with their timers and tweens, the listed state and the position of `Random`, as plain JSON. */
  capture(world: World, root: Entity): SaveData;
  /**
   * Spawns the entities under `parent`, by default the screen, and sets the state and `Random`. It returns the entities
   * that it put right under `parent`. If the save cannot be loaded, it throws and changes nothing.
   */
  restore(world: World, data: SaveData, parent?: Entity): Entity[];
  /** Throws what `restore` would, short of an `onLoad` hook, and changes nothing. */
  check(world: World, data: SaveData): void;
}

function checkNames(game: string, what: 'component' | 'state', tokens: readonly Token[]): void {
  const byName = new Map<string, Token>();
  for (const token of tokens) {
    if (token?.kind !== what)
      throw new TypeError(`The save "${game}" lists ${show(token?.name ?? token)}, which is no ${what}.`);
    if ((byName.get(token.name) ?? token) !== token)
      throw new Error(`The save "${game}" lists two of the name "${token.name}". Rename one.`);
    byName.set(token.name, token);
  }
}

/** A kind of save, with the steps that `persist` shares. */
export class SaveKind {
  private readonly options: { readonly [Name in keyof SaveOptions]-?: NonNullable<SaveOptions[Name]> };

  constructor({
    name,
    version = 1,
    transient = [],
    components = [],
    state = [],
    assets = {},
    aliases = new Map(),
    migrate = {},
  }: SaveOptions) {
    if (typeof name !== 'string' || name === '')
      throw new TypeError(`A save's name is ${show(name)}. Give it a string.`);
    if (!(Number.isInteger(version) && version >= 1))
      throw new RangeError(`The version of the save "${name}" is ${show(version)}. Give a whole number from 1.`);
    checkNames(name, 'component', components);
    checkNames(name, 'state', state);
    for (const token of transient) {
      if (token?.kind !== 'component' && token?.kind !== 'event')
        throw new TypeError(
          `The save "${name}" has ${show(token?.name ?? token)} as transient. Give components and events.`,
        );
    }
    this.options = { name, version, transient, components, state, assets, aliases, migrate };
  }

  /** Without a root it holds no entities. */
  capture(world: World, root: Entity | undefined): SaveData {
    const { name, version } = this.options;
    return { format: FORMAT, formatVersion: FORMAT_VERSION, name, version, ...capture(this.partsOf(world), root) };
  }

  /** Checks all of a save, and changes nothing. */
  plan(world: World, data: SaveData): Plan {
    return new Plan(this.partsOf(world), this.upgrade(data));
  }

  private upgrade(data: unknown): MutableSaveData {
    const { name, version, migrate } = this.options;
    checkSave(data);
    if (data.name !== name) throw new Error(`The save is of another game: ${show(data.name)}, not "${name}".`);
    if (data.version > version)
      throw new Error(
        `The save is from version ${data.version} of "${name}", which is newer than this one (${version}). Update the game.`,
      );
    let upgraded = data.version < version ? structuredClone(data) : data;
    for (let from = data.version; from < version; from++) {
      try {
        const next: unknown = { ...(migrate[from]?.(upgraded) ?? upgraded), version: from + 1, retyped: undefined };
        checkSave(next);
        upgraded = next;
      } catch (error) {
        throw blame(`The migration of "${name}" from version ${from} failed`, error);
      }
    }
    return upgraded;
  }

  private partsOf(world: World): SaveParts {
    const { transient, components, state, assets, aliases } = this.options;
    const tools = snapshotToolsOf(world);
    const catalogue = new Catalogue(components, transient, tools);
    const assetNames = new Map([...aliases, ...Object.entries(assets).map(([name, asset]) => [asset, name] as const)]);
    return { world, tools, catalogue, states: state as readonly State<unknown>[], assets, assetNames };
  }
}

/** Defines what a game saves: `defineSave({ name: 'keep', state: [Run], transient: [Aim] })`. */
export function defineSave(options: SaveOptions): Save {
  const kind = new SaveKind(options);
  return {
    capture: (world, root) => kind.capture(world, root ?? world.root),
    restore(world, data, parent = world.root) {
      const entities = kind.plan(world, data).apply(parent);
      world.inject(Restored).set(true);
      return entities;
    },
    check: (world, data) => void kind.plan(world, data),
  };
}
