import type { App } from 'runeframe';
import { createToolApp, platform, show } from 'runeframe/lowlevel';
import { keyOf, supplierOf } from '../../file-table.ts';
import { type Fault, type Host, type Program, SCRIPT_NAME, type Update } from '../program.ts';
import { Life } from './life.ts';
import { Overlay } from './overlay.ts';

/** How long a setup may hold up the save after it. */
const PATIENCE_MS = 2000;

function stackOf(error: unknown, depth = 0): string {
  return error instanceof Error && depth < 8 ? `${error.stack}\n${stackOf(error.cause, depth + 1)}` : '';
}

/** Runs the builds of a program as they come: it reloads, restarts, or shows what is wrong. */
export class Runner {
  /** False once the program has ended. */
  running = true;
  private readonly host: Host;
  private life: Life | undefined = undefined;
  private program: Program | undefined = undefined;
  /** Shows errors while the program has no app on the screen. */
  private blank: { readonly app: App; readonly overlay: Overlay } | undefined = undefined;
  private saved: string[] = [];
  private buildFault: Fault | undefined = undefined;
  private explained = false;
  /** Where in which build the last error was thrown. */
  private lastSite: string | undefined = undefined;
  private work: Promise<void> = Promise.resolve();
  private supply: ReturnType<typeof supplierOf> | undefined = undefined;

  constructor(host: Host) {
    this.host = host;
    platform.supplyFiles((path) => {
      this.life?.files.note(path);
      return this.supply?.(path);
    });
  }

  update({ program, fault, saved, carried }: Update): void {
    this.enqueue(async () => {
      this.saved.push(...saved.map((url) => keyOf(new URL(url))));
      this.buildFault = fault;
      if (fault) return this.show(fault);
      this.program = program;
      this.supply = carried && supplierOf(carried.table, carried.base);
      await this.reload(program as Program);
    });
  }

  /** Takes an error that nothing caught. */
  report(error: unknown): void {
    if (this.life) this.life.fail(error);
    else this.explain(error);
  }

  private get overlay(): Overlay | undefined {
    return this.life?.running ? this.life.overlay : this.blank?.overlay;
  }

  private enqueue(step: () => Promise<void>): void {
    const impatience = setTimeout(() => this.life?.giveUp(), PATIENCE_MS);
    this.work = this.work
      .then(() => {
        clearTimeout(impatience);
        this.explained = false;
        return step();
      })
      .catch((error: unknown) => this.explain(error));
  }

  private async reload(program: Program): Promise<void> {
    const { life } = this;
    if (!life?.running || life.setup.obstacle) return this.restart(life?.setup.obstacle);
    await life.run(program, this.saved.splice(0));
    const { obstacle, note } = life.setup;
    if (obstacle) return this.restart(obstacle);
    life.overlay?.tell(`${note ?? 'Reloaded'} · F5 restarts`, note ? 6 : 1.5);
  }

  private async restart(reason: string | undefined): Promise<void> {
    const { blank, program } = this;
    if (!program) return;
    this.blank = undefined;
    this.saved = [];
    await this.life?.end();
    await blank?.app.stop();
    const life: Life = new Life(this.host, {
      report: (error) => this.explain(error),
      restart: () => this.restartByKey(),
      starting: () => reason && life.overlay?.tell(`Restarted: ${reason}`, 6),
      ended: () => this.end(life.overlay?.fault !== undefined),
    });
    this.life = life;
    this.running = true;
    await life.run(program, []);
  }

  private restartByKey(): void {
    // With a build that failed, it would start code that is no longer in the files.
    if (!this.buildFault) this.enqueue(() => this.restart(undefined));
  }

  private end(failed: boolean): void {
    this.running = false;
    this.host.ended(failed);
  }

  private explain(error: unknown): void {
    // The first error is the cause of those that follow it.
    if (this.explained) return;
    this.explained = true;
    const message = error instanceof Error ? error.message : `Something threw ${show(error)}.`;
    const stack = stackOf(error);
    const [site, serial] = new RegExp(`${SCRIPT_NAME}(\\d+):\\d+:\\d+`).exec(stack) ?? [];
    // It has outlived a save, in code that no save can reach.
    if (site && site === this.lastSite && Number(serial) !== this.program?.serial && this.life?.running)
      this.enqueue(() => this.restart('the error is in a callback that the game made before the edit'));
    this.lastSite = site;
    const place = this.host.locate(stack);
    const fault = { message, ...(place instanceof Promise ? {} : place) };
    this.show(fault);
    // A page has to ask its server.
    if (place instanceof Promise)
      void place.then((found) => this.overlay?.fault === fault && this.show({ message, ...found }));
  }

  private show(fault: Fault): void {
    if (!this.overlay) {
      void this.life?.end();
      const app = createToolApp();
      const overlay = new Overlay(app, { restart: () => this.restartByKey(), fail: () => {} });
      this.blank = { app, overlay };
      overlay.fault = fault;
      void app.run().then(() => this.blank?.app === app && this.end(true));
    }
    (this.overlay as Overlay).fault = fault;
  }
}
