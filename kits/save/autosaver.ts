import {
  type App,
  type Entity,
  type EntityRef,
  type Io,
  Log,
  Terminal,
  Time,
  type Timer,
  Timers,
  type World,
} from 'runeframe';
import { Scenes } from 'runeframe/game';
import { blame, type SnapshotTools, show, snapshotToolsOf, toolsOf } from 'runeframe/lowlevel';
import { type AutosaveIo, autosaveIo } from './autosave-io.ts';
import { Autosave, type AutosaveOptions } from './autosave-token.ts';
import type { Save } from './define-save.ts';
import { parseSave, type SaveData } from './format.ts';
import { NotYet } from './refusals.ts';
import { Restored } from './restored.ts';
import { loadFound } from './slot.ts';

/** The options of `autosave`, checked. */
export interface AutosavePlan extends Pick<AutosaveOptions, 'scene' | 'root'> {
  readonly game: Save;
  readonly slot: string;
  readonly everySeconds: number;
}

/** How soon it tries again when a callback was in the way, and for how long before it says so. */
const RETRY_SECONDS = 0.1;
const PATIENCE_SECONDS = 10;

/** Decides when a game is saved, and what the player is told. */
export class Autosaver implements Autosave {
  saved: SaveData | undefined = undefined;
  plan: AutosavePlan;
  private readonly app: App;
  private readonly world: World;
  private readonly tools: SnapshotTools;
  private readonly io: AutosaveIo;
  /** The slot that it writes to, and all that hold a game, the next to offer first. */
  private slot: string;
  private family: readonly string[] = [];
  private failure: string | undefined = undefined;
  private conflict: string | undefined = undefined;
  /** The scene's root while it may be saved, or the entity that was given as the root. */
  private stage: EntityRef | undefined = undefined;
  /** Without a scene: the root whose game has ended. */
  private ended: EntityRef | undefined = undefined;
  /** What the slot held when it was opened. */
  private opened: SaveData | undefined = undefined;
  /** What it last gave the storage. */
  private written: string | undefined = undefined;
  private timer: Timer | undefined = undefined;
  /** Stores what the last frame captured. */
  private storing: Timer | undefined = undefined;
  private checkedInFrame = -1;
  private retries = 0;
  private hasRun = false;

  constructor(app: App, plan: AutosavePlan) {
    this.app = app;
    this.world = app.world;
    this.tools = snapshotToolsOf(app.world);
    this.plan = plan;
    this.slot = plan.slot;
    this.io = autosaveIo(app.world, plan.slot, (text) => this.load(text));
    void this.open(plan.slot);
    void this.call(this.io.list, undefined, (_, family = []) => {
      this.family = [...new Set([...family, ...this.family])];
    });
  }

  get problem(): string | undefined {
    return this.failure ?? this.conflict;
  }

  get others(): readonly string[] {
    return this.family.filter((name) => name !== this.slot);
  }

  now(): Promise<void> {
    const { app, world, tools } = this;
    if (!app.running) return Promise.resolve();
    this.checkedInFrame = world.inject(Time).frame;
    return new Promise((resolve) => tools.betweenFrames(() => resolve(app.running ? this.save(false) : undefined)));
  }

  clear(): Promise<void> {
    this.leave();
    this.saved = this.written = this.conflict = undefined;
    this.family = this.others;
    this.world.touch(Autosave);
    return this.call(this.io.clear, undefined, (error, isOthers) => {
      if (error) this.fail(blame('The save could not be removed', error).message);
      if (isOthers) this.family = [...this.family, this.slot];
    });
  }

  use(slot: string): Promise<void> {
    if (!this.others.includes(slot))
      throw new Error(`There is no other save named ${show(slot)}. Use one of: ${this.others.join(', ') || 'none'}.`);
    void this.save(true);
    this.leave();
    this.family = [...this.others, ...(this.saved ? [this.slot] : [])];
    return this.open(slot);
  }

  start(): void {
    const { world } = this;
    const { scene, root } = this.plan;
    if (scene === undefined) {
      if (typeof root === 'number') this.stage = world.ref(root);
      return;
    }
    world.inject(Scenes).watch(scene, {
      entered: (entity) => {
        this.stage = world.ref(entity);
      },
      leaving: (entity) => {
        if (entity !== this.stage?.entity) return;
        void this.save(true);
        this.leave();
      },
    });
  }

  /** Anything may change in a frame, and nothing without one. So an app that sleeps is woken once, and no more. */
  noteFrame(): void {
    if (!this.hasRun && this.plan.scene === undefined && !this.ended && this.root() === undefined)
      throw new Error(
        `autosave's root, ${show(this.plan.root)}, does not exist. Spawn it before the first frame ends.`,
      );
    this.hasRun = true;
    if (this.timer || this.world.inject(Time).frame <= this.checkedInFrame || !this.isPlaying()) return;
    this.saveIn(this.plan.everySeconds);
  }

  hide(): void {
    try {
      const root = this.root();
      this.checkRestored();
      if (root !== undefined) this.io.writeUnseen(JSON.stringify(this.plan.game.capture(this.world, root)));
    } catch {
      // The next save meets the same obstacle, and tells of it where a player can see.
    }
  }

