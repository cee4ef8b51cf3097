import { once } from 'node:events';
import { createServer } from 'node:http';
import { setTimeout as sleep } from 'node:timers/promises';
import { awsEnvironment, listen, urlOf } from '../../infra/local/loopback.ts';
import { PART_BYTES } from '../../lambda/store/bucket.ts';
import { s3Message, sqsEvent } from '../support/events.ts';
import { invoked } from './measure.ts';

/** The network between a function and S3. The rate holds each way, for all connections together. */
export const LINK = { delayMilliseconds: 25, bytesPerMillisecond: 75_000 };
const SLICE_BYTES = 256 * 1024;
/** A write that takes longer has waited for the function to read, and the link has stood idle. */
const BLOCKED_MILLISECONDS = 2;

/** One direction of a link. It returns a function that waits until so many bytes, ready at `since`, have crossed. */
function lane(link) {
  let freeAt = 0;
  return async (bytes, since) => {
    if (!link || bytes === 0) return;
    freeAt = Math.max(freeAt, since) + bytes / link.bytesPerMillisecond;
    if (freeAt > performance.now()) await sleep(Math.ceil(freeAt - performance.now()));
  };
}

/**
 * Runs the batch function `times` over on `input`, against just enough of S3 and SQS on loopback, and checks every
 * byte of the answer against `expected`. The emulator would have to hold all of both in memory.
 * Without a `link`, the network costs nothing. `requests` has the last call's, each as its HTTP method or `SQS`.
 */
export async function throughBucket(bundle, input, expected, { times = 1, link, environment } = {}) {
  const [down, up] = [lane(link), lane(link)];
  const stamps = new Map();
  let requests = [];
  let report;
  let isSettled = false;
  let answered = 0;
  let right = true;

  async function sendInput(response, offset) {
    // A timer that fires late is this process's fault, so the next slice makes up for it.
    let ready = performance.now();
    for (const slice of input.from(offset, link && SLICE_BYTES)) {
      await down(slice.length, ready);
      if (response.destroyed) return;
      const offered = performance.now();
      if (!response.write(slice)) await once(response, 'drain');
      if (performance.now() - offered > BLOCKED_MILLISECONDS) ready = performance.now();
    }
  }

  const server = createServer(async (request, response) => {
    const { method, headers } = request;
    const { pathname, searchParams } = new URL(request.url, 'http://127.0.0.1');
    const isLease = 'x-amz-target' in headers;
    if (isLease && isSettled) {
      // The next call begins. With the outputs forgotten, it does the work again.
      stamps.clear();
      [requests, isSettled] = [[], false];
    }
    requests.push(isLease ? 'SQS' : method);
    const crossed = up(Number(headers['content-length'] ?? 0), performance.now());
    const arrived = link && crossed.then(() => sleep(link.delayMilliseconds));
    const stamp = Object.entries(headers).filter(([name]) => name.startsWith('x-amz-meta-'));
    if (stamp.length > 0) stamps.set(pathname, Object.fromEntries(stamp));

    if (expected && method === 'PUT' && pathname.endsWith('.out')) {
      let at = (Number(searchParams.get('partNumber') ?? 1) - 1) * PART_BYTES;
      for await (const bytes of request) {
        right &&= expected.holds(bytes, at);
        at += bytes.length;
        answered += bytes.length;
      }
    } else {
      const body = await request.toArray();
      if (method === 'PUT' && pathname.endsWith('.json')) report = JSON.parse(Buffer.concat(body));
    }
    await arrived;

    response.setHeader('etag', '"etag"');
    if (isLease) {
      response.write('{}');
    } else if (pathname === '/inputs/k') {
      // A call ends with a look at the input, after it has written its report.
      isSettled = stamps.has('/outputs/k.report.json');
      // The function's ranges all run to the end.
      const offset = Number(/\d+/.exec(headers.range ?? '0'));
      response.setHeader('content-length', input.length - offset);
      if (method === 'GET') await sendInput(response, offset);
    } else if (method === 'HEAD') {
      response.writeHead(stamps.has(pathname) ? 200 : 404, { 'content-length': 0, ...stamps.get(pathname) });
    } else if (method === 'POST') {
      response.write('<Result><UploadId>id</UploadId></Result>');
    }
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
  const event = sqsEvent([s3Message('inputs', 'k', { etag: 'etag', body: input })]);
  const run = await invoked(bundle, event, times, { probe: true, env });
  server.close();
  if (run.result.batchItemFailures.length > 0) throw new Error(`the batch function failed: ${run.output}`);
  if (expected && !(right && answered === times * expected.length))
    throw new Error(`wrong answers: ${JSON.stringify(report)}`);
  return { ...run, report, requests };
}
