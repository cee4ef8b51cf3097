import { Readable } from 'node:stream';
import { LEASE_SECONDS, RENEWAL_SECONDS } from '../../lambda/batch/lease.ts';
import { ATTEMPTS, DELIVERIES } from '../../lambda/batch/retries.ts';
import { createWorker, STOP_SOLVING_MILLISECONDS, WIND_DOWN_MILLISECONDS } from '../../lambda/batch/worker.ts';
import { LIMITS } from '../../lambda/formats/limits.ts';
import { STALL_MILLISECONDS } from '../../lambda/store/download.ts';
import { log } from '../../lambda/telemetry.ts';
import {
  judgedSample,
  parseJsonLines,
  SAMPLE_CASES,
  SAMPLE_TEXT,
  SAMPLE_VERDICTS,
  toContest,
  toJsonLines,
} from '../support/cases.ts';
import { lambdaContext, s3Message, sqsEvent } from '../support/events.ts';
import { FakeS3, NAMES, s3Error } from '../support/fake-s3.ts';
import { HARMLESS, REFUSED } from '../support/saved-files.ts';
import { run } from '../support/streams.ts';

jest.mock('../../lambda/telemetry.ts', () => ({ ...jest.requireActual('../../lambda/telemetry.ts'), log: jest.fn() }));
// So that a large answer need not be very large.
jest.mock('../../lambda/store/bucket.ts', () => ({
  ...jest.requireActual('../../lambda/store/bucket.ts'),
  PART_BYTES: 256 * 1024,
}));

let s3;
let retryIn;
beforeEach(() => {
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
  log.mockClear();
  s3 = new FakeS3();
  retryIn = jest.fn(async () => {});
});

/** Returns the ids of the messages that were handed back. */
async function deliver(messages, delivery = 1, context = lambdaContext()) {
  const { batchItemFailures } = await createWorker({ s3, names: NAMES, retryIn })(
    sqsEvent([messages].flat(), delivery),
    context,
  );
  return batchItemFailures.map(({ itemIdentifier }) => itemIdentifier);
}
const turn = () => new Promise(setImmediate);
const writes = () => s3.calls.filter(({ name }) => /Put|Delete|Complete/.test(name)).map(({ input }) => input.Key);
const failOn = (name, error) => {
  s3.intercept = (call, perform) => (call.name === name ? Promise.reject(error) : perform());
};
/** Its answers take so many megabytes, and a little more. */
const large = (megabytes) =>
  toContest(Array(1000 * megabytes).fill({ capacity: 1, weights: Array(100).fill(0), values: Array(100).fill(1) }));

