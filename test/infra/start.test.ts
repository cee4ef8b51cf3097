import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { projectPath } from '../../infra/build/paths.ts';
import { FunctionHost } from '../../infra/local/function-host.ts';
import { createGateway } from '../../infra/local/gateway.ts';
import { listen, urlOf } from '../../infra/local/loopback.ts';
import { judgedSample, SAMPLE_TEXT, SAMPLE_VERDICTS } from '../support/cases.ts';
import { startAws } from '../support/emulator.ts';
import { described } from '../support/openapi.ts';
import { scratchFolder } from '../support/scratch.ts';
import { eventually } from '../support/waiting.ts';

function start(ports) {
  const child = spawn(process.execPath, [projectPath('infra/local/start.ts')], {
    env: { PORT: '0', AWS_PORT: '0', ...ports },
  });
  const run = { child, printed: '', exit: once(child, 'close') };
  for (const stream of [child.stdout, child.stderr]) {
    stream.on('data', (text) => {
      run.printed += text;
    });
  }
  return run;
}

describe('npm start', () => {
  it('shows the sample by both ways in, and serves on loopback until Ctrl-C', async () => {
    const run = start({});
    try {
      await eventually(() => run.printed.includes('Ctrl-C') || run.child.exitCode !== null);
      const shown = run.printed.match(/( {2}Yes\n.*\n.*\n)+ {2}No\n/g).map((text) => text.replace(/^ +/gm, ''));
      expect(shown.map(judgedSample)).toEqual([SAMPLE_VERDICTS, SAMPLE_VERDICTS]);
      expect(run.printed).toContain('storage is in memory');
      const [url] = /http:\/\/127\.0\.0\.1:\d+\/v1\/solve/.exec(run.printed);
      expect(await (await fetch(url, { method: 'POST', body: SAMPLE_TEXT })).text()).toBe(shown[0]);
    } finally {
      run.child.kill('SIGINT');
    }
    expect(await run.exit).toEqual([0, null]);
  });

  it.each(['PORT', 'AWS_PORT'])('says what to do when %s is in use', async (variable) => {
    const occupant = await listen(createServer(), 0);
    const { port } = occupant.address();
    const run = start({ [variable]: String(port) });
    const [status] = await run.exit;
    occupant.close();
    expect([status, run.printed]).toEqual([
      1,
      expect.stringMatching(`^Cannot start: port ${port} is in use.* ${variable}=`),
    ]);
  });
});

it.each([undefined, 'application/x-www-form-urlencoded', 'application/json', 'text/plain'])(
  'the local S3 stores any bytes, or none, sent with the type %s',
  async (type) => {
    const { endpoint, stop } = await startAws();
    const put = (path, body) =>
      fetch(endpoint + path, { method: 'PUT', body, headers: type && { 'content-type': type } });
    try {
      await put('/bucket');
      for (const body of [Buffer.alloc(0), Buffer.from([0xff, 0, 0x7b])]) {
        expect((await put('/bucket/key', body)).status).toBe(200);
        expect(Buffer.from(await (await fetch(`${endpoint}/bucket/key`)).arrayBuffer())).toEqual(body);
      }
    } finally {
      stop();
    }
  },
);

describe('the local gateway', () => {
  const directory = scratchFolder();
  writeFileSync(
    join(directory, 'echo.js'),
    `exports.handler = async (event) => {
      if (event.body === 'hang') for (;;);
      return { statusCode: 200, headers: {}, body: event.body === 'large' ? '"'.repeat(3.2e6) : JSON.stringify(event) };
    };`,
  );
  const host = new FunctionHost({ directory, handler: 'echo.handler', environment: {}, timeoutSeconds: 3, onLog() {} });
  const gateway = createGateway({ 'POST /things/{id}': host });
  const post = (path, body, headers) => fetch(urlOf(gateway) + path, { method: 'POST', body, headers });
  beforeAll(() => listen(gateway, 0));
  afterAll(() => {
    host.stop();
    gateway.close();
  });

  it('makes payload 2.0 events', async () => {
    const event = await (
      await post('/things/a%20b?x=1', 'hi', { 'Content-Type': 'application/x-www-form-urlencoded' })
    ).json();
    expect(event).toMatchObject({
      version: '2.0',
      routeKey: 'POST /things/{id}',
      pathParameters: { id: 'a b' },
      queryStringParameters: { x: '1' },
      headers: { 'content-type': 'application/x-www-form-urlencoded' },
      body: 'aGk=',
      isBase64Encoded: true,
    });
    expect(await (await post('/things/a', 'hi')).json()).toMatchObject({ body: 'hi', isBase64Encoded: false });
    expect((await post('/things/a/b', 'hi')).status).toBe(404);
  });

  it("keeps Lambda's caps and its timeout", async () => {
    const complaints = jest.spyOn(console, 'error').mockImplementation(() => {});
    const statuses = [];
    for (const body of [Buffer.alloc(4.8e6), 'large', 'hang', 'hi']) {
      const response = await post('/things/a', body);
      const reply = {
        statusCode: response.status,
        headers: Object.fromEntries(response.headers),
        body: await response.text(),
      };
      if (!response.ok) described('POST /v1/solve', reply);
      statuses.push(response.status);
    }
    complaints.mockRestore();
    expect(statuses).toEqual([413, 502, 502, 200]);
  });
});
