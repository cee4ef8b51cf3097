import { once } from 'node:events';
import { createServer } from 'node:http';
import { awsEnvironment, listen, urlOf } from '../../infra/local/loopback.ts';
import { PART_BYTES } from '../../lambda/store/bucket.ts';
import { s3Message, sqsEvent } from '../support/events.ts';
import { invoked } from './measure.ts';

/** Bytes in pieces. Gigabytes take no room if most pieces are one buffer. */
export class Pieces {
  constructor(pieces) {
    this.pieces = pieces;
    this.length = pieces.reduce((sum, piece) => sum + piece.length, 0);
  }

  *from(offset) {
    let start = 0;
    for (const piece of this.pieces) {
      if (start + piece.length > offset) yield piece.subarray(Math.max(0, offset - start));
      start += piece.length;
    }
  }

  /** Whether `bytes` stand at `offset`. */
  holds(bytes, offset) {
    let start = -offset;
    for (const piece of this.pieces) {
      const [from, to] = [Math.max(0, start), Math.min(bytes.length, start + piece.length)];
      if (from < to && piece.compare(bytes, from, to, from - start, to - start) !== 0) return false;
      start += piece.length;
    }
    return start >= bytes.length;
  }
}

/** A head, a block so many times, and a tail. */
export class Repeated extends Pieces {
  constructor(head, block, times, tail) {
    super([Buffer.from(head), ...Array(times).fill(Buffer.from(block)), Buffer.from(tail)]);
  }
}

/**
 * Runs the batch function on `input`, against just enough of S3 on loopback, and checks every byte of the
 * answer against `expected`. The emulator would have to hold all of both in memory.
 */
export async function throughBucket(bundle, input, expected, times = 1, environment = {}) {
  const stamps = new Map();
  let report;
  let downloads = 0;
  let answered = 0;
  let right = true;
  const server = createServer(async (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const stamp = Object.fromEntries(
      Object.entries(request.headers).filter(([name]) => name.startsWith('x-amz-meta-')),
    );
    const body = Buffer.concat(await request.toArray());
    response.setHeader('etag', '"etag"');
    if (request.headers['x-amz-target']) {
      // The lease on the message.
      response.write('{}');
    } else if (pathname === '/inputs/k') {
      // The function's ranges all run to the end.
      const offset = Number(/\d+/.exec(request.headers.range ?? '0'));
      response.setHeader('content-length', input.length - offset);
      if (request.method === 'GET') downloads++;
      for (const piece of request.method === 'GET' ? input.from(offset) : []) {
        if (!response.write(piece)) await once(response, 'drain');
      }
    } else if (request.method === 'HEAD') {
      response.writeHead(stamps.has(pathname) ? 200 : 404, { 'content-length': 0, ...stamps.get(pathname) });
      // The function has seen its own report. Forgetting it makes the next call do the work again.
      if (pathname.endsWith('.json') && stamps.has(pathname)) stamps.delete(pathname);
    } else if (request.method === 'POST') {
      response.write('<Result><UploadId>id</UploadId></Result>');
    } else if (pathname.endsWith('.json')) {
      report = JSON.parse(body);
    } else if (expected) {
      right &&= expected.holds(body, (Number(searchParams.get('partNumber') ?? 1) - 1) * PART_BYTES);
      answered += body.length;
    }
    if (Object.keys(stamp).length > 0) stamps.set(pathname, stamp);
    response.end();
  });
  await listen(server, 0);
  const env = {
    ...environment,
    ...awsEnvironment(urlOf(server), 'bench'),
    INPUT_BUCKET: 'inputs',
    OUTPUT_BUCKET: 'outputs',
    QUEUE_URL: urlOf(server),
  };
  const run = await invoked(bundle, sqsEvent([s3Message('inputs', 'k', { etag: 'etag', body: input })]), times, {
    probe: true,
    env,
  });
  server.close();
  if (run.result.batchItemFailures.length > 0) throw new Error(`the batch function failed: ${run.output}`);
  if (expected && !(right && answered === times * expected.length))
    throw new Error(`wrong answers: ${JSON.stringify(report)}`);
  return { ...run, report, downloads };
}