describe('an upload', () => {
  it('gets its answers, and then its report', async () => {
    expect(await deliver(s3.upload('k', SAMPLE_TEXT))).toEqual([]);
    expect(writes()).toEqual(['k.out', 'k.report.json']);
    expect(judgedSample(s3.output('k.out'))).toEqual(SAMPLE_VERDICTS);
    expect(s3.report('k')).toEqual({
      status: 'solved',
      input: { key: 'k', etag: s3.buckets.inputs.get('k').etag, bytes: 184 },
      ...{ cases: 6, yes: 5, no: 1, invalid: 0, errors: [], warnings: [], milliseconds: 0 },
    });
    expect(log.mock.calls).toMatchObject([['batch', { key: 'k', metrics: { Cases: 6, Rejections: 0, Failures: 0 } }]]);
  });

  it.each(Object.entries(HARMLESS))('is solved with %s', async (_, save) => {
    await deliver(s3.upload('k', save(SAMPLE_TEXT)));
    expect(judgedSample(s3.output('k.out'))).toEqual(SAMPLE_VERDICTS);
  });

  it.each(Object.entries(REFUSED))('is rejected once for %s, and leaves no older answers', async (_, [file, code]) => {
    await deliver(s3.upload('k', SAMPLE_TEXT));
    expect(await deliver(s3.upload('k', file))).toEqual([]);
    expect(s3.report('k')).toMatchObject({ status: 'rejected', errors: [{ code }] });
    expect(s3.output('k.out')).toBeUndefined();
    expect(log.mock.lastCall[1].metrics.Rejections).toBe(1);
  });

  it('is partial if some JSON cases are invalid, with the first 100 errors and any warning', async () => {
    await deliver(s3.upload('k', `Input\n${toJsonLines([...SAMPLE_CASES, ...Array(150).fill({})])}`));
    const report = s3.report('k');
    expect(report).toMatchObject({ status: 'partial', cases: 156, yes: 5, no: 1, invalid: 150 });
    expect(report.errors.map((error) => error.case)).toEqual(Array.from({ length: 100 }, (_, index) => index + 7));
    expect(report.warnings).toEqual(['line 1: skipped the title "Input"']);
    expect(parseJsonLines(s3.output('k.out'))).toHaveLength(156);
    expect(s3.buckets.outputs.get('k.out').ContentType).toBe('application/x-ndjson');
  });

  it('is rejected if too many cases are invalid', async () => {
    const limit = jest.replaceProperty(LIMITS, 'batchInvalidCases', 3);
    await deliver(s3.upload('k', '{}\n'.repeat(4)));
    limit.restore();
    expect(s3.report('k')).toMatchObject({ status: 'rejected', errors: [{ code: 'too-many-invalid' }] });
  });

  it('is rejected unread if it is over the limit', async () => {
    const message = s3.upload('k', SAMPLE_TEXT);
    s3.intercept = async ({ input }, perform) => ({
      ...perform(),
      ...(input.Key === 'k' && { ContentLength: 5 * 2 ** 30 + 1 }),
    });
    await deliver(message);
    expect(s3.report('k').errors).toEqual([{ code: 'input-too-large', message: expect.stringContaining('5 GiB') }]);
    expect(s3.calls.map(({ name }) => name)).not.toContain('GetObject');
  });

  it('is not solved again for a duplicate event, but is for a later upload of the same bytes', async () => {
    const message = s3.upload('k', SAMPLE_TEXT);
    await deliver([message, message]);
    expect(writes()).toHaveLength(2);
    jest.advanceTimersByTime(1000);
    await deliver(s3.upload('k', SAMPLE_TEXT));
    expect(writes()).toHaveLength(4);
  });

  it('is reported if it was deleted first, while answers outlive their input', async () => {
    const first = s3.upload('k', SAMPLE_TEXT);
    await deliver(first);
    s3.buckets.inputs.delete('k');
    await deliver(first);
    expect(judgedSample(s3.output('k.out'))).toEqual(SAMPLE_VERDICTS);

    jest.advanceTimersByTime(1000);
    const second = s3.upload('k', '1\n1 1\n1\n1\n');
    s3.buckets.inputs.delete('k');
    expect(await deliver(second)).toEqual([]);
    expect(s3.report('k')).toMatchObject({ status: 'rejected', errors: [{ code: 'input-deleted' }] });
    expect(s3.output('k.out')).toBeUndefined();
  });
});

describe('an upload that is replaced mid-run', () => {
  const NEWER = '1\n1 1\n1\n1\n';
  /** Runs `action` just before the first call that `matches`. Returns each text that `k.out` ever holds. */
  function interrupt(matches, action) {
    const held = new Set();
    let pending = true;
    s3.intercept = async (call, perform) => {
      if (pending && matches(call)) {
        pending = false;
        await action();
      }
      const result = perform();
      if (s3.output('k.out')) held.add(s3.output('k.out'));
      return result;
    };
    return held;
  }
  const putOf = (key) => (call) => call.name === 'PutObject' && call.input.Key === key;

  it('never has its answers published', async () => {
    const downloaded = () => s3.calls.at(-2)?.name === 'GetObject';
    const held = interrupt(downloaded, () => s3.upload('k', NEWER));
    await deliver(s3.upload('k', SAMPLE_TEXT));
    expect([...held]).toEqual(['Yes\n1\n1\n']);
  });

  it('cannot overwrite newer answers, even for a moment', async () => {
    const held = interrupt(putOf('k.out'), () => deliver(s3.upload('k', NEWER)));
    await deliver(s3.upload('k', SAMPLE_TEXT));
    expect([...held]).toEqual(['Yes\n1\n1\n']);
  });

  it('is caught up with by the same worker, if it is replaced at the last moment', async () => {
    interrupt(putOf('k.report.json'), () => s3.upload('k', NEWER));
    await deliver(s3.upload('k', SAMPLE_TEXT));
    expect([s3.output('k.out'), s3.report('k').cases]).toEqual(['Yes\n1\n1\n', 1]);
  });
});

