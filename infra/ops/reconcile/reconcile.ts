import { Readable } from 'node:stream';
import { SendMessageCommand } from '@aws-sdk/client-sqs';
import { plural, printable } from '../../../lambda/formats/wording.ts';
import { Bucket } from '../../../lambda/store/bucket.ts';
import { Diagnosis, type Print } from '../diagnosis.ts';
import { lookAtQueue, type QueueState } from '../queues.ts';
import { OLDER_STACK, type Target } from '../target.ts';
import { compare, type ListedUpload, uploadsIn } from './uploads.ts';

const KEYS_AT_ONCE = 16;
/** How long an upload may fairly go without a report, in minutes: until its event comes, or through all its retries. */
const FRESH_MINUTES = { emptyQueue: 2, busyQueue: 120 };

/** Prints each upload that lacks a good report, and queues it if `retry`. Returns whether there was none. */
export async function reconcile(target: Target, retry: boolean, print: Print): Promise<boolean> {
  const { s3, sqs, buckets, queues } = target;
  if (retry && queues.uploads === undefined) {
    throw new Diagnosis(`cannot find the queue: ${OLDER_STACK}`, 'Upgrade the stack, as docs/operations.md says.');
  }
  print(`Comparing the buckets of ${target.name}`);
  const queue = await lookAtQueue(target, queues.uploads);
  const deadLetters = await lookAtQueue(target, queues.deadLetters);
  const freshMinutes = queue?.messages === 0 ? FRESH_MINUTES.emptyQueue : FRESH_MINUTES.busyQueue;
  // The SDK has learnt from those replies how far off this machine's clock is.
  const freshSince = Date.now() + sqs.config.systemClockOffset - freshMinutes * 60_000;

  const never = new AbortController().signal;
  const [inputs, outputs] = [buckets.inputs, buckets.outputs].map((name) => new Bucket(s3, name, never));
  const counts = { ok: 0, fresh: 0, lost: 0, failed: 0 };
  async function lineOf({ key, event }: ListedUpload): Promise<string> {
    const gap = await compare(inputs, outputs, key);
    if (gap === 'ok') counts.ok++;
    if (gap === 'ok' || gap === 'deleted') return '';
    const state = gap.hasFailed ? 'failed' : gap.modified > freshSince ? 'fresh' : 'lost';
    counts[state]++;
    if (retry) await sqs.send(new SendMessageCommand({ QueueUrl: queues.uploads, MessageBody: event }));
    const time = new Date(gap.modified).toISOString().replace('.000', '');
    return printable(`${state.padEnd(6)}  ${time}  ${JSON.stringify(key)}: ${gap.reason}`);
  }
  for await (const line of Readable.from(uploadsIn(s3, buckets.inputs)).map(lineOf, { concurrency: KEYS_AT_ONCE })) {
    if (line) print(line);
  }

  const listed = counts.fresh + counts.lost + counts.failed;
  const tally = Object.entries(counts).map(([state, count]) => `${count} ${state}`);
  print(`${plural(counts.ok + listed, 'upload')}: ${tally.join(', ')}.`);
  print(`Messages in the queue: ${countOf(queue)}. Dead letters: ${countOf(deadLetters)}.`);
  if (listed === 0) return true;
  print(retry ? `Queued ${plural(listed, 'upload')} again.` : 'To queue these again, add the option --retry.');
  return false;
}

function countOf(queue: QueueState | undefined): string {
  return String(queue?.messages ?? 'unknown');
}
