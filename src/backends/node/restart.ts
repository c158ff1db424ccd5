import { writeSync } from 'node:fs';
import { constants } from 'node:os';

type Variables = Readonly<Record<string, string>>;

/** Holds the id of the process that started this one, and that reads its next request from `REQUESTS`. */
const PARENT = 'RUNEFRAME_RESTARTED_BY';
const REQUESTS = 3;
const SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

async function runAgain(variables: Variables): Promise<{ readonly status: number; readonly request: string }> {
  // It is slow to load, and few apps get here.
  const { spawn } = await import('node:child_process');
  const child = spawn(process.execPath, [...process.execArgv, ...process.argv.slice(1)], {
    stdio: ['inherit', 'inherit', 'inherit', 'pipe'],
    env: { ...process.env, ...variables, [PARENT]: String(process.pid) },
  });
  const forward = (signal: NodeJS.Signals): void => void child.kill(signal);
  for (const signal of SIGNALS) process.on(signal, forward);
  let request = '';
  child.stdio[REQUESTS]?.on('data', (chunk: Buffer) => {
    request += chunk.toString('latin1');
  });
  return new Promise((resolve, reject) => {
    child.on('error', reject).on('close', (status, signal) => {
      for (const each of SIGNALS) process.off(each, forward);
      resolve({ status: status ?? 128 + constants.signals[signal ?? 'SIGTERM'], request });
    });
  });
}

/** Runs the program again with more variables, and ends as that run does. The first process starts all the others. */
export async function restart(variables: Variables): Promise<never> {
  if (process.env[PARENT] === String(process.ppid)) {
    writeSync(REQUESTS, encodeURIComponent(JSON.stringify(variables)));
    process.exit(0);
  }
  for (let next = variables; ; ) {
    const { status, request } = await runAgain(next);
    if (request === '') process.exit(status);
    next = JSON.parse(decodeURIComponent(request));
  }
}