describe('a key', () => {
  it.each([
    'a b',
    'a+b',
    '100%',
    'a%2Fb',
    'задачи/题 🎒.txt',
    'x.out',
    'tab\there\x1b[2J',
    'folder/',
    'k'.repeat(1012),
  ])('works, number %#', async (key) => {
    await deliver(s3.upload(key, SAMPLE_TEXT));
    expect(s3.report(key)).toMatchObject({ status: 'solved', input: { key } });
    expect(judgedSample(s3.output(`${key}.out`))).toEqual(SAMPLE_VERDICTS);
  });

  it('too long for its suffixes gets a report of its own under a shortened name', async () => {
    const keys = ['a', 'b'].map((last) => `long/${'题'.repeat(336)}${last}`);
    expect(await deliver(keys.map((key) => s3.upload(key, SAMPLE_TEXT)))).toEqual([]);
    const names = [...s3.buckets.outputs.keys()];
    expect(names).toEqual(keys.map(() => expect.stringMatching(/^long\/题+~[0-9a-f]{16}\.report\.json$/)));
    expect(names.map((name) => JSON.parse(s3.output(name)))).toMatchObject(
      keys.map((key) => ({ status: 'rejected', input: { key }, errors: [{ code: 'key-too-long' }] })),
    );
  });
});

describe('a message', () => {
  it('is skipped if it is a test event or a folder marker', async () => {
    expect(await deliver(['{"Service":"Amazon S3","Event":"s3:TestEvent"}', s3.upload('folder/', '')])).toEqual([]);
    expect(s3.calls).toEqual([]);
  });

  it("is handed back if it is junk or another bucket's, and does not hold up its neighbours", async () => {
    const foreign = s3Message('elsewhere', 'k', { etag: 'e', body: 'x' });
    expect(await deliver(['junk', foreign, s3.upload('bad', 'x'), s3.upload('k', SAMPLE_TEXT)])).toEqual(['m1', 'm2']);
    expect([s3.report('bad').status, s3.report('k').status]).toEqual(['rejected', 'solved']);
  });
});

describe('a large answer', () => {
  it('goes up in parts, and the download waits for them', async () => {
    const input = large(3);
    const held = [];
    let body;
    s3.intercept = async ({ name }, perform) => {
      if (name === 'UploadPart') await new Promise((release) => held.push(release));
      const result = perform();
      body = result.Body ?? body;
      return result;
    };
    const delivery = deliver(s3.upload('k', input));
    while (held.length < 3) await turn();
    for (let wait = 0; wait < 50; wait++) await turn();
    expect(held).toHaveLength(3);
    expect(body.readableEnded).toBe(false);

    // A slow upload is no stalled download.
    jest.advanceTimersByTime(2 * STALL_MILLISECONDS);
    s3.intercept = (_, perform) => perform();
    for (const release of held.reverse()) release();
    expect(await delivery).toEqual([]);
    expect(s3.output('k.out') === (await run(input)).text).toBe(true);
  });

  it.each([
    ['the file turns out bad', `${large(1)}surplus`, undefined, []],
    ['a part fails', large(1), 'UploadPart', ['m1']],
    ['completing fails', large(1), 'CompleteMultipartUpload', ['m1']],
  ])('leaves nothing behind when %s', async (_, input, failing, handedBack) => {
    failOn(failing, s3Error('InternalError', 500));
    expect(await deliver(s3.upload('k', input))).toEqual(handedBack);
    expect(s3.calls.map(({ name }) => name)).toContain('CreateMultipartUpload');
    expect([s3.output('k.out'), s3.uploads.size]).toEqual([undefined, 0]);
  });
});

