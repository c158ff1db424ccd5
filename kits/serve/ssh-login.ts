import { createHash } from 'node:crypto';
import { playerName } from 'runeframe/lowlevel';
import type { AuthContext, Connection, PublicKeyAuthContext, utils } from 'ssh2';
import type { Door } from './door.ts';
import type { Visitor } from './options.ts';

const MAX_TRIES = 32;

/** Who has logged in. One who is refused gets so far too, to be told why. */
export interface Login {
  readonly visitor: Visitor;
  readonly refusal: string | undefined;
}

function fingerprint(key: Buffer): string {
  return `SHA256:${createHash('sha256').update(key).digest('base64').replace(/=+$/, '')}`;
}

/** Takes the first key that a client proves and the door allows. A client without one is a guest. */
export function logIn(
  client: Connection,
  address: string,
  door: Door,
  parseKey: typeof utils.parseKey,
  done: (login: Login) => void,
): void {
  let tries = 0;
  let keyRefusal: string | undefined;
  const next = (request: AuthContext): void => request.reject(['publickey', 'keyboard-interactive']);

  async function withKey(request: PublicKeyAuthContext, name: string): Promise<void> {
    const { signature, blob, hashAlgo } = request;
    const parsed = parseKey(request.key.data);
    if (parsed instanceof Error || parsed.type !== request.key.algo) return next(request);
    // Without a signature the client only asks whether the key would do.
    if (!signature || !blob) return request.accept();
    if (parsed.verify(blob, signature, hashAlgo) !== true) return next(request);
    const key = fingerprint(parsed.getPublicSSH());
    const visitor = { name, key, identity: key, address };
    const refusal = await door.refuseVisitor(visitor);
    keyRefusal ??= refusal;
    if (refusal !== undefined) return next(request);
    done({ visitor, refusal });
    request.accept();
  }

  async function answer(request: AuthContext): Promise<void> {
    const name = playerName(request.username);
    if (++tries > MAX_TRIES) return void client.end();
    if (request.method === 'publickey') return withKey(request, name);
    if (request.method !== 'keyboard-interactive') return next(request);
    const visitor = { name, key: undefined, identity: undefined, address };
    done({ visitor, refusal: keyRefusal ?? (await door.refuseVisitor(visitor)) });
    request.accept();
  }

  client.on('authentication', (request) => answer(request).catch(() => client.end()));
}
