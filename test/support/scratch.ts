import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** A path in a folder that goes when the test ends. */
export function scratchFile(name = 'file') {
  const folder = mkdtempSync(join(tmpdir(), 'runeframe-'));
  onTestFinished(() => rmSync(folder, { recursive: true }));
  return join(folder, name);
}
