// The smoke test against `npm start`: whole, behind a server that verifies signatures, and with each part broken.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ListObjectsV2Command } from '@aws-sdk/client-s3';
import { connect } from '../../infra/local/loopback.ts';
import { BUCKETS } from '../../infra/local/resources.ts';
import { smoke } from '../../infra/ops/smoke/smoke.ts';
import { requiringSignature, startFront } from '../support/front.ts';
import { scratchFolder } from '../support/scratch.ts';
import { spawnScript, startService } from '../support/service.ts';
import { eventually } from '../support/waiting.ts';

const folder = scratchFolder();
const fronts = [];
let service;
beforeAll(async () => {
  service = await startService();
});
afterAll(() => service.child.kill());
afterEach(() => {
  for (const front of fronts.splice(0)) front.stop();
});

async function frontOf(url, meddle = (_, pass) => pass()) {
  fronts.push(await startFront(url, meddle));
  return fronts.at(-1).url;
}

const verdicts = (printed) => printed.match(/^(ok|FAIL|skip)/gm).join(' ');
const portOf = (url) => new URL(url).port;

async function stored() {
  const { s3 } = connect(service.awsUrl);
  const lists = Object.values(BUCKETS).map((Bucket) => s3.send(new ListObjectsV2Command({ Bucket })));
  return (await Promise.all(lists)).flatMap(({ Contents }) => Contents.map(({ Key }) => Key));
}

describe('the script', () => {
  /** Its SDK can reach only the local service. */
  const start = (args, env) =>
    spawnScript('infra/ops/smoke/main.ts', args, {
      cwd: folder,
      env: { HOME: folder, AWS_ENDPOINT_URL: service.awsUrl, AWS_EC2_METADATA_DISABLED: 'true', ...env },
    });
  async function script(args, env = {}) {
    const run = start(args, env);
    const [status] = await run.exit;
    return { status, printed: run.printed };
  }

  const KEYS = { id: 'keys', secret: 'one' };
  const PROFILE = { id: 'profile', secret: 'two', token: 'a/b+c=' };
  const WITH_KEYS = { AWS_ACCESS_KEY_ID: KEYS.id, AWS_SECRET_ACCESS_KEY: KEYS.secret };
  const credentials = join(folder, 'credentials');
  writeFileSync(
    credentials,
    '[work]\naws_access_key_id=profile\naws_secret_access_key=two\naws_session_token=a/b+c=\n',
  );

  async function deploy(meddle, Auth = 'iam') {
    const Second = {
      ...{ ApiUrl: await frontOf(service.apiUrl, meddle), Auth },
      ...{ InputBucket: BUCKETS.inputs, OutputBucket: BUCKETS.outputs },
      DeadLetterQueueArn: 'arn:aws:sqs:eu-west-2:000000000000:dead',
    };
    writeFileSync(join(folder, 'cdk-outputs.json'), JSON.stringify({ Second }));
  }

  it('says to deploy first', async () => {
    expect(await script([])).toEqual({ status: 1, printed: expect.stringMatching(/cdk-outputs.json.*cdk deploy/s) });
  });

  it('proves `npm start`, and leaves the buckets as they were', async () => {
    const before = await stored();
    const ports = { PORT: portOf(service.apiUrl), AWS_PORT: portOf(service.awsUrl) };
    const { status, printed } = await script(['--local'], ports);
    expect([status, verdicts(printed), await stored()]).toEqual([0, 'ok skip ok ok ok ok', before]);
  });

  it('says to run `npm start` if nothing listens', async () => {
    const port = portOf(await frontOf(service.apiUrl));
    fronts.pop().stop();
    const { status, printed } = await script(['--local'], { PORT: port, AWS_PORT: port });
    expect([status, printed]).toEqual([1, expect.stringMatching(/ECONNREFUSED.*\n.*Run `npm start`/)]);
  });

  it.each([
    ['keys', WITH_KEYS],
    ['profile', { AWS_PROFILE: 'work', AWS_SHARED_CREDENTIALS_FILE: credentials, AWS_REGION: 'us-west-1' }],
  ])("signs for the stack's region with the user's %s", async (id, env) => {
    const accepted = [];
    await deploy(requiringSignature([KEYS, PROFILE], 'eu-west-2', accepted));
    const { status, printed } = await script([], env);
    expect([status, verdicts(printed), new Set(accepted)]).toEqual([0, 'ok ok ok ok ok ok', new Set([id])]);
  });

  it('names the policy if its signature is refused', async () => {
    await deploy(requiringSignature([{ ...KEYS, secret: 'other' }], 'eu-west-2'));
    const { status, printed } = await script([], WITH_KEYS);
    expect([status, verdicts(printed)]).toEqual([1, 'FAIL ok ok ok ok FAIL']);
    expect(printed).toMatch(/403.*\n.*ClientPolicyArn/);
  });

  it('says how to sign in if there are no credentials', async () => {
    await deploy();
    expect(await script([])).toEqual({ status: 1, printed: expect.stringContaining('aws sso login') });
  });

  it('fails, and still cleans up, on Ctrl-C', async () => {
    const before = await stored();
    await deploy((request, pass) => (request.url === '/v1/jobs' ? new Promise(() => {}) : pass()), 'none');
    const run = start([], WITH_KEYS);
    await eventually(() => run.printed.includes('a bad upload'));
    run.child.kill('SIGINT');
    expect([await run.exit, verdicts(run.printed), await stored()]).toEqual([
      [1, null],
      'ok skip ok ok ok FAIL',
      before,
    ]);
  });
});

