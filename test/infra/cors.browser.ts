// A page on another origin calls `npm start`, whose CORS rules are the stack's.
import { createServer } from 'node:http';
import { listen, urlOf } from '../../infra/local/loopback.ts';
import { openSite } from '../page/site.ts';
import { judgedSample, SAMPLE_TEXT, SAMPLE_VERDICTS } from '../support/cases.ts';
import { scratchFolder } from '../support/scratch.ts';
import { startService } from '../support/service.ts';
import { eventually } from '../support/waiting.ts';

const [friend, stranger] = [0, 1].map(() => createServer((_, response) => response.end('A page')));
const folder = scratchFolder();
let service;
let site;

beforeAll(async () => {
  await Promise.all([listen(friend, 0), listen(stranger, 0)]);
  service = await startService({ CORS_ORIGINS: `https://example.com,${urlOf(friend)}` });
  site = await openSite(folder);
});
afterAll(async () => {
  await site?.close();
  service?.child.kill();
  for (const server of [friend, stranger]) server.close();
});

/** `fetch` from a page of the server. It gives undefined if the browser blocks the call. */
async function fetchFrom(server) {
  const page = await site.browser.newPage();
  await page.goto(urlOf(server));
  const inPage = ([url, options]) =>
    fetch(url, options).then(
      async (reply) => ({ status: reply.status, headers: Object.fromEntries(reply.headers), body: await reply.text() }),
      () => undefined,
    );
  return (url, options = {}) => page.evaluate(inPage, [url, options]);
}

const SIGNED = {
  authorization: 'a',
  'x-amz-date': 'b',
  'x-amz-security-token': 'c',
  'content-type': 'application/octet-stream',
};

it('lets a listed origin solve with the headers of a signature, and read a warning or an error', async () => {
  const call = await fetchFrom(friend);
  const solve = (body) => call(`${service.apiUrl}/v1/solve`, { method: 'POST', headers: SIGNED, body });
  const { headers, body } = await solve(`Input\n${SAMPLE_TEXT}`);
  expect([judgedSample(body), headers['knapsack-warning']]).toEqual([
    SAMPLE_VERDICTS,
    expect.stringContaining('Input'),
  ]);
  expect((await solve('1\n')).status).toBe(400);
});

it('lets a listed origin run a job, and no other origin use its URLs or the API', async () => {
  const call = await fetchFrom(friend);
  const created = await call(`${service.apiUrl}/v1/jobs`, { method: 'POST', headers: SIGNED });
  const { uploadUrl } = JSON.parse(created.body);
  const upload = { method: 'PUT', body: SAMPLE_TEXT, headers: { 'content-type': 'application/octet-stream' } };
  expect((await call(uploadUrl, upload)).status).toBe(200);
  const jobUrl = service.apiUrl + created.headers.location;
  const resultUrl = await eventually(async () => JSON.parse((await call(jobUrl, { headers: SIGNED })).body).resultUrl);
  expect(judgedSample((await call(resultUrl)).body)).toEqual(SAMPLE_VERDICTS);

  const other = await fetchFrom(stranger);
  const replies = [
    await other(jobUrl),
    await other(jobUrl, { headers: SIGNED }),
    await other(uploadUrl, upload),
    await other(resultUrl),
  ];
  expect(replies).toEqual([undefined, undefined, undefined, undefined]);
});
