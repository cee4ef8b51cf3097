import { join } from 'node:path';
import { caseFile, SAMPLE_CASES } from '../support/cases.ts';
import { scratchFolder } from '../support/scratch.ts';
import { openSite } from './site.ts';
import { Visitor } from './visitor.ts';

export const SOLVED = '6 cases: 5 Yes, 1 No.';
export const ACCEPTED = 'Accepted. 6 cases: 6 right.';
export const SAMPLE_OUTPUT = caseFile('sample.ans');
export const MANY = Array(2000).fill(SAMPLE_CASES).flat();

/** A visitor who gets a fresh page in each test. A test fails if that page sends a request or logs anything. */
export function pageUnderTest() {
  const folder = scratchFolder();
  const visitor = new Visitor(undefined);
  const requests = [];
  const complaints = [];
  let site;

  beforeAll(async () => {
    site = await openSite(join(folder, 'site'));
  });
  afterAll(() => site?.close());
  beforeEach(async () => {
    const page = await site.browser.newPage({ viewport: { width: 1180, height: 640 } });
    visitor.page = page;
    page.on('request', (request) => request.url().startsWith('http') && requests.push(request.url()));
    page.on('console', (message) => complaints.push(message.text()));
    page.on('pageerror', (error) => complaints.push(error.message));
    await page.goto(site.url);
  });
  afterEach(async () => {
    await visitor.page.close();
    expect([requests.splice(0), complaints.splice(0)]).toEqual([[site.url], []]);
  });
  return { visitor, folder, complaints };
}
