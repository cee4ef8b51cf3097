import { SAMPLE_CASES, seeded, toContest, toJsonLines } from '../support/cases.ts';
import { Simulation } from '../support/simulation.ts';
import { run } from '../support/streams.ts';

jest.mock('../../lambda/telemetry.ts', () => ({ describe: String, log() {} }));
// So that the longer of these small answers go up in parts.
jest.mock('../../lambda/store/bucket.ts', () => ({
  ...jest.requireActual('../../lambda/store/bucket.ts'),
  PART_BYTES: 128,
}));

const SCHEDULES = Number(process.env.FAULT_SCHEDULES ?? 1500);
const FILES = [
  ['solved', toContest(SAMPLE_CASES)],
  // Other bytes with the same answers, whose ETag therefore tells nothing.
  ['solved', `${toContest(SAMPLE_CASES)}\n`],
  ['solved', toContest(SAMPLE_CASES.slice(0, 1))],
  ['solved', toJsonLines(SAMPLE_CASES.slice(4))],
  ['partial', toJsonLines([SAMPLE_CASES[0], {}])],
  ['rejected', '2\n1 1\n1\n1\n'],
  ['rejected', '1\n1 1\nx\n1\n'],
];

async function simulate(seed, answers) {
  const int = seeded(seed);
  const world = new Simulation(int, [0, 3, 10, 30][seed % 4]);
  const { s3 } = world;
  const newest = new Map();
  const unused = [...FILES];
  const deletes = int(0, 2) === 0;
  const upload = () => {
    const key = world.pick(['a', 'a', 'a', 'b']);
    // Of deleted uploads only the ETags are left, so those schedules use each file once.
    const [status, file] = deletes ? unused.splice(int(0, unused.length - 1), 1)[0] : world.pick(FILES);
    world.send(s3.upload(key, file));
    newest.set(key, { status, file, etag: s3.buckets.inputs.get(key).etag });
  };
  const remove = () => s3.buckets.inputs.delete('a');
  await world.run(Array.from({ length: int(1, 6) }, () => (deletes && int(0, 2) === 0 ? remove : upload)));

  const endings = [];
  const inspect = (mayHaveFailed) => {
    for (const [key, { status, file, etag }] of newest) {
      const report = s3.report(key);
      const code = report?.errors[0]?.code;
      const excused =
        (code === 'retries-exhausted' && mayHaveFailed) || (code === 'input-deleted' && !s3.buckets.inputs.has(key));
      expect({ seed, etag: report?.input.etag, status: report?.status, answers: s3.output(`${key}.out`) }).toEqual({
        seed,
        etag,
        status: excused ? report.status : status,
        answers: excused ? undefined : answers.get(file),
      });
      endings.push(excused ? code : status);
    }
  };
  inspect(world.deadLetters.length > 0);
  world.faultPercent = 0;
  world.redrive();
  await world.run();
  expect(world.deadLetters).toEqual([]);
  inspect(false);
  jest.clearAllTimers();
  return [...endings, ...world.faultsSeen, ...s3.calls.map(({ name }) => name)];
}

it(`leaves the newest upload's answers and report once the queue is quiet, over ${SCHEDULES} schedules`, async () => {
  const answers = new Map();
  for (const [, file] of FILES) answers.set(file, (await run(file)).text);
  jest.useFakeTimers({ doNotFake: ['nextTick', 'setImmediate'] });
  const seen = new Set();
  for (let seed = 0; seed < SCHEDULES; seed++) for (const event of await simulate(seed, answers)) seen.add(event);

  // The schedules must really reach every ending, fault and call.
  expect([...seen].sort()).toEqual(
    [
      ...['solved', 'partial', 'rejected', 'input-deleted', 'retries-exhausted'],
      ...['error', 'throttle', 'lost reply', 'late write', 'death before', 'death after', 'stall'],
      ...['broken body', 'short body', 'stalled body'],
      ...['HeadObject', 'GetObject', 'PutObject', 'DeleteObject'],
      ...['CreateMultipartUpload', 'UploadPart', 'CompleteMultipartUpload', 'AbortMultipartUpload'],
    ].sort(),
  );
}, 1_800_000);
