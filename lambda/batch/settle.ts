import { printable } from '../formats/wording.ts';
import { Superseded, unchanged } from '../store/bucket.ts';
import { outputKeys } from '../store/keys.ts';
import {
  isSameUpload,
  isWhole,
  metadataOf,
  type Output,
  type Outputs,
  observeOutputs,
  type Stamp,
  uploadOf,
} from '../store/outputs.ts';
import { hasAnswers, type Outcome, type Report, type Status, withoutAnswers } from '../store/report.ts';
import type { Notice } from './events.ts';
import { ATTEMPTS } from './retries.ts';
import { type Buckets, solveUpload } from './solve-upload.ts';

/** A key that keeps changing for this many rounds goes back to the queue. */
const ROUNDS = 8;

const DELETED = withoutAnswers('rejected', {
  code: 'input-deleted',
  message: 'the file was deleted before it was solved; upload it again',
});
const FAILED = withoutAnswers('failed', {
  code: 'retries-exhausted',
  message: `the service gave up after ${ATTEMPTS} attempts; have its operator redrive the work, or upload the file again`,
});

export interface Task {
  readonly notice: Notice;
  readonly buckets: Buckets;
  /** Whether the attempts are used up, so that all there is left to do is to say so. */
  readonly givingUp: boolean;
  /** Hears of each report once it is stored. */
  published(report: Report): void;
}

/** The newest upload that a worker knows of. */
interface Subject extends Stamp {
  readonly exists: boolean;
}

/**
 * Brings a key's outputs in line with its newest upload, whichever upload the event was about, and returns
 * the report's status. It returns only after a look that found nothing to do, so it has checked its own
 * writes. If it throws or dies, the message comes again. docs/architecture.md has the argument.
 */
export async function settle(task: Task): Promise<Status> {
  for (let round = 0; round < ROUNDS; round++) {
    // Outputs first: a write on condition that they are unchanged then cannot replace a newer upload's.
    const outputs = await observeOutputs(task.buckets.outputs, task.notice.key);
    const subject = await newestUpload(task, outputs.report);
    const isCurrent = isWhole(outputs) && isSameUpload(outputs.report.upload, subject.upload);
    if (isCurrent && (outputs.report.status !== 'failed' || task.givingUp)) return outputs.report.status;
    try {
      await publish(task, subject, outputs);
    } catch (error) {
      if (!(error instanceof Superseded)) throw error;
    }
  }
  throw new Error(`the key was still changing after ${ROUNDS} rounds`);
}

async function newestUpload({ notice, buckets, givingUp }: Task, report: Output | undefined): Promise<Subject> {
  const asOf = Date.now();
  // An input that cannot be read may be the very reason for giving up, and must not prevent the report.
  const head = await buckets.inputs.head(notice.key).catch((error: unknown) => {
    if (!givingUp) throw error;
  });
  if (head) return { upload: uploadOf(head), asOf, exists: true };
  // A late event must not undo answers whose input the user has since tidied away.
  if (report && (report.upload.etag === notice.etag || report.asOf > notice.time)) return { ...report, exists: false };
  return { upload: { etag: notice.etag, bytes: notice.bytes, modified: 0 }, asOf: notice.time, exists: false };
}

/** Writes or removes the answers, and then writes the report. */
async function publish(task: Task, subject: Subject, seen: Outputs): Promise<void> {
  const { buckets, notice } = task;
  const { key } = notice;
  const keys = outputKeys(key);
  const started = Date.now();
  let outcome: Outcome = task.givingUp ? FAILED : DELETED;
  if (subject.exists && !task.givingUp) outcome = await solveUpload(buckets, key, subject, unchanged(seen.answers));
  if (seen.answers && !hasAnswers(outcome.status)) await buckets.outputs.delete(keys.answers, seen.answers.etag);

  const { status, ...details } = outcome;
  const { etag, bytes } = subject.upload;
  const report: Report = { status, input: { key, etag, bytes }, ...details, milliseconds: Date.now() - started };
  const target = { Key: keys.report, ContentType: 'application/json', Metadata: metadataOf(subject, status) };
  await buckets.outputs.put(target, `${printable(JSON.stringify(report))}\n`, unchanged(seen.report));
  task.published(report);
}
