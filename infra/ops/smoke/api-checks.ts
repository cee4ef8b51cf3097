import { SAMPLE } from '../../../lambda/formats/sample.ts';
import { jobKeys } from '../../../lambda/store/keys.ts';
import type { Report } from '../../../lambda/store/report.ts';
import { Diagnosis } from '../diagnosis.ts';
import type { Client } from './client.ts';
import { requireRight, requireStatus } from './verdicts.ts';
import { awaitReport } from './waiting.ts';

interface JobState {
  readonly status: string;
  readonly report?: Report;
  readonly resultUrl: string;
}

export async function solve(client: Client): Promise<void> {
  await requireRight(SAMPLE, await client.signed('POST', '/v1/solve', SAMPLE), client.target.advice.api);
}

export async function unsigned(client: Client): Promise<void> {
  const { status, ok } = await client.fetch(`${client.target.apiUrl}/v1/solve`, { method: 'POST', body: SAMPLE });
  if (status === 403) return;
  const advice = "Anyone can call the API. See that its /v1 routes have IAM authorization in API Gateway's console.";
  throw new Diagnosis(`it was answered with ${status}, not 403`, ok ? advice : client.target.advice.api);
}

export async function page(client: Client): Promise<void> {
  const { apiUrl, advice } = client.target;
  const html = await client.text(`${apiUrl}/`);
  if (!html.includes('<title>Heuristic Knapsack</title>')) throw new Diagnosis('the reply is not the page', advice.api);
}

export async function job(client: Client): Promise<void> {
  const { advice } = client.target;
  const { id, uploadUrl } = JSON.parse(await client.signed('POST', '/v1/jobs'));
  const { input: key, marker } = jobKeys(id);
  client.leftovers.addOutput(marker);
  const look = async (): Promise<JobState> => JSON.parse(await client.signed('GET', `/v1/jobs/${id}`));
  // Only here does the function meet a missing input, which takes the right to list.
  const { status } = await look();
  if (status !== 'awaiting-upload') throw new Diagnosis(`a new job is ${status}, not awaiting-upload`, advice.api);

  await client.text(uploadUrl, { method: 'PUT', body: SAMPLE });
  requireStatus(await awaitReport(client, key, async () => (await look()).report), 'solved', advice.batch);
  await requireRight(SAMPLE, await client.text((await look()).resultUrl), advice.batch);
}
