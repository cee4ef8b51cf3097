import { Readable } from 'node:stream';
import { LEASE_SECONDS } from '../../lambda/batch/lease.ts';
import { SAMPLE_CASES, SAMPLE_TEXT, toJsonLines } from '../support/cases.ts';
import { lambdaContext, useProcessor } from '../support/events.ts';
import { deliver, failOn, logged, retryIn, s3, serve, turn, writes } from './harness.ts';

jest.mock('../../lambda/telemetry.ts', () => ({ describe: String, log: jest.fn() }));

const LINES = toJsonLines(Array(500).fill(SAMPLE_CASES).flat());
/** A function that starts with 900 s stops solving after so many. */
const SOLVING_SECONDS = 870;

/** Delivers a message whose download brings a line every 10 s, while the function uses so much of a core. */
async function outlast(message, { memory, cores, delivery = 1, before = () => {} }) {
  useProcessor(() => cores);
  const body = new Readable({ read() {} });
  serve(body);
  before();
  const started = Date.now();
  let handedBack;
  deliver(message, delivery, lambdaContext(900_000, String(memory))).then((ids) => {
    handedBack = ids;
  });
  const lines = LINES.split(/(?<=\n)/);
  for (await turn(); !handedBack; await turn()) {
    body.push(lines.shift());
    await turn();
    jest.advanceTimersByTime(10_000);
    await turn();
  }
  failOn(undefined);
  return { handedBack, seconds: (Date.now() - started) / 1000 };
}

describe('a run that outlasts the function', () => {
  it.each([
    [512, 0.15, /512 MB; split the file, or .* raise the setting batchMemory to 1769/],
    [1768, 0.5, /raise the setting batchMemory/],
    [1769, 0.5, /1769 MB; more memory would not help, so split the file$/],
    [10_240, 0.5, /10240 MB; more memory would not help/],
  ])('is too slow if it was working: with %i MB, on %f of a core', async (memory, cores, advice) => {
    await deliver(s3.upload('k', SAMPLE_TEXT));
    const ending = await outlast(s3.upload('k', LINES), { memory, cores });
    expect(ending).toEqual({ handedBack: ['m1'], seconds: SOLVING_SECONDS });
    const errors = [{ code: 'too-slow', message: expect.stringMatching(advice) }];
    expect(s3.report('k')).toMatchObject({ status: 'failed', errors });
    expect([s3.output('k.out'), retryIn.mock.lastCall[1]]).toEqual([undefined, 0]);
  });

  it.each([
    [512, 0.14],
    [1769, 0.49],
    [10_240, 0.49],
  ])('is retried if it was waiting: with %i MB, on %f of a core', async (memory, cores) => {
    const message = s3.upload('k', LINES);
    expect((await outlast(message, { memory, cores })).handedBack).toEqual(['m1']);
    expect([writes(), retryIn.mock.lastCall[1]]).toEqual([[], 10]);
    expect(logged().at(-1).error).toContain('waiting for S3');
    expect([await deliver(message, 2), s3.report('k').status]).toEqual([[], 'solved']);
  });

  it('is retried if it had spent time on an earlier upload', async () => {
    const replaceOnce = () => {
      const { intercept } = s3;
      s3.intercept = ({ name }, perform) => {
        if (name !== 'GetObject') return perform();
        s3.intercept = intercept;
        s3.upload('k', LINES);
        return perform();
      };
    };
    const ending = await outlast(s3.upload('k', SAMPLE_TEXT), { memory: 1769, cores: 1, before: replaceOnce });
    expect([ending.handedBack, writes()]).toEqual([['m1'], []]);
    expect(logged().at(-1).error).toContain('earlier upload');
  });

  it('is retried with 15 s to spare if it hangs on a call to S3', async () => {
    s3.intercept = ({ signal }) =>
      new Promise((_, reject) => signal.addEventListener('abort', () => reject(signal.reason)));
    const delivery = deliver(s3.upload('k', LINES), 1, lambdaContext(16_000));
    await turn();
    jest.advanceTimersByTime(999);
    expect(s3.calls[0].signal.aborted).toBe(false);
    jest.advanceTimersByTime(1);
    expect([await delivery, writes()]).toEqual([['m1'], []]);
    expect(retryIn.mock.calls.map(([, seconds]) => seconds)).toEqual([LEASE_SECONDS, 10]);
    expect(logged().at(-1).error).toContain('near its timeout');
  });
});

it.each([
  [512, 512, 2, 'failed'],
  [1024, 512, 2, 'failed'],
  [1769, 3008, 2, 'failed'],
  [512, 513, 2, 'solved'],
  [512, 512, 1, 'solved'],
])('a file too slow at %i MB, at %i MB on delivery %i, is %s', async (memory, later, delivery, status) => {
  const message = s3.upload('k', LINES);
  await outlast(message, { memory, cores: 1 });
  await deliver(message, delivery, lambdaContext(900_000, String(later)));
  expect(s3.report('k').status).toBe(status);
});
