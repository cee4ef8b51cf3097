import { paginateListObjectsV2, type S3Client } from '@aws-sdk/client-s3';
import { noticesIn } from '../../../lambda/batch/events.ts';
import type { Bucket } from '../../../lambda/store/bucket.ts';
import { outputKeys } from '../../../lambda/store/keys.ts';
import { isSameUpload, isWhole, observeOutputs, uploadOf } from '../../../lambda/store/outputs.ts';
import type { Report } from '../../../lambda/store/report.ts';

export interface ListedUpload {
  readonly key: string;
  /** The message that S3 sent, or should have sent, to the queue. */
  readonly event: string;
}

/** What is wrong with the outputs of an upload. */
export interface Gap {
  readonly hasFailed: boolean;
  readonly reason: string;
  /** When it was uploaded. */
  readonly modified: number;
}

/** Each object that the batch function would take, a page at a time. */
export async function* uploadsIn(client: S3Client, Bucket: string): AsyncGenerator<ListedUpload> {
  // XML cannot hold every key. Encoded, they are just as in an event, but an emulator may not encode them.
  for await (const page of paginateListObjectsV2({ client }, { Bucket, EncodingType: 'url' })) {
    for (const { Key = '', ETag, Size, LastModified } of page.Contents ?? []) {
      const key = page.EncodingType ? Key : encodeURIComponent(Key);
      const object = { key, eTag: ETag?.replaceAll('"', ''), size: Size };
      const event = JSON.stringify({
        Records: [{ eventTime: LastModified, s3: { bucket: { name: Bucket }, object } }],
      });
      for (const notice of noticesIn(event, Bucket)) yield { key: notice.key, event };
    }
  }
}

/** Compares the newest upload of `key` with its outputs. */
export async function compare(inputs: Bucket, outputs: Bucket, key: string): Promise<Gap | 'ok' | 'deleted'> {
  const [seen, head] = await Promise.all([observeOutputs(outputs, key), inputs.head(key)]);
  if (!head) return 'deleted';
  const gap = (reason: string, hasFailed = false): Gap => ({ hasFailed, reason, modified: head.modified });
  const { report } = seen;
  if (!report) return gap('it has no report');
  // A worker that gave up because it could not read the upload knew only its ETag.
  const wasUnread = report.status === 'failed' && report.upload.modified === 0 && report.upload.etag === head.etag;
  if (!wasUnread && !isSameUpload(report.upload, uploadOf(head))) return gap('its report is of an older upload');
  if (report.status !== 'failed') return isWhole(seen) ? 'ok' : gap('its answers do not match its report');

  const text = await outputs.text(outputKeys(key).report, report.etag);
  if (text === undefined) return compare(inputs, outputs, key);
  const [{ code, message }] = (JSON.parse(text) as Report).errors;
  return gap(`${code}: ${message}`, true);
}
