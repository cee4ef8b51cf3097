// The emulator in a process of its own, since jest cannot load it. It tells its parent of every request.
import { startEmulator } from '../../infra/local/emulator.ts';
import { urlOf } from '../../infra/local/loopback.ts';

const server = await startEmulator(0);
server.prependListener('request', ({ method, url, headers }) => process.send({ method, url, headers }));
process.on('disconnect', () => process.exit());
process.send(urlOf(server));
