import type { App, System } from 'runeframe';
import { reloadToolsOf } from 'runeframe/lowlevel';
import type { Setup } from './setup.ts';
import { Reloads } from './stand-ins.ts';

/** The apps of a host's players. No setup makes them again, so they get the successors of their views and systems. */
export class PlayerApps {
  private readonly systems = new Map<App, System[]>();

  add(app: App): App {
    const added: System[] = [];
    const addSystem = app.addSystem.bind(app);
    app.addSystem = (...systems) => {
      addSystem(...systems);
      added.push(...systems);
      return app;
    };
    this.systems.set(app, added);
    return app.insertResource(Reloads, undefined).onStop(() => void this.systems.delete(app));
  }

  refresh(setup: Setup): void {
    for (const [app, systems] of this.systems) {
      for (const [index, system] of systems.entries()) {
        const successor = (setup.replaced.get(system) ?? system) as System;
        if (!setup.owns(successor.run) || !app.systems().some(({ name }) => name === system.name)) continue;
        app.replaceSystem(system.name, successor);
        systems[index] = successor;
      }
      reloadToolsOf(app).refresh();
      app.world.touch(Reloads);
    }
  }
}
