import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { bundleFunction, HANDLER } from '../../infra/build/functions.ts';
import { FunctionHost } from '../../infra/local/function-host.ts';
import { createGateway } from '../../infra/local/gateway.ts';
import { listen, urlOf } from '../../infra/local/loopback.ts';
import { workload } from '../bench/workloads.ts';
import { judgedSample, SAMPLE_CASES, SAMPLE_TEXT, SAMPLE_VERDICTS, toContest, toJsonLines } from '../support/cases.ts';
import { HARMLESS, REFUSED } from '../support/saved-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { run } from '../support/streams.ts';

const directory = scratchFolder();
bundleFunction('site', directory);
const host = new FunctionHost({ directory, handler: HANDLER, environment: {}, timeoutSeconds: 30, onLog() {} });
const gateway = createGateway({ 'GET /': host });
let browser;
let page;
let requests;
let complaints;

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const candidates = process.env.PATH.split(delimiter).flatMap((folder) => names.map((name) => join(folder, name)));
  const found = process.env.CHROMIUM ?? candidates.find(existsSync);
  if (!found) throw new Error('found no Chromium: install it, or set CHROMIUM to its path');
  return found;
}

beforeAll(async () => {
  await listen(gateway, 0);
  const args = ['--disable-quic', '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1'];
  browser = await chromium.launch({ executablePath: findChromium(), args });
});
afterAll(async () => {
  await browser?.close();
  host.stop();
  gateway.close();
});
beforeEach(async () => {
  page = await browser.newPage({ viewport: { width: 1180, height: 640 } });
  requests = [];
  complaints = [];
  page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(urlOf(gateway));
});
afterEach(async () => {
  await page.close();
  expect({ requests, complaints }).toEqual({ requests: [`${urlOf(gateway)}/`], complaints: [] });
});

const press = (name) => page.getByRole('button', { name, exact: true }).click();
const texts = (selector) => page.locator(selector).allTextContents();
const finished = () => page.locator('#status', { hasText: /\d cases?:|Not solved/ }).textContent();
const selection = () => page.locator('#input').evaluate((box) => box.value.slice(box.selectionStart, box.selectionEnd));

async function paste(text) {
  await page.locator('#input').evaluate((box, value) => Object.assign(box, { value }) && undefined, text);
  await press('Solve');
  return finished();
}

async function pick(content) {
  await page.locator('#file').setInputFiles({ name: 'cases', mimeType: 'text/plain', buffer: Buffer.from(content) });
  return finished();
}

async function downloaded() {
  const [download] = await Promise.all([page.waitForEvent('download'), page.getByRole('link').click()]);
  return readFileSync(await download.path(), 'utf8');
}

/** With SCREENSHOTS set to a folder, the tests leave pictures there. The README's is one of them. */
async function picture(name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

it('solves the sample, and downloads the same bytes as every other entry point', async () => {
  await picture('empty');
  await press('Sample');
  expect(await finished()).toBe('6 cases: 5 Yes, 1 No.');
  expect(await texts('#cases b')).toEqual(SAMPLE_VERDICTS);
  expect(await downloaded()).toBe((await run(SAMPLE_TEXT)).text);
  await picture('sample');
});

it('draws both knapsacks to scale, side by side, with the filled numbers and the parting item marked', async () => {
  const parting = { capacity: 20, weights: [4, 0, 5, 9, 6, 12], values: [0, 3, 5, 8, 2, 1] };
  await paste(toContest([SAMPLE_CASES[0], parting, SAMPLE_CASES[3], SAMPLE_CASES[1]]));
  await press('Case 2: No');
  await picture('page');
  const bars = await page.locator('.bar').evaluateAll((all) =>
    all.map((bar) => ({
      top: bar.offsetTop,
      items: [...bar.children].map((item) => [item.textContent, Math.round((20 * item.offsetWidth) / bar.clientWidth)]),
    })),
  );
  expect(bars).toEqual([
    {
      top: bars[1].top,
      items: [
        ['1*', 4],
        ['3', 5],
        ['2*', 6],
      ],
    },
    {
      top: bars[0].top,
      items: [
        ['1*', 4],
        ['4', 9],
        ['3', 5],
      ],
    },
  ]);
  expect(await texts('.bar .parting')).toEqual(['4']);
  expect(await texts('.run:first-child mark')).toEqual(['1000000000*', '6*']);
  expect(await texts('tr.parting td:first-child')).toEqual(['takes 4']);
});

it.each(['gzipped UTF-16 with CRLF', 'UTF-16BE', 'no-break spaces in a code page'])(
  'opens a file with %s',
  async (name) => {
    await pick(HARMLESS[name](SAMPLE_TEXT));
    expect(judgedSample(await downloaded())).toEqual(SAMPLE_VERDICTS);
  },
);

it.each(['a cut-off gzip', 'a PDF', 'an empty file'])('refuses %s', async (name) => {
  expect(await pick(REFUSED[name][0])).toBe('Not solved.');
  expect(await page.getByRole('alert').textContent()).toMatch(/cut off|PDF|empty/);
});

it('takes a dropped file', async () => {
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], 'sample.in'));
    return transfer;
  }, SAMPLE_TEXT);
  await page.dispatchEvent('body', 'drop', { dataTransfer });
  expect(await finished()).toBe('6 cases: 5 Yes, 1 No.');
  expect(await page.locator('#input').inputValue()).toBe(SAMPLE_TEXT);
});

