// The assets that `cdk synth` made, with the template's own handlers, routes and environment, over real HTTP.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { GetObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { GetQueueAttributesCommand, StartMessageMoveTaskCommand } from '@aws-sdk/client-sqs';
import { FunctionHost } from '../../infra/local/function-host.ts';
import { createGateway } from '../../infra/local/gateway.ts';
import { awsEnvironment, listen, urlOf } from '../../infra/local/loopback.ts';
import { poll } from '../../infra/local/poller.ts';
import { BUCKETS } from '../../infra/local/resources.ts';
import { ATTEMPTS } from '../../lambda/batch/retries.ts';
import {
  caseFile,
  judged,
  judgedSample,
  parseAnswers,
  SAMPLE_TEXT,
  SAMPLE_VERDICTS,
  toContest,
} from '../support/cases.ts';
import { startAws } from '../support/emulator.ts';
import { accessesOf, allows, grantsOf } from '../support/iam.ts';
import { described } from '../support/openapi.ts';
import { HARMLESS } from '../support/saved-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { resolve, synth } from '../support/synth.ts';
import { eventually } from '../support/waiting.ts';

const folder = scratchFolder();
const stack = synth(folder);
const assetOf = ({ Code }) => join(folder, `asset.${Code.S3Key.replace('.zip', '')}`);
/** Its answers take two parts. */
const LARGE = Array(8).fill({ capacity: 1, weights: Array(100_000).fill(0), values: Array(100_000).fill(1) });

const stopped = new AbortController();
const hosts = {};
const logs = [];
let aws;
let names;
let gateway;
let polling;
/** So many of the next batch invocations die. */
let crashes = 0;

beforeAll(async () => {
  aws = await startAws();
  const { InputBucket, OutputBucket } = resolve(stack.template.Outputs, {});
  const [mapping] = resolve(stack.all('Lambda::EventSourceMapping'), {});
  names = {
    [InputBucket.Value]: BUCKETS.inputs,
    [OutputBucket.Value]: BUCKETS.outputs,
    [`${InputBucket.Value}.Arn`]: `arn:aws:s3:::${BUCKETS.inputs}`,
    [`${OutputBucket.Value}.Arn`]: `arn:aws:s3:::${BUCKETS.outputs}`,
    [mapping.EventSourceArn]: aws.queue.arn,
    [mapping.EventSourceArn.replace('.Arn', '')]: aws.queue.url,
  };
  for (const lambda of resolve(stack.all('Lambda::Function'), names)) {
    hosts[lambda.id] = new FunctionHost({
      directory: assetOf(lambda),
      handler: lambda.Handler,
      // A busy machine must not time out a function that Lambda would give a processor of its own.
      timeoutSeconds: 10 * lambda.Timeout,
      memory: lambda.MemorySize,
      environment: {
        ...awsEnvironment(aws.endpoint, lambda.Role.replace('.Arn', '')),
        ...lambda.Environment.Variables,
      },
      onLog: (line) => logs.push(JSON.parse(line)),
    });
  }
  const routes = resolve(stack.all('ApiGatewayV2::Route'), {}).map(({ RouteKey, Target }) => {
    const integration = resolve(stack.template.Resources[Target.replace('integrations/', '')].Properties, {});
    expect(integration.PayloadFormatVersion).toBe('2.0');
    return [RouteKey, hosts[integration.IntegrationUri.replace('.Arn', '')]];
  });
  gateway = await listen(createGateway(Object.fromEntries(routes)), 0);

  const batch = hosts[mapping.FunctionName];
  const invoke = (event) => {
    if (crashes === 0) return batch.invoke(event);
    crashes--;
    batch.stop();
    const result = batch.invoke(event);
    setImmediate(() => batch.stop());
    return result;
  };
  polling = poll(aws.sqs, aws.queue, { invoke }, stopped.signal);
});

afterAll(async () => {
  stopped.abort();
  await polling;
  for (const host of Object.values(hosts)) host.stop();
  gateway.close();
  aws.stop();
});

async function call(routeKey, body = undefined, id = '') {
  const [method, path] = routeKey.split(' ');
  const response = await fetch(urlOf(gateway) + path.replace('{id}', id), { method, body });
  const reply = {
    statusCode: response.status,
    headers: Object.fromEntries(response.headers),
    body: await response.text(),
  };
  return { status: response.status, value: described(routeKey, reply) };
}

const output = (Key) =>
  aws.s3.send(new GetObjectCommand({ Bucket: BUCKETS.outputs, Key })).then(
    ({ Body }) => Body.transformToString(),
    () => undefined,
  );

async function queued({ url }) {
  const { Attributes } = await aws.sqs.send(new GetQueueAttributesCommand({ QueueUrl: url, AttributeNames: ['All'] }));
  return Number(Attributes.ApproximateNumberOfMessages) + Number(Attributes.ApproximateNumberOfMessagesNotVisible);
}

async function reportOnceQuiet(key) {
  await eventually(async () => (await queued(aws.queue)) === 0);
  return JSON.parse(await output(`${key}.report.json`));
}

async function upload(Key, Body) {
  await aws.s3.send(new PutObjectCommand({ Bucket: BUCKETS.inputs, Key, Body }));
  return reportOnceQuiet(Key);
}

