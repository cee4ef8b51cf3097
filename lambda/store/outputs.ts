import type { Bucket, Head } from './bucket.ts';
import { outputKeys } from './keys.ts';
import { hasAnswers, type Status } from './report.ts';

/** One upload of a key. The same bytes uploaded again are another upload, and are solved again. */
export interface Upload {
  readonly etag: string;
  readonly bytes: number;
  /** The object's time of last modification, or 0 if it was never seen. */
  readonly modified: number;
}

/** What an output says of its origin, in its metadata. A stored format. */
export interface Stamp {
  readonly upload: Upload;
  /** A time at which that upload was the newest. It orders uploads whose objects are gone. */
  readonly asOf: number;
}

export interface Output extends Stamp {
  readonly etag: string;
  /** Only on a report. */
  readonly status: Status;
  /** On a `too-slow` report, the function's memory in MB. It is 0 on any other, and on one that did not store it. */
  readonly tooSlowAt: number;
}

/** What the output bucket holds for a key. */
export interface Outputs {
  readonly answers?: Output;
  readonly report?: Output;
}

export function uploadOf({ etag, bytes, modified }: Head): Upload {
  return { etag, bytes, modified };
}

export function isSameUpload(first: Upload, second: Upload): boolean {
  return first.etag === second.etag && first.modified === second.modified;
}

/** Whether there is a report, with exactly the answers that it promises. */
export function isWhole(outputs: Outputs): outputs is Outputs & { report: Output } {
  const { answers, report } = outputs;
  if (!report) return false;
  return hasAnswers(report.status) ? answers !== undefined && isSameUpload(answers.upload, report.upload) : !answers;
}

export async function observeOutputs(bucket: Bucket, key: string): Promise<Outputs> {
  const keys = outputKeys(key);
  const [answers, report] = await Promise.all([bucket.head(keys.answers), bucket.head(keys.report)]);
  return { answers: answers && outputOf(answers), report: report && outputOf(report) };
}

export function metadataOf({ upload, asOf }: Stamp, status?: Status, tooSlowAt?: number): Record<string, string> {
  return {
    'upload-etag': upload.etag,
    'upload-bytes': String(upload.bytes),
    'upload-modified': String(upload.modified),
    'as-of': String(asOf),
    ...(status && { status }),
    ...(tooSlowAt && { 'too-slow-at': String(tooSlowAt) }),
  };
}

/** An object without our metadata matches no upload, so it is replaced. */
function outputOf({ etag, metadata }: Head): Output {
  const number = (name: string): number => Number(metadata[name]) || 0;
  const upload = { etag: metadata['upload-etag'], bytes: number('upload-bytes'), modified: number('upload-modified') };
  return { etag, upload, asOf: number('as-of'), status: metadata.status as Status, tooSlowAt: number('too-slow-at') };
}
