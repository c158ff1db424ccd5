import { generateKeyPairSync } from 'node:crypto';
import { platform } from 'runeframe/lowlevel';

const NAME = 'ssh-host-key';

/** The user's host key. All their games share it, since a client remembers keys by host and port. */
export async function storedHostKey(): Promise<string> {
  const storage = platform.storage('runeframe');
  const stored = await storage.read(NAME);
  if (stored !== undefined) return stored;
  const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
  const made = String(privateKey.export({ type: 'sec1', format: 'pem' }));
  await storage.write(NAME, made);
  return made;
}
