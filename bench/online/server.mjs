// The field, served over ssh on loopback. It answers each message with its frames and processor time so far.
import { generateKeyPairSync } from 'node:crypto';
import { Time } from 'runeframe';
import { Players } from 'runeframe/players';
import { serve } from 'runeframe/serve';
import { createHost } from './host.mjs';

const { privateKey } = generateKeyPairSync('ec', { namedCurve: 'prime256v1' });
const hostKey = privateKey.export({ type: 'sec1', format: 'pem' });
const backend = serve({ ssh: 0, hostKey, limits: { players: 2000, perAddress: 2000 }, print() {} });
const app = createHost();
void app.run(backend);
process.send((await backend.listening).ssh);
process.on('disconnect', () => process.exit());
process.on('message', () => {
  const { size } = app.world.inject(Players);
  process.send({ players: size, frames: app.world.inject(Time).frame, ...process.cpuUsage() });
});
