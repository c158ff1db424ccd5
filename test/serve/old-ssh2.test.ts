import { expect, test, vi } from 'vitest';
import { served } from './support.ts';

vi.mock('ssh2/package.json', () => ({ default: { version: '1.17.0' } }));

test('an old ssh2 is refused, with the command that installs a new one', async () => {
  await expect(served({ web: undefined })).rejects.toThrow(/since 1\.17\.0 .* npm install ssh2@2/);
});
