import type { App, Backend } from 'runeframe';
import { defaultBackend, platform, type ToolRequests, toolsOf } from 'runeframe/lowlevel';
import { castOf } from './export/asciicast.ts';
import { toSvg } from './export/svg.ts';
import { OutputFile, ToolError } from './files.ts';
import { devtools } from './overlay.ts';
import { profile } from './profile/profile.ts';
import { Player } from './recording/player.ts';
import { readRecording } from './recording/read.ts';
import { record } from './recording/record.ts';
import { lastFrame, playThrough } from './recording/replay.ts';
import { watch } from './recording/watch.ts';

const FILES = ['replay', 'record', 'profile', 'export'] as const;

const variableOf = (request: string): string => `RUNEFRAME_${request.toUpperCase()}`;

function checkRequests(requests: ToolRequests): void {
  for (const request of ['frame', 'export', 'player'] as const) {
    if (requests[request] === undefined || requests.replay !== undefined) continue;
    throw new ToolError(`${variableOf(request)} is about a replay. Set RUNEFRAME_REPLAY to a recording too.`);
  }
  if (requests.export !== undefined && !/\.(cast|svg)$/i.test(requests.export)) {
    throw new ToolError(`RUNEFRAME_EXPORT is ${requests.export}. Give a path that ends in .cast or .svg.`);
  }
  const owners = new Map<string, string>();
  for (const request of FILES) {
    const path = requests[request] && platform.resolvePath(requests[request]);
    if (!path) continue;
    const owner = owners.get(path);
    if (owner) throw new ToolError(`${owner} and ${variableOf(request)} name the same file. Give each its own.`);
    owners.set(path, variableOf(request));
  }
}

async function exportReplay(player: Player, last: number, path: string): Promise<void> {
  const file = new OutputFile(path, 'export');
  try {
    file.append(/\.svg$/i.test(path) ? toSvg((await playThrough(player, last)).surface) : await castOf(player, last));
  } finally {
    file.close();
  }
}

function verdict({ position, recording, differed }: Player): string {
  const { length } = recording.frames;
  const { hash, error } = recording.frames[Math.max(0, position - 1)];
  const screens = differed === 0 ? 'the screens match' : `${differed} screens differ, and were recorded afresh`;
  const played = `Replayed ${position} of ${length} frames: ${screens}.\n`;
  if (hash !== undefined) return played;
  return `${played}Frame ${position - 1} has no screen to compare, and ran to its end. In the recording it ${error === undefined ? 'was cut off' : 'threw'}.\n`;
}

async function launch(app: App, backend: Backend, requests: ToolRequests): Promise<void> {
  checkRequests(requests);
  const recording = requests.replay === undefined ? undefined : readRecording(requests.replay);
  const wanted = /^\d+$/.test(requests.frame ?? '') ? Number(requests.frame) : requests.frame;
  const last = recording ? lastFrame(recording, wanted) : 0;
  if (requests.profile !== undefined) app.use(profile(requests.profile));
  if (requests.record !== undefined) app.use(record(requests.record));
  if (recording === undefined) return toolsOf(requests.devtools ? app.use(devtools) : app).run(backend);

  const player = new Player(app, recording, requests.player);
  if (requests.export !== undefined) await exportReplay(player, last, requests.export);
  else if (platform.hasTerminal() && requests.record === undefined)
    await watch(player, backend.serves ? defaultBackend() : backend, wanted === undefined ? undefined : last);
  else {
    const { surface } = await playThrough(player, last);
    if (wanted !== undefined) platform.print(`${surface.lines().join('\n').trimEnd()}\n`);
  }
  await platform.printError(verdict(player));
}

/**
 * Runs an app with the tools that the `RUNEFRAME_` variables ask for. `app.run` calls it when one is set. A fault that a
 * tool finds is printed, and ends the process with 1.
 */
export async function runWithTools(app: App, backend: Backend, requests: ToolRequests): Promise<void> {
  try {
    await launch(app, backend, requests);
  } catch (error) {
    if (!(error instanceof ToolError)) throw error;
    await app.stop();
    await platform.printError(`${error.message}\n`);
    platform.exit(1);
  }
}