describe('the API', () => {
  it('solves, checks and explains', async () => {
    for (const body of [SAMPLE_TEXT, HARMLESS.gzip(SAMPLE_TEXT)]) {
      expect(judgedSample((await call('POST /v1/solve', body)).value)).toEqual(SAMPLE_VERDICTS);
    }
    const request = JSON.stringify({ input: SAMPLE_TEXT, output: caseFile('sample.ans') });
    expect((await call('POST /v1/check', request)).value.accepted).toBe(true);
    expect((await call('POST /v1/explain', SAMPLE_TEXT)).value.cases[5].partingItem).toBe(1);
    expect((await call('POST /v1/solve', '1\n')).value).toMatchObject({ status: 400, code: 'case-count' });
  });

  it('answers too much with a 413, never a 502', async () => {
    expect((await call('POST /v1/solve', toContest(LARGE))).value).toMatchObject({
      status: 413,
      code: 'answer-too-large',
    });
    expect((await call('POST /v1/solve', Buffer.alloc(5 * 2 ** 20))).status).toBe(413);
  });

  it('serves the page and its own description', async () => {
    expect((await call('GET /')).value).toContain('<title>Heuristic Knapsack</title>');
    expect((await call('GET /openapi.json')).value.openapi).toBe('3.1.0');
  });

  it('runs a large file as a job, for a caller with no other access', async () => {
    const { status, value: job } = await call('POST /v1/jobs');
    const look = async () => (await call('GET /v1/jobs/{id}', undefined, job.id)).value;
    expect([status, (await look()).status]).toEqual([201, 'awaiting-upload']);
    // The type that curl gives a body unasked.
    const headers = { 'content-type': 'application/x-www-form-urlencoded' };
    expect((await fetch(job.uploadUrl, { method: 'PUT', body: toContest(LARGE), headers })).status).toBe(200);
    const resultUrl = await eventually(async () => (await look()).resultUrl);
    expect(judged(LARGE, parseAnswers(await (await fetch(resultUrl)).text()))).toEqual(Array(8).fill('Yes'));
    expect((await call('GET /v1/jobs/{id}', undefined, '..%2Fsample.in')).status).toBe(404);
  });

  it('solves without loading the SDK', () => {
    const loadsSdk = (lambda) => readFileSync(join(assetOf(lambda), 'index.js'), 'utf8').includes('@aws-sdk');
    const users = stack.all('Lambda::Function').filter(loadsSdk);
    expect(users.map(({ id }) => id.replace(/Function.*/, ''))).toEqual(['BatchWorker', 'ApiJobs']);
  });
});

describe('the bucket', () => {
  it.each(['sample.in', 'a b+c 100%/задача 题.txt'])('answers an upload to %s', async (key) => {
    expect(await upload(key, SAMPLE_TEXT)).toMatchObject({ status: 'solved', input: { key }, yes: 5, no: 1 });
    expect(judgedSample(await output(`${key}.out`))).toEqual(SAMPLE_VERDICTS);
  });

  it('replaces answers, and removes them when a long upload turns out bad at its end', async () => {
    await upload('twice', SAMPLE_TEXT);
    expect((await upload('twice', `1\n1 1\n1\n1\n${'\n'.repeat(12 * 2 ** 20)}`)).cases).toBe(1);
    expect((await upload('twice', `${toContest(LARGE)}7`)).status).toBe('rejected');
    expect(await output('twice.out')).toBeUndefined();
  });

  it('reports a file on which every attempt crashes, and completes it on a redrive', async () => {
    crashes = ATTEMPTS;
    expect((await upload('unlucky', SAMPLE_TEXT)).status).toBe('failed');
    expect(await queued(aws.deadLetters)).toBe(1);
    await aws.sqs.send(new StartMessageMoveTaskCommand({ SourceArn: aws.deadLetters.arn }));
    await eventually(async () => (await queued(aws.deadLetters)) === 0);
    expect((await reportOnceQuiet('unlucky')).status).toBe('solved');
    expect(judgedSample(await output('unlucky.out'))).toEqual(SAMPLE_VERDICTS);
  });
});

describe('over all of the above', () => {
  it.each(['BatchWorker', 'ApiJobs'])(
    "%s's role allows every call that it made, and nothing on S3 that it did not",
    (prefix) => {
      const policy = resolve(stack.all('IAM::Policy'), names).find(({ id }) => id.startsWith(prefix));
      const grants = grantsOf(policy.PolicyDocument.Statement);
      const accesses = aws.requests
        .flatMap((request) => accessesOf(request, aws.queue.arn))
        .filter(({ caller }) => policy.Roles.includes(caller));
      expect(accesses.filter((access) => !grants.some((grant) => allows(grant, access)))).toEqual([]);
      const unused = grants.filter((grant) => !accesses.some((access) => allows(grant, access)));
      expect(unused.filter(({ action }) => action.startsWith('s3:'))).toEqual([]);
    },
  );

  it('the logs carry the metrics that the dashboard draws', () => {
    const emitted = logs.flatMap((line) =>
      (line._aws?.CloudWatchMetrics ?? []).flatMap(({ Namespace, Dimensions: [dimensions], Metrics }) =>
        Metrics.filter(({ Name }) => typeof line[Name] === 'number').map(({ Name }) =>
          [Namespace, Name, ...dimensions.toSorted().flatMap((name) => [name, line[name]])].join(),
        ),
      ),
    );
    const { widgets } = JSON.parse(resolve(stack.all('CloudWatch::Dashboard')[0].DashboardBody, {}));
    const drawn = widgets
      .flatMap(({ properties }) => properties.metrics ?? [])
      .filter(([namespace]) => !namespace.startsWith('AWS/'))
      .map((metric) => metric.slice(0, 6).join());
    // Nothing above makes the API fail, or an attempt throw.
    expect(drawn.filter((metric) => !emitted.includes(metric))).toEqual([
      'HeuristicKnapsack,Failures,source,api,stack,HeuristicKnapsack',
      'HeuristicKnapsack,Retries,source,batch,stack,HeuristicKnapsack',
    ]);
  });
});