describe('with a part broken', () => {
  /** Stops the test at the first line that matches `stopAt`, as its deadline would. */
  async function smokeThrough({ api, s3, needsSignature = false, upload = 30_000, stopAt }) {
    const target = {
      name: 'the service',
      apiUrl: await frontOf(service.apiUrl, api),
      needsSignature,
      buckets: BUCKETS,
      s3: connect(await frontOf(service.awsUrl, s3)).s3,
      patience: { all: 100_000, upload, look: 20, cleanUp: 30_000 },
      advice: { absent: 'Absent.', broken: 'Broken.', silent: 'Silent.' },
    };
    const stop = new AbortController();
    let printed = '';
    const print = (line) => {
      printed += `${line}\n`;
      if (stopAt?.test(line)) setImmediate(() => stop.abort());
    };
    return { passed: await smoke(target, print, stop.signal), printed };
  }
  const changing = (pattern, change) => async (request, pass) => {
    const reply = await pass();
    return pattern.test(`${request.method} ${request.url}`) ? { ...reply, ...change(reply) } : reply;
  };
  const replacing = (pattern, from, to) => changing(pattern, ({ body }) => ({ body: body.replace(from, to) }));
  const wrong = (pattern) => replacing(pattern, /^Yes\n.*\n.*\n/, 'No\n');
  const s3Refusal = (status, code) => ({ status, body: `<Error><Code>${code}</Code><Message>No</Message></Error>` });
  /** Uploads are taken, and never heard of again. */
  const losingUploads = (count) => (request, pass) =>
    request.method === 'PUT' && count-- > 0 ? { status: 200 } : pass();

  it.each([
    ['a wrong solve', { api: wrong(/solve/) }, 'FAIL skip ok ok ok ok', /wrong answer.*\n +Broken/],
    ['an open API', { needsSignature: true }, 'ok FAIL ok ok ok ok', /200, not 403\n +Anyone can call/],
    ['a failing page', { api: changing(/GET \/$/, () => ({ status: 502 })) }, 'ok skip FAIL ok ok ok', /answered 502/],
    ['another page', { api: replacing(/GET \/$/, '<title>', '') }, 'ok skip FAIL ok ok ok', /not the page/],
    ['wrong answers to an upload', { s3: wrong(/GET .*\.out/) }, 'ok skip ok FAIL ok ok', /wrong answer/],
    [
      'a bad upload solved',
      { s3: replacing(/GET .*report/, 'rejected', 'solved') },
      'ok skip ok ok FAIL ok',
      /says solved/,
    ],
    [
      'answers to a bad upload',
      { s3: changing(/GET .*2\.in\.out/, () => ({ status: 200 })) },
      'ok skip ok ok FAIL ok',
      /has answers/,
    ],
    [
      'no right to upload',
      { s3: changing(/^PUT/, () => s3Refusal(403, 'AccessDenied')) },
      'ok skip ok FAIL FAIL ok',
      /ClientPolicyArn/,
    ],
    ['a failed job', { api: replacing(/GET \/v1\/jobs/, /solved/g, 'failed') }, 'ok skip ok ok ok FAIL', /says failed/],
    [
      "a job's wrong answers",
      { api: replacing(/GET \/v1\/jobs/, '.out?', '.report.json?') },
      'ok skip ok ok ok FAIL',
      /wrong output format/,
    ],
    [
      'a bucket that never announces',
      { s3: losingUploads(Infinity), upload: 50, stopAt: /^wait/ },
      'ok skip ok FAIL skip skip',
      /no report came.*\n +Silent/,
    ],
  ])('fails on %s', async (_, breakage, expected, told) => {
    const { passed, printed } = await smokeThrough(breakage);
    expect([passed, verdicts(printed), printed]).toEqual([false, expected, expect.stringMatching(told)]);
  });

  it('uploads again until a new bucket announces, and says so', async () => {
    const { passed, printed } = await smokeThrough({ s3: losingUploads(2), upload: 1500 });
    expect([passed, printed]).toEqual([true, expect.stringMatching(/(uploading again.*\n.*){2}service is ready/s)]);
  });

  it('waits out a throttle, and lists what it may not remove', async () => {
    let throttled = 2;
    const before = await stored();
    const { passed, printed } = await smokeThrough({
      api: (_, pass) => (throttled-- > 0 ? { status: 429 } : pass()),
      s3: (request, pass) => (request.method === 'DELETE' ? s3Refusal(403, 'AccessDenied') : pass()),
    });
    const left = (await stored()).filter((key) => !before.includes(key));
    expect([passed, printed.match(/(?<=s3:\/\/[^/]+\/).*/g).sort()]).toEqual([true, left.sort()]);
  });
});
