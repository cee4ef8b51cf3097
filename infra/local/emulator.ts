import type { Server } from 'node:http';
import { buildApp } from 'fauxqs';
import { LOOPBACK } from './loopback.ts';

const MAX_OBJECT_BYTES = 1024 ** 3;

/** Starts S3 and SQS in memory. `startFauxqs` would listen on every interface, so the app is built here. */
export async function startEmulator(port: number): Promise<Server> {
  const app = buildApp({ logger: false });
  // As S3 does, take the body of a PUT as plain bytes whatever its type, even if empty, and beyond fauxqs's 11 MiB.
  app.addHook('onRequest', async ({ method, headers }) => {
    const type = headers['content-type'];
    if (method === 'PUT' && (!type || type.startsWith('application/x-www-form-urlencoded'))) {
      headers['content-type'] = 'binary/octet-stream';
    }
  });
  app.removeContentTypeParser('');
  app.addContentTypeParser('*', { parseAs: 'buffer', bodyLimit: MAX_OBJECT_BYTES }, (_, body, done) =>
    done(null, body),
  );
  await app.listen({ host: LOOPBACK, port });
  return app.server;
}