  /** No frame will show a problem now, so it is printed. */
  async stop(): Promise<void> {
    if (this.app.stopReason === 'error' || !this.hasRun || !this.isPlaying()) return;
    const told = this.problem;
    this.written = undefined;
    await this.save(true);
    if (this.problem && this.problem !== told) console.error(this.problem);
  }

  private isPlaying(): boolean {
    return this.plan.scene === undefined ? this.root() !== undefined : this.stage?.entity !== undefined;
  }

  private root(): Entity | undefined {
    const { world, stage, ended } = this;
    const { scene, root } = this.plan;
    if (scene !== undefined && stage?.entity === undefined) return undefined;
    const given =
      typeof root === 'string' ? world.find(root) : scene === undefined ? stage?.entity : (root ?? stage?.entity);
    return given === ended?.entity ? undefined : given;
  }

  /** The game that is running is saved no more. */
  private leave(): void {
    const root = this.plan.scene === undefined ? this.root() : undefined;
    if (root !== undefined) this.ended = this.world.ref(root);
    this.stage = undefined;
    this.storing?.cancel();
    this.timer?.cancel();
    this.timer = undefined;
    this.retries = 0;
  }

  private saveIn(seconds: number): void {
    this.timer?.cancel();
    const autosave = (): void => {
      this.timer = undefined;
      if (toolsOf(this.app).idleFor > 0) void this.now();
      else this.tools.betweenFrames(() => this.saveInTwoFrames());
    };
    this.timer = this.world.inject(Timers).after(seconds, autosave, { real: true });
  }

  /** In a game that moves, the copy and its text each get a frame, so that neither holds one up for long. */
  private saveInTwoFrames(): void {
    const data = this.app.running ? this.capture(false) : undefined;
    if (data === undefined) return;
    const autosave = (): void => void this.store(data);
    this.storing = this.world.inject(Timers).after(0, autosave, { real: true });
  }

  private async save(isLast: boolean): Promise<void> {
    const data = this.capture(isLast);
    if (data !== undefined) await this.store(data);
  }

  private async store(data: SaveData): Promise<void> {
    this.storing?.cancel();
    const text = JSON.stringify(data);
    if (text === this.written) return;
    this.saved = data;
    this.written = text;
    this.world.touch(Autosave);
    const asked = this.slot;
    await this.call(this.io.write, text, (error, slot = asked) => {
      if (error) {
        this.written = undefined;
        return this.fail(blame('The game could not be saved', error).message);
      }
      this.failure = undefined;
      if (slot === asked || this.slot !== asked) return;
      this.family = [...this.others, asked];
      this.slot = slot;
      this.conflict = `Another window has saved this game too. Both are kept: this one as ${show(slot)}.`;
    });
  }

  private capture(isLast: boolean): SaveData | undefined {
    if (!this.isPlaying()) return undefined;
    try {
      const root = this.root();
      if (root === undefined)
        throw new Error(`No entity is named ${show(this.plan.root)}. Give autosave another root.`);
      this.checkRestored();
      const data = this.plan.game.capture(this.world, root);
      this.retries = 0;
      return data;
    } catch (error) {
      const waits = error instanceof NotYet && !isLast;
      const isPatient = waits && ++this.retries * RETRY_SECONDS < PATIENCE_SECONDS;
      if (waits) this.saveIn(RETRY_SECONDS);
      if (isPatient) return undefined;
      this.written = undefined;
      this.fail(blame('The game could not be saved', error).message);
      return undefined;
    }
  }

  /** Without a scene, nothing tells a new game from one that forgot to load. */
  private checkRestored(): void {
    if (this.plan.scene !== undefined || this.saved === undefined || this.world.inject(Restored).get()) return;
    if (this.saved !== this.opened) return;
    throw new Error(
      'It would replace a save that was never loaded. Call restore() with Autosave.saved in a startup system, or clear() it.',
    );
  }

  private load(text: string): SaveData {
    const data = parseSave(text);
    this.plan.game.check(this.world, data);
    return data;
  }

  private open(slot: string): Promise<void> {
    this.slot = slot;
    this.saved = this.written = this.failure = this.conflict = undefined;
    return this.call(this.io.open, slot, (failure, found = null) => {
      const { value, error = failure } = loadFound(found, (text) => this.load(text));
      const what = value ? 'The last save cannot be loaded, so the one before it is used' : 'The save cannot be loaded';
      this.saved = this.opened = value;
      this.world.inject(Restored).set(false);
      if (error) this.fail(blame(what, error).message);
    });
  }

  private fail(message: string): void {
    if (message === this.failure) return;
    this.failure = message;
    this.world.inject(Log).write(message, 'error');
    if (this.app.running) this.world.inject(Terminal).print(message);
    this.world.touch(Autosave);
  }

  private call<Input, Result>(
    io: Io<Input, Result>,
    input: NoInfer<Input>,
    hear: (error: Error | undefined, result: Result | undefined) => void,
  ): Promise<void> {
    return new Promise((resolve) =>
      toolsOf(this.app).io.call(io, input, (error, result) => {
        if (error?.name !== 'AbortError') hear(error, result);
        this.world.touch(Autosave);
        resolve();
      }),
    );
  }
}
