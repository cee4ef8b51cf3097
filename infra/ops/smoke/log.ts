import { paginateFilterLogEvents } from '@aws-sdk/client-cloudwatch-logs';
import { Diagnosis, unlessDenied } from '../diagnosis.ts';
import { OLDER_STACK } from '../target.ts';
import { type Client, Unseen } from './client.ts';

/** Longer than a smoke test takes. */
const SEARCHED_MILLISECONDS = 60 * 60_000;

/** What the batch function logs about a message. */
export interface LogLine {
  readonly message: string;
  readonly messageId: string;
  /** With its stack trace. */
  readonly error?: string;
  /** For how long the queue would not hide the message. */
  readonly seconds?: number;
}

/** The batch function's recent lines that hold `text`. Throws `Unseen` if its log cannot be read. */
export async function logLinesWith(client: Client, text: string): Promise<LogLine[]> {
  const { logs, batchLog } = client.target;
  if (batchLog === undefined) throw new Unseen(`cannot find the log: ${OLDER_STACK}`);
  const search = { logGroupName: batchLog, filterPattern: `"${text}"`, startTime: Date.now() - SEARCHED_MILLISECONDS };
  const lines: LogLine[] = [];
  try {
    for await (const page of paginateFilterLogEvents(
      { client: logs, stopOnSameToken: true },
      search,
      client.bounded(),
    )) {
      for (const { message = '' } of page.events ?? []) lines.push(JSON.parse(message));
    }
  } catch (error) {
    unlessDenied(error);
    throw new Unseen('seeing it takes the right logs:FilterLogEvents');
  }
  return lines;
}

export function failureIn({ target }: Client, { message, error = '' }: LogLine): Diagnosis {
  return new Diagnosis(`the batch function logged "${message}": ${error.split('\n')[0]}`, target.advice.batch);
}
