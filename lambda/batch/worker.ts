import type { S3Client } from '@aws-sdk/client-s3';
import type { Context, SQSBatchResponse, SQSEvent, SQSRecord } from 'aws-lambda';
import { Bucket, type BucketNames } from '../store/bucket.ts';
import type { Report } from '../store/report.ts';
import { describe, type LogEntry, log } from '../telemetry.ts';
import { noticesIn } from './events.ts';
import { ATTEMPTS, backoffSeconds } from './retries.ts';
import { settle } from './settle.ts';

/** Work stops this long before the function's timeout, which leaves time to clean up and to ask for a retry. */
export const WIND_DOWN_MILLISECONDS = 15_000;

export interface Services {
  readonly s3: S3Client;
  readonly names: BucketNames;
  /** Asks the queue to deliver a message again after so many seconds. */
  retryIn(record: SQSRecord, seconds: number): Promise<void>;
}

export type Worker = (event: SQSEvent, context: Context) => Promise<SQSBatchResponse>;

/** Queue messages to answers and reports. A message is handed back only if its own files are not settled. */
export function createWorker(services: Services): Worker {
  return async (event: SQSEvent, context: Context): Promise<SQSBatchResponse> => {
    const deadline = new AbortController();
    const expire = (): void => deadline.abort(new Error('the function is near its timeout'));
    const timer = setTimeout(expire, Math.max(0, context.getRemainingTimeInMillis() - WIND_DOWN_MILLISECONDS));
    const batchItemFailures: SQSBatchResponse['batchItemFailures'] = [];
    for (const record of event.Records) {
      const ids = { requestId: context.awsRequestId, messageId: record.messageId };
      const note = (entry: LogEntry): void => log('batch', { ...entry, ...ids });
      const seconds = await handle(services, record, deadline.signal, note);
      if (seconds === undefined) continue;
      batchItemFailures.push({ itemIdentifier: record.messageId });
      // If this fails too, the message comes again when its visibility runs out.
      await services
        .retryIn(record, seconds)
        .catch((error: unknown) => note({ level: 'WARN', message: 'retry not scheduled', error: describe(error) }));
    }
    clearTimeout(timer);
    return { batchItemFailures };
  };
}

/** Returns the seconds until the message should come again, or undefined if it is done with. */
async function handle(
  { s3, names }: Services,
  record: SQSRecord,
  deadline: AbortSignal,
  note: (entry: LogEntry) => void,
): Promise<number | undefined> {
  const delivery = Number(record.attributes?.ApproximateReceiveCount ?? 1);
  const buckets = { inputs: new Bucket(s3, names.inputs, deadline), outputs: new Bucket(s3, names.outputs, deadline) };
  const published = (report: Report): void => note(entryOf(report));
  let retry: number | undefined;
  const failed = (error: unknown, key?: string): void => {
    note({ level: 'WARN', message: 'attempt failed', key, delivery, error: describe(error), metrics: { Retries: 1 } });
    retry = backoffSeconds(delivery);
  };

  try {
    for (const notice of noticesIn(record.body, names.inputs)) {
      const task = { notice, buckets, givingUp: delivery > ATTEMPTS, published };
      const status = await settle(task).catch((error: unknown) => failed(error, notice.key));
      // Handed back at once until the queue moves it to the dead letters, from where it can be redriven.
      if (status === 'failed') retry ??= 0;
    }
  } catch (error) {
    failed(error);
  }
  return retry;
}

function entryOf({ status, input, cases, invalid, errors, milliseconds }: Report): LogEntry {
  const metrics = {
    Cases: cases,
    InvalidCases: invalid,
    Rejections: status === 'rejected' ? 1 : 0,
    Failures: status === 'failed' ? 1 : 0,
    Duration: milliseconds,
  };
  return { level: status === 'failed' ? 'ERROR' : 'INFO', message: status, ...input, code: errors[0]?.code, metrics };
}