it('points at the line of an error, and takes the older answers away', async () => {
  await paste(SAMPLE_TEXT);
  await paste(SAMPLE_TEXT.replace('0 0 0 1 0', '0 0 1 0'));
  await picture('error');
  expect(await page.getByRole('alert').textContent()).toBe(
    'line 15, case 5: found 4 weights, but line 14 announces 5 items',
  );
  expect(await selection()).toBe('0 0 1 0');
  expect(await page.locator('#download:visible, #detail:visible').count()).toBe(0);
});

it("shows an invalid JSON case among the others, and a user's markup as text", async () => {
  const bad = { id: '<img src=x onerror=alert(1)>', capacity: -1 };
  expect(await paste(`<b>title</b>\n${toJsonLines([SAMPLE_CASES[0], bad])}`)).toContain(
    '1 invalid. Warning: line 1: skipped the title "<b>title</b>"',
  );
  expect(await texts('h2')).toEqual([`Case 2 (id "${bad.id}"): Invalid`]);
  await press('Show line 3');
  expect(await selection()).toBe(JSON.stringify(bad));
});

it('stays small at 3,000 items and fits a phone', async () => {
  await page.setViewportSize({ width: 360, height: 740 });
  await paste([...workload({ cases: 1, items: 3000 })].join(''));
  await picture('phone');
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
  expect(
    await page.locator('.steps').evaluateAll((all) => all.map((box) => box.scrollWidth - box.clientWidth)),
  ).toEqual([0, 0]);
  expect(await page.locator('#detail *').count()).toBeLessThan(2000);
  const bob = page.locator('.run').last();
  const position = () => bob.locator('.pager small').textContent();
  const from = Number.parseInt(await position(), 10);
  await bob.getByRole('button', { name: 'Next' }).click();
  expect(await position()).toBe(`${from + 15} to ${from + 29} of 3000`);
});

it('lists many cases a page at a time', async () => {
  expect(await pick(toContest(Array(2000).fill(SAMPLE_CASES).flat()))).toContain(
    '12000 cases: 10000 Yes, 2000 No. The first 10000',
  );
  await press('Next');
  await press('Case 42: No');
  expect(await texts('h2')).toEqual(['Case 42: No']);
});

it('works by keyboard alone', async () => {
  const keys = async (...names) => {
    for (const name of names) await page.keyboard.press(name);
  };
  await keys('Tab');
  await page.keyboard.type('2\n1 1\n1\n1\n2 3\n2 3\n1 2');
  await keys('Control+Enter');
  await finished();
  await keys('Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Tab', 'Enter');
  expect(await texts('h2')).toEqual(['Case 2: No']);
  expect(await texts('[aria-pressed=true]:focus')).toEqual(['2 No']);
});

it('is forbidden by its policy to send anything, or to run another script', async () => {
  const violated = await page.evaluate(async () => {
    const directives = [];
    document.addEventListener('securitypolicyviolation', (event) => directives.push(event.effectiveDirective));
    await fetch('/').catch(() => {});
    try {
      document.createElement('script').textContent = 'alert(1)';
    } catch {}
    while (directives.length < 2) await new Promise(requestAnimationFrame);
    return directives;
  });
  expect(violated).toEqual(['connect-src', 'require-trusted-types-for']);
  complaints = [];
});
