import type { AppPlugin } from '../../../src/app/app.ts';
import { OutputFile } from '../files.ts';
import { formatReport } from './report.ts';
import { TraceWriter } from './trace.ts';

/** The options of `profile`. */
export interface ProfileOptions {
  /** Gets the table when the app ends. By default it goes to the standard error stream. */
  readonly report?: (text: string) => void;
}

/** A plugin that writes a Chrome trace of every frame to a file, and reports where the time went when the app ends. */
export function profile(path: string | URL, options: ProfileOptions = {}): AppPlugin {
  const { report = (text) => process.stderr.write(text) } = options;
  return (app) => {
    const { profiler } = app.runner;
    const file = new OutputFile(path, 'trace');
    const trace = new TraceWriter(file);
    const finish = (): void => {
      if (!profiler.listeners.has(trace)) return;
      profiler.endFrame();
      profiler.release();
      profiler.listeners.delete(trace);
      process.off('exit', finish);
      file.close();
      report(`\n${formatReport(profiler, app.options.fps)}\nTrace: ${path} (opens in https://ui.perfetto.dev)\n`);
    };
    profiler.enabled = true;
    profiler.listeners.add(trace);
    // As a task it listens later than the backend does, and so prints on a terminal that has been restored.
    app.onStop(finish).task(() => void process.on('exit', finish));
  };
}
