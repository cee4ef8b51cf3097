import type { Server } from 'node:http';
import { buildApp } from 'fauxqs';
import { LOOPBACK } from './loopback.ts';

const MAX_OBJECT_BYTES = 1024 ** 3;

/** Starts S3 and SQS in memory. `startFauxqs` would listen on every interface, so the app is built here. */
export async function startEmulator(port: number): Promise<Server> {
  const app = buildApp({ logger: false });
  // As S3 does, take the body of a PUT as plain bytes whatever its type, and beyond fauxqs's 11 MiB.
  const objectType = 'application/x-www-form-urlencoded';
  app.addHook('onRequest', async ({ method, headers }) => {
    if (method === 'PUT' && headers['content-type']?.startsWith(objectType))
      headers['content-type'] = 'binary/octet-stream';
  });
  app.removeContentTypeParser('');
  app.addContentTypeParser('*', { parseAs: 'buffer', bodyLimit: MAX_OBJECT_BYTES }, (_, body, done) =>
    done(null, body),
  );
  await app.listen({ host: LOOPBACK, port });
  return app.server;
}
