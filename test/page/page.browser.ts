import { appendFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { workload } from '../bench/workloads.ts';
import { caseFile, SAMPLE_CASES, SAMPLE_TEXT, SAMPLE_VERDICTS, toContest, toJsonLines } from '../support/cases.ts';
import { HARMLESS, REFUSED } from '../support/saved-files.ts';
import { scratchFolder } from '../support/scratch.ts';
import { run } from '../support/streams.ts';
import { openSite } from './site.ts';
import { Visitor } from './visitor.ts';

const SOLVED = '6 cases: 5 Yes, 1 No.';
const ACCEPTED = 'Accepted. 6 cases: 6 right.';
const SAMPLE_OUTPUT = caseFile('sample.ans');
const MANY = Array(2000).fill(SAMPLE_CASES).flat();

const folder = scratchFolder();
let site;
let page;
let visitor;
let requests;
let complaints;

beforeAll(async () => {
  site = await openSite(join(folder, 'site'));
});
afterAll(() => site?.close());
beforeEach(async () => {
  page = await site.browser.newPage({ viewport: { width: 1180, height: 640 } });
  visitor = new Visitor(page);
  requests = [];
  complaints = [];
  page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
  page.on('console', (message) => complaints.push(message.text()));
  page.on('pageerror', (error) => complaints.push(error.message));
  await page.goto(site.url);
});
afterEach(async () => {
  await page.close();
  expect({ requests, complaints }).toEqual({ requests: [site.url], complaints: [] });
});

const text = (selector) => page.locator(selector).textContent();
const texts = (selector) => visitor.texts(selector);
const selection = () => page.locator('#input').evaluate((box) => box.value.slice(box.selectionStart, box.selectionEnd));

/** With SCREENSHOTS set to a folder, the tests leave pictures there. The README's is one of them. */
async function picture(name) {
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

describe('solving', () => {
  it('solves the sample, and downloads the same bytes as every other entry point', async () => {
    await picture('empty');
    expect(await visitor.press('Sample')).toBe(SOLVED);
    expect(await texts('.chips b')).toEqual(SAMPLE_VERDICTS);
    expect(await visitor.download()).toBe((await run(SAMPLE_TEXT)).text);
    await picture('sample');
  });

  it('draws both knapsacks to scale, side by side, with the filled numbers and the parting item marked', async () => {
    const parting = { capacity: 20, weights: [4, 0, 5, 9, 6, 12], values: [0, 3, 5, 8, 2, 1] };
    await visitor.enter(toContest([SAMPLE_CASES[0], parting, SAMPLE_CASES[1]]));
    await visitor.choose('2 No');
    await picture('page');
    const bars = await page.locator('.bar').evaluateAll((all) =>
      all.map((bar) => ({
        top: bar.offsetTop,
        items: [...bar.children].map((item) => [
          item.textContent,
          Math.round((20 * item.offsetWidth) / bar.clientWidth),
        ]),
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

  it('stays small at 30,000 items and fits a phone', async () => {
    await page.setViewportSize({ width: 360, height: 740 });
    await visitor.pick([...workload({ cases: 2, items: 30_000 })].join(''));
    await picture('phone');
    expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(360);
    expect(await page.locator('#status').evaluate((line) => line.getBoundingClientRect().top)).toBeLessThan(50);
    const overflows = (boxes) => boxes.map((box) => box.scrollWidth - box.clientWidth);
    expect(await page.locator('.steps').evaluateAll(overflows)).toEqual([0, 0]);
    expect(await page.locator('#detail *').count()).toBeLessThan(2500);
    await visitor.press('Last steps of Bob');
    await visitor.press('Previous steps of Bob');
    expect(await text('.run:last-child .pager small')).toBe('29971 to 29985 of 30000');
  });

  it('shows its progress, can be cancelled, and then solves again', async () => {
    // Enough work that it cannot end by itself first.
    writeFileSync(join(folder, 'junk'), '{}\n'.repeat(10_000_000));
    await page.locator('#input-file').setInputFiles(join(folder, 'junk'));
    await page.locator('progress[value^="0."]').waitFor();
    await picture('solving');
    const ended = new Promise((resolve) => page.workers()[0].once('close', resolve));
    expect(await visitor.press('Cancel')).toBe('Cancelled.');
    await ended;
    expect(await text(':focus')).toBe('Solve');
    expect(await visitor.press('Sample')).toBe(SOLVED);
  });
});

describe('finding a case', () => {
  it('goes to any case by its number, by verdict, and page by page', async () => {
    expect(await visitor.pick(toContest(MANY))).toBe('12000 cases: 10000 Yes, 2000 No.');
    await visitor.choose('No 2000');
    expect((await texts('.chips label')).slice(0, 2)).toEqual(['6 No', '12 No']);
    await visitor.press('Last cases');
    await visitor.press('Previous cases');
    await visitor.choose('11880 No');
    expect(await text('h2')).toBe('Case 11880: No');
    await visitor.goTo(10_001);
    expect(await texts('h2, label:has(:checked)')).toEqual(['All 12000', '10001 Yes', 'Case 10001: Yes']);
    for (const missing of [0, 12_001, 1.5]) await visitor.goTo(missing);
    expect(await text('h2')).toBe('Case 10001: Yes');
  });

  it('works by keyboard alone, with one tab stop for the list', async () => {
    await visitor.keys('Tab', 'Enter', 'Tab', 'Tab', 'Control+Home', 'Delete');
    await page.keyboard.type('7\n2 3\n2 3\n1 2');
    await visitor.keys('Control+Enter', ...Array(5).fill('Tab'), 'ArrowRight', 'ArrowRight');
    expect(await texts('.chips label')).toEqual(['1 No', '7 No']);
    await visitor.keys('Tab', '3', 'Enter');
    expect(await text('h2')).toBe('Case 3: Yes');
    await visitor.keys('Tab', 'Tab', 'ArrowRight');
    expect(await texts('label:has(:focus), h2')).toEqual(['4 Yes', 'Case 4: Yes']);
  });
});

describe('judging', () => {
  it("rules on each case, and draws the user's own answer beside the solver's", async () => {
    const output = 'Yes 3 2 3  2 4 9\nNo\nYes 1 1 0  2 3 1\nYes 9 1 1 1 9  3 8 1 7 9\nYes 1 x\nNo\n';
    expect(await visitor.enter(SAMPLE_TEXT, output)).toBe(
      'Wrong answer. 6 cases: 1 right, 3 wrong, 1 malformed, 1 not judged.',
    );
    await picture('judged');
    expect(await texts('.chips b')).toEqual(['Wrong', 'Wrong', 'Wrong', 'Right', 'Malformed', 'Not judged']);
    expect(await texts('.run:last-child mark, .bar .parting')).toEqual(['3', '9*', '3*']);
    await visitor.choose("The solver's answer");
    expect(await texts('.parting')).toEqual([]);
    expect(await text('label:has(:focus)')).toBe("The solver's answer");
    for (const [name, ruling] of [
      ['2 Wrong', /an assignment exists.*The solver says Yes/],
      ['3 Wrong', /out of range.*The solver says Yes/],
      ['4 Right', /Your answer.*take the same item/],
      ['5 Malformed', /found "x" on line 5/],
    ]) {
      await visitor.choose(name);
      expect(await text('#detail')).toMatch(ruling);
    }
  });

  it('accepts a right output however it was saved, and in either order', async () => {
    const saved = HARMLESS['gzipped UTF-16 with CRLF'](SAMPLE_OUTPUT);
    expect(await visitor.pick(saved, 'output')).toMatch(/^Now add the cases/);
    expect(await visitor.press('Sample')).toBe(ACCEPTED);
    const json = toJsonLines(SAMPLE_CASES);
    expect(await visitor.enter(json, (await run(json)).text)).toBe(ACCEPTED);
    await visitor.press('Clear your output');
    expect(await visitor.press('Solve')).toBe(SOLVED);
  });

  it('rejects an output that is empty or goes on, and blames a damaged one and not the cases', async () => {
    expect(await visitor.enter(SAMPLE_TEXT, `${SAMPLE_OUTPUT}No`)).toBe('Wrong output format. 6 cases: 6 right.');
    expect(await text('#notes')).toContain('expected nothing after the last case');
    expect(await visitor.pick('', 'output')).toBe('Wrong output format. 6 cases: 1 malformed, 5 not judged.');
    expect(await visitor.pick(gzipSync(SAMPLE_OUTPUT).subarray(0, -6), 'output')).toBe('Not judged.');
    expect(await text('#error')).toMatch(/^Your output, picked: .*gzip/);
    expect(await page.locator('[aria-invalid=true]').getAttribute('id')).toBe('output');
  });
});

describe('files', () => {
  it('reads a file as the clean one, however it was saved', async () => {
    const { text: answers } = await run(SAMPLE_TEXT);
    for (const [name, save] of Object.entries(HARMLESS)) {
      expect([name, await visitor.pick(save(SAMPLE_TEXT))]).toEqual([name, SOLVED]);
      expect([name, await visitor.download()]).toEqual([name, answers]);
    }
  });

  it('refuses what every other entry point does, in the same words', async () => {
    for (const [name, [content]] of Object.entries(REFUSED)) {
      const { error, text: results } = await run(content);
      await visitor.pick(content);
      expect([name, await text('.fault')]).toEqual([name, (error ?? JSON.parse(results).error).message]);
    }
  });

  it('takes cases and an output in one drop, and names the files that it leaves', async () => {
    expect(await visitor.drop({ '1.out': SAMPLE_OUTPUT, '1.in': SAMPLE_TEXT, '2.in': '', '2.out': '' })).toBe(ACCEPTED);
    expect(await page.locator('#input').inputValue()).toBe(SAMPLE_TEXT);
    expect(await text('#notice')).toMatch(/^Not opened: "2.in" and 1 other file\./);
    expect(await visitor.drop({ 'mine.txt': 'No' }, '#output')).toMatch(/^Wrong answer/);
    expect(await text('#notice')).toBe('');
  });

  it('keeps a long paste out of the box, with the text that was there', async () => {
    // The character of two halves lies across the end of the first piece.
    const id = `${'x'.repeat(2 ** 20 - 8)}😀`;
    const [typed, pasted] = [toJsonLines(SAMPLE_CASES), toJsonLines([{ id, ...SAMPLE_CASES[0] }])];
    await page.locator('#input').fill(typed);
    await page.evaluate((long) => navigator.clipboard.writeText(long), pasted);
    expect(await visitor.paste()).toBe('7 cases: 6 Yes, 1 No.');
    expect([await page.locator('#input').inputValue(), await text('#input-name')]).toEqual([
      '',
      'Pasted text, 1.0 MiB',
    ]);
    expect((await visitor.download()) === (await run(typed + pasted)).text).toBe(true);
    await visitor.goTo(7);
    expect((await text('h2')).length).toBeLessThan(120);
  });

  it.each([
    ['changed', SAMPLE_TEXT, (path) => appendFileSync(path, '\n')],
    ['been removed', SAMPLE_TEXT, rmSync],
    ['been filled', '', (path) => appendFileSync(path, SAMPLE_TEXT)],
  ])('offers to open a file again that has %s on disk', async (_, content, change) => {
    const path = join(folder, 'cases.in');
    writeFileSync(path, content);
    await visitor.open(path);
    change(path);
    if (content) expect(await visitor.download()).toBe((await run(content)).text);
    expect(await visitor.press('Solve')).toBe('Not solved.');
    expect(await text('.fault')).toMatch(/^cases.in cannot be read: it has changed/);
    writeFileSync(path, SAMPLE_TEXT);
    const [chooser] = await Promise.all([page.waitForEvent('filechooser'), visitor.press('Open it again')]);
    await chooser.setFiles(path);
    expect(await visitor.settled()).toBe(SOLVED);
  });
});

describe('errors', () => {
  it('points at the line of an error, and takes the older answers away', async () => {
    await visitor.enter(SAMPLE_TEXT);
    expect(await visitor.enter(SAMPLE_TEXT.replace('0 0 0 1 0', '0 0 1 0'))).toBe('Not solved.');
    await picture('error');
    expect(await text('[role=alert] .fault')).toBe('line 15, case 5: found 4 weights, but line 14 announces 5 items');
    expect([await selection(), await text('.at code')]).toEqual(['0 0 1 0', '0 0 1 0']);
    expect(await page.locator('#download:visible, #detail:visible').count()).toBe(0);
  });

  it("shows an invalid JSON case among the others, and a user's markup as text", async () => {
    const bad = { id: '<img src=x onerror=alert(1)>', capacity: -1 };
    expect(await visitor.enter(`<b>title</b>\n${toJsonLines([SAMPLE_CASES[0], bad])}`)).toContain('1 invalid');
    expect(await text('#notes')).toBe('Warning: line 1: skipped the title "<b>title</b>".');
    expect(await text('h2')).toBe(`Case 2 (id "${bad.id}"): Invalid`);
    await visitor.press('Edit line 3');
    expect(await selection()).toBe(JSON.stringify(bad));
  });

  it('opens on an error after case 10,000, and shows its place in a long line of a long file', async () => {
    const long = { capacity: 5, weights: [...Array(300_000).fill(1), -77, 2], values: [] };
    const file = toJsonLines([...MANY, long, SAMPLE_CASES[0]]);
    await visitor.pick(gzipSync(file));
    await picture('long-line');
    expect(await text('h2')).toBe('Case 12001: Invalid');
    expect(await text('.fault')).toBe(JSON.parse((await run(file)).text.split('\n')[12_000]).error.message);
    expect(await texts('.excerpt small')).toEqual(['11999', '12000', '12001', '12002']);
    expect(await text('.at code')).toMatch(/^…[1,]+-77,2],"values":\[]}$/);
    expect(await text('.at u')).toBe('-77');
  });
});

it('is forbidden by its policy to send anything, from the worker too, or to run another script', async () => {
  await visitor.press('Sample');
  const violated = await page.evaluate(async () => {
    const directives = [];
    document.addEventListener('securitypolicyviolation', (event) => directives.push(event.effectiveDirective));
    await fetch('/').catch(() => {});
    for (const attempt of [
      () => new Worker(URL.createObjectURL(new Blob([]))),
      () => trustedTypes.createPolicy('worker', {}),
    ]) {
      try {
        attempt();
      } catch {}
    }
    while (directives.length < 3) await new Promise(requestAnimationFrame);
    return directives;
  });
  expect(violated).toEqual(['connect-src', 'require-trusted-types-for', 'trusted-types']);
  const send = (url) =>
    fetch(url, { mode: 'no-cors' }).then(
      () => 'sent',
      () => 'refused',
    );
  expect(await page.workers()[0].evaluate(send, site.url)).toBe('refused');
  complaints = [];
});
