import { type AppPlugin, Profiler } from 'runeframe';
import { platform, toolsOf } from 'runeframe/lowlevel';
import { OutputFile } from '../files.ts';
import { formatReport } from './report.ts';
import { TraceWriter } from './trace.ts';

/** The options of `profile`. */
export interface ProfileOptions {
  /** Gets the table when the app ends. By default it goes to the standard error stream. */
  readonly report?: ((text: string) => void) | undefined;
}

/** A plugin that writes a Chrome trace of every frame to a file, and reports where the time went when the app ends. */
export function profile(path: string | URL, options: ProfileOptions = {}): AppPlugin {
  const { report = (text) => void platform.printError(text) } = options;
  return (app) => {
    const tools = toolsOf(app);
    const profiler = app.world.inject(Profiler);
    const file = new OutputFile(path, 'trace');
    const trace = new TraceWriter(file);
    const undo = [tools.listen(trace)];
    const finish = (): void => {
      if (undo.length === 0) return;
      tools.flushProfile();
      for (const stop of undo.splice(0)) stop();
      trace.flush();
      file.close();
      report(`\n${formatReport(profiler, app.options.fps)}\nTrace: ${path} (opens in https://ui.perfetto.dev)\n`);
    };
    profiler.enabled = true;
    // As a task it listens later than the backend does, and so prints on a terminal that has been restored.
    app.onStop(finish).task(function profile() {
      undo.push(platform.onExit(finish));
    });
  };
}
