import type { Backend, Effect, Frame, SoundEffect } from 'runeframe';
import { type Arrival, isKey, platform, type Tick } from 'runeframe/lowlevel';
import { devtools, PanelState } from '../overlay.ts';
import type { Inspector } from '../panel/inspector.ts';
import { Travel } from '../panel/travel.ts';
import type { RecordedFrame } from './format.ts';
import type { Player } from './player.ts';

/** A longer wait between two recorded frames is cut to this. */
const LONGEST_WAIT_SECONDS = 2;
/** On the way to a frame, the screen is drawn this often. */
const PROGRESS_MS = 250;

function isQuit(event: Arrival): boolean {
  return event.type === 'key' && event.action === 'press' && (isKey(event, 'ctrl+c') || isKey(event, 'q'));
}

/** A replay that someone looks at, and steers from the panel. */
class Viewing {
  private readonly player: Player;
  private readonly inspector: Inspector;
  private readonly travel: Travel;
  private readonly interval: number;
  private quit = false;
  private owed = 0;
  private rushing = false;
  private shownAt = performance.now();
  private backend: Backend | undefined = undefined;
  private sound: SoundEffect | undefined = undefined;
  private silent = false;
  private pauseAt: number | undefined = undefined;

  constructor(player: Player) {
    const { app, recording, tools } = player;
    this.player = player;
    this.interval = 1 / app.options.fps;
    this.inspector = app.use(devtools).world.inject(PanelState);
    this.travel = new Travel(this.inspector, recording.frames.length - 1);
    this.travel.restore(platform.variable('RUNEFRAME_PANEL'));
    this.inspector.travel = this.travel;
    player.isDue = (live, recorded) => this.isDue(live, recorded);
    // Outside the panel, so that it hears the keys while paused too.
    tools.wrap((tick, next) => this.frame(tick, next), 'panel');
  }

  async run(backend: Backend, pauseAt: number | undefined): Promise<void> {
    const { player, inspector, travel } = this;
    const { app, recording } = player;
    this.backend = backend;
    player.start({ ...backend, perform: (effect) => this.perform(effect) });
    if (pauseAt === undefined) await player.rush(0);
    else await this.goTo(pauseAt);
    let lastAt = performance.now();
    while (app.running && !this.quit && (inspector.paused || player.position < recording.frames.length)) {
      // Twice the frame rate, so that it can catch up with a frame that came early.
      await new Promise((resolve) => setTimeout(resolve, (inspector.paused ? 1000 : 500) * this.interval));
      const now = performance.now();
      if (app.running && !player.mustWait()) app.step((now - lastAt) / 1000);
      while (app.running && !this.quit && !inspector.paused && player.hurried) app.step(0);
      lastAt = now;
      if (travel.target !== undefined && app.running && !this.quit) await this.goTo(travel.target);
    }
    await app.stop();
  }

  private perform(effect: Effect): void {
    if (effect.type === 'sound') this.sound = effect;
    this.backend?.perform?.(effect.type === 'sound' && this.silent ? { ...effect, muted: true } : effect);
  }

  /** Sound belongs to the recorded pace. */
  private silence(silent: boolean): void {
    if (silent === this.silent) return;
    this.silent = silent;
    if (this.sound) this.perform(this.sound);
  }

  /** A later frame is reached by playing on. Nothing can undo a frame, so an earlier one takes a new run of the program. */
  private async goTo(target: number): Promise<void> {
    const { player, inspector, travel } = this;
    travel.target = undefined;
    if (target < player.position - 1) {
      if (!platform.restart)
        return inspector.say(`Only a new run can go back. Start one with RUNEFRAME_FRAME=${target}.`);
      await player.app.stop();
      await platform.restart({
        RUNEFRAME_FRAME: String(target),
        RUNEFRAME_PANEL: travel.save(),
        RUNEFRAME_PROFILE: '',
        RUNEFRAME_RECORD: '',
      });
    }
    this.pauseAt = target;
    inspector.paused = target < player.position;
    this.rushing = true;
    await player.rush(target, () => this.quit || inspector.paused);
    this.rushing = player.hidden = false;
    this.pauseAt = undefined;
    travel.arrived();
  }

  private frame(tick: Readonly<Tick>, next: (tick: Readonly<Tick>) => Frame): Frame {
    const { player, inspector } = this;
    const panelHasKeys = inspector.open && inspector.hasKeys;
    this.quit ||= tick.events.some(
      (event) => isQuit(event) && (!panelHasKeys || (event.type === 'key' && event.control)),
    );
    const before = player.position;
    this.silence(this.rushing || inspector.paused);
    const frame = next(tick);
    const played = player.position > before ? before : -1;
    if (played === this.pauseAt || (played === this.travel.last && inspector.open))
      inspector.open = inspector.paused = true;
    // The last frame usually stops the app, which must not close the panel under someone who looks at it.
    if (inspector.paused) player.tools.stopping = false;
    player.hidden = this.rushing && performance.now() - this.shownAt < PROGRESS_MS;
    if (!player.hidden) this.shownAt = performance.now();
    return frame;
  }

  private isDue(live: Readonly<Tick>, recorded: RecordedFrame): boolean {
    if (this.quit) return false;
    if (this.rushing || this.player.hurried) return true;
    const wait = Math.min(recorded.delta, LONGEST_WAIT_SECONDS);
    this.owed = this.inspector.paused ? wait : Math.min(this.owed + live.delta, wait + this.interval);
    if (this.owed < wait) return false;
    this.owed -= wait;
    return true;
  }
}

/** Plays on a terminal at the recorded pace, with the panel on F12. With `pauseAt`, it rushes to that frame and waits there. */
export function watch(player: Player, backend: Backend, pauseAt: number | undefined): Promise<void> {
  return new Viewing(player).run(backend, pauseAt);
}
