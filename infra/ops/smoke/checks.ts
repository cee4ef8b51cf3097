import type { Target } from '../target.ts';
import { job, page, solve, unsigned } from './api-checks.ts';
import { abort, badUpload, largeAnswer, lease, overwrite, upload, zip } from './batch-checks.ts';
import type { Client } from './client.ts';

export interface Check {
  readonly name: string;
  /** Throws if the check fails, or `Unseen` if its result cannot be seen. */
  readonly run: (client: Client) => Promise<void>;
  /** An earlier check that must have passed. So a broken batch function is sent one file, and not six. */
  readonly needs?: Check['run'];
  /** Why it does not apply, if it does not. */
  skip?(target: Target): string | undefined;
}

export const CHECKS: readonly Check[] = [
  { name: 'a signed solve is right', run: solve },
  {
    name: 'an unsigned call is refused',
    skip: ({ needsSignature }) => (needsSignature ? undefined : 'this service is set to ask for no signature'),
    run: unsigned,
  },
  { name: 'the page loads', run: page },
  { name: 'an upload gets its answers and report', run: upload },
  { name: 'a second upload replaces them', run: overwrite, needs: upload },
  { name: 'a bad upload is rejected, and removes the older answers', run: badUpload, needs: overwrite },
  { name: 'the half-written answers to that upload are dropped', run: abort, needs: badUpload },
  { name: 'large answers arrive whole, in parts', run: largeAnswer, needs: upload },
  { name: 'a zip gets a zip of answers', run: zip, needs: upload },
  { name: 'a job runs', run: job, needs: upload },
  { name: 'the batch function logs its work, and no refused lease', run: lease, needs: upload },
];

/** The rights of the functions' roles that could be missing without any check failing. */
export const UNTRIED = {
  'the API functions': ['logs:CreateLogStream', 'logs:PutLogEvents'],
  'the batch function': ['s3:ListBucket on inputs', 'sqs:DeleteMessage', 'sqs:GetQueueAttributes', 'sqs:GetQueueUrl'],
};
