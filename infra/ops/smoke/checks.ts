import { Reader } from '../../../lambda/formats/reader.ts';
import { SAMPLE } from '../../../lambda/formats/sample.ts';
import { outputKeys } from '../../../lambda/store/keys.ts';
import type { Report, Status } from '../../../lambda/store/report.ts';
import { rule } from '../../../lambda/tasks/ruling.ts';
import { Diagnosis } from '../diagnosis.ts';
import type { Client } from './client.ts';

/** The sample with a case too few. Answering the others would be wrong. */
const BAD_FILE = SAMPLE.replace(/^6/, '7');

export type Progress = (message: string) => void;

export interface Check {
  readonly name: string;
  /** Why it does not apply, if it does not. */
  skip?(client: Client): string | undefined;
  /** Throws if the check fails. */
  run(client: Client, progress: Progress): Promise<void>;
}

export const CHECKS: readonly Check[] = [
  { name: 'a signed solve is right', run: solve },
  {
    name: 'an unsigned call is refused',
    skip: ({ target }) => (target.needsSignature ? undefined : 'this service is set to ask for no signature'),
    run: unsigned,
  },
  { name: 'the page loads', run: page },
  { name: 'an upload gets its answers and report', run: upload },
  { name: 'a bad upload is rejected and leaves no answer', run: badUpload },
  { name: 'a job runs', run: job },
];

async function solve(client: Client): Promise<void> {
  await requireRight(client, await client.signed('POST', '/v1/solve', SAMPLE));
}

async function unsigned(client: Client): Promise<void> {
  const { status, ok } = await client.fetch(`${client.target.apiUrl}/v1/solve`, { method: 'POST', body: SAMPLE });
  if (status === 403) return;
  const advice = "Anyone can call the API. See that its /v1 routes have IAM authorization in API Gateway's console.";
  throw new Diagnosis(`it was answered with ${status}, not 403`, ok ? advice : client.target.advice.broken);
}

async function page(client: Client): Promise<void> {
  const html = await client.text(`${client.target.apiUrl}/`);
  if (!html.includes('<title>Heuristic Knapsack</title>')) throw broken(client, 'the reply is not the page');
}

async function upload(client: Client, progress: Progress): Promise<void> {
  const { key, report } = await uploadUntilReported(client, SAMPLE, progress);
  requireStatus(client, report, 'solved');
  const look = (): Promise<string | undefined> => client.output(outputKeys(key).answers);
  // A newly versioned bucket can answer 404 for an object that it holds.
  const answers = await lookFor(client, look, client.target.patience.upload);
  if (answers === undefined) throw broken(client, 'the report says solved, but there are no answers');
  await requireRight(client, answers);
}

async function badUpload(client: Client, progress: Progress): Promise<void> {
  const { key, report } = await uploadUntilReported(client, BAD_FILE, progress);
  requireStatus(client, report, 'rejected');
  if ((await client.output(outputKeys(key).answers)) !== undefined) throw broken(client, 'it has answers');
}

async function job(client: Client, progress: Progress): Promise<void> {
  const result = await sendUntilReported(client, progress, async () => {
    const { id, uploadUrl } = JSON.parse(await client.signed('POST', '/v1/jobs'));
    client.rememberJob(id);
    await client.text(uploadUrl, { method: 'PUT', body: SAMPLE });
    return async () => {
      const state: { report?: Report; resultUrl: string } = JSON.parse(await client.signed('GET', `/v1/jobs/${id}`));
      return state.report && { report: state.report, resultUrl: state.resultUrl };
    };
  });
  requireStatus(client, result.report, 'solved');
  await requireRight(client, await client.text(result.resultUrl));
}

type Look<Found> = () => Promise<Found | undefined>;

function uploadUntilReported(
  client: Client,
  file: string,
  progress: Progress,
): Promise<{ key: string; report: Report }> {
  return sendUntilReported(client, progress, async () => {
    const key = await client.upload(file);
    return async () => {
      const text = await client.output(outputKeys(key).report);
      return text === undefined ? undefined : { key, report: JSON.parse(text) as Report };
    };
  });
}

/**
 * What is uploaded before a new bucket's notifications start is never announced, so waiting is not enough.
 * `send` uploads under a new key, and returns the way to look for that upload's report.
 */
async function sendUntilReported<Found>(
  client: Client,
  progress: Progress,
  send: () => Promise<Look<Found>>,
): Promise<Found> {
  const started = Date.now();
  const elapsed = (): string => `${Math.round((Date.now() - started) / 1000)} s`;
  const looks: Look<Found>[] = [];
  try {
    for (;;) {
      looks.push(await send());
      // A busy queue comes to the first upload first.
      const look: Look<Found> = async () => (await looks.at(-1)?.()) ?? (looks.length > 1 ? looks[0]() : undefined);
      const found = await lookFor(client, look, client.target.patience.upload);
      if (found && looks.length > 1) progress(`the service is ready, after ${elapsed()}`);
      if (found) return found;
      progress(`no report after ${elapsed()}, so uploading again; a new bucket announces nothing for about 5 minutes`);
    }
  } catch (error) {
    if (!client.stopped.aborted || looks.length === 0) throw error;
    throw new Diagnosis(`no report came in ${elapsed()}`, client.target.advice.silent);
  }
}

async function lookFor<Found>(client: Client, look: Look<Found>, milliseconds: number): Promise<Found | undefined> {
  for (const end = Date.now() + milliseconds; ; await client.pause()) {
    const found = await look();
    if (found !== undefined || Date.now() >= end) return found;
  }
}

function requireStatus(client: Client, { status, errors }: Report, expected: Status): void {
  const cause = errors.length > 0 ? `: ${errors[0].message}` : '';
  if (status !== expected) throw broken(client, `the report says ${status}, not ${expected}${cause}`);
}

async function requireRight(client: Client, answers: string): Promise<void> {
  const { outcome, message } = await rule(new Reader([Buffer.from(SAMPLE)]), [Buffer.from(answers)]);
  if (outcome !== 'ok') throw broken(client, `${outcome}: ${message}`);
}

function broken({ target }: Client, message: string): Diagnosis {
  return new Diagnosis(message, target.advice.broken);
}