describe('a fault of the service', () => {
  const lines = toJsonLines(SAMPLE_CASES);
  const firstLine = Buffer.from(lines.slice(0, lines.indexOf('\n') + 1));
  const silentAfterOneLine = () => {
    const body = new Readable({ read() {} });
    body.push(firstLine);
    return body;
  };
  const serve = (body) => {
    s3.intercept = ({ name }, perform) => (name === 'GetObject' ? { Body: body } : perform());
  };

  it.each([
    ['ends early', () => Readable.from([firstLine]), 0, 'ended after'],
    ['stalls', silentAfterOneLine, STALL_MILLISECONDS, 'stalled'],
  ])('is retried, with nothing written, when a download %s', async (_, body, wait, cause) => {
    serve(body());
    const delivery = deliver(s3.upload('k', lines));
    await turn();
    jest.advanceTimersByTime(wait);
    expect(await delivery).toEqual(['m1']);
    expect(writes()).toEqual([]);
    expect(log.mock.lastCall[1].error).toContain(cause);
  });

  it('is reported as too slow, with no older answers left, when solving outlasts the function', async () => {
    await deliver(s3.upload('k', SAMPLE_TEXT));
    serve(silentAfterOneLine());
    const delivery = deliver(s3.upload('k', lines), 1, lambdaContext(STOP_SOLVING_MILLISECONDS + 1000));
    await turn();
    jest.advanceTimersByTime(1000);
    expect(await delivery).toEqual(['m1']);
    expect([s3.report('k').errors[0].code, s3.output('k.out')]).toEqual(['too-slow', undefined]);
  });

  it('is retried, with nothing written, when another call outlasts the function', async () => {
    s3.intercept = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const delivery = deliver(s3.upload('k', lines), 1, lambdaContext(WIND_DOWN_MILLISECONDS + 1000));
    await turn();
    jest.advanceTimersByTime(1000);
    expect([await delivery, writes()]).toEqual([['m1'], []]);
    expect(log.mock.lastCall[1].error).toContain('near its timeout');
  });

  it('sets the delay of a retry only once a renewal in flight has landed', async () => {
    const landed = [];
    let land;
    retryIn.mockImplementation(async (_, seconds) => {
      if (retryIn.mock.calls.length === 2)
        await new Promise((resolve) => {
          land = resolve;
        });
      landed.push(seconds);
    });
    const body = silentAfterOneLine();
    serve(body);
    const delivery = deliver(s3.upload('k', lines));
    await turn();
    jest.advanceTimersByTime(1000 * RENEWAL_SECONDS);
    body.destroy(new Error('aborted'));
    for (let wait = 0; wait < 10; wait++) await turn();
    land();
    await delivery;
    expect([landed, jest.getTimerCount()]).toEqual([[LEASE_SECONDS, LEASE_SECONDS, 10], 0]);
  });

  it.each([
    ['an error', s3Error('InternalError', 500), false],
    ["the SDK's second try failing its condition", s3Error('PreconditionFailed', 412), false],
    ['S3 out of reach until the next delivery', s3Error('TimeoutError'), true],
  ])('counts a report once when the reply to its PUT is lost, with %s', async (_, error, staysDown) => {
    let isDown = false;
    s3.intercept = async ({ name, input }, perform) => {
      if (isDown) throw error;
      const result = perform();
      if (name !== 'PutObject' || input.Key !== 'k.report.json') return result;
      isDown = staysDown;
      throw error;
    };
    const message = s3.upload('k', SAMPLE_TEXT);
    expect(await deliver(message)).toEqual(staysDown ? ['m1'] : []);
    isDown = false;
    if (staysDown) await deliver(message, 2);
    expect(log.mock.calls.flatMap(([, { metrics }]) => metrics.Cases ?? [])).toEqual([6]);
  });

  it('ends in a failed report and a dead letter, and a redrive completes the work', async () => {
    await deliver(s3.upload('k', '1\n1 1\n1\n1\n'));
    const message = s3.upload('k', SAMPLE_TEXT);
    failOn('GetObject', s3Error('SlowDown', 503));
    for (let delivery = 1; delivery <= DELIVERIES; delivery++) {
      expect(await deliver(message, delivery)).toEqual(['m1']);
      expect(s3.report('k').status).toBe(delivery > ATTEMPTS ? 'failed' : 'solved');
    }
    const delays = retryIn.mock.calls.map(([, seconds]) => seconds).filter((seconds) => seconds !== LEASE_SECONDS);
    expect(delays).toEqual([10, 60, 240, 900, 0, 0, 0, 0]);
    expect(s3.output('k.out')).toBeUndefined();
    expect(log.mock.calls.filter(([, { metrics }]) => metrics.Failures)).toHaveLength(1);

    failOn(undefined);
    expect(await deliver(message)).toEqual([]);
    expect(judgedSample(s3.output('k.out'))).toEqual(SAMPLE_VERDICTS);
  });

  it('is reported even if the input cannot be looked at, and the queue cannot be reached', async () => {
    s3.intercept = ({ input }, perform) =>
      input.Bucket === 'inputs' ? Promise.reject(s3Error('Forbidden', 403)) : perform();
    retryIn.mockRejectedValue(new Error('no queue'));
    expect(await deliver(s3.upload('k', SAMPLE_TEXT), DELIVERIES)).toEqual(['m1']);
    expect(s3.report('k')).toMatchObject({
      status: 'failed',
      input: { bytes: 184 },
      errors: [{ code: 'retries-exhausted' }],
    });
  });

  it('does not undo the answers that another worker has written', async () => {
    const message = s3.upload('k', SAMPLE_TEXT);
    await deliver(message);
    expect(await deliver(message, DELIVERIES)).toEqual([]);
    expect(s3.report('k').status).toBe('solved');
  });
});
