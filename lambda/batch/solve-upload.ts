import { tooLarge } from '../formats/bytes/decode.ts';
import { InputError } from '../formats/input-error.ts';
import { LIMITS } from '../formats/limits.ts';
import { Reader } from '../formats/reader.ts';
import { CONTENT_TYPES } from '../formats/writer.ts';
import { type Bucket, type Condition, Superseded } from '../store/bucket.ts';
import { download } from '../store/download.ts';
import { isTooLong, MAX_INPUT_KEY_BYTES, outputKeys } from '../store/keys.ts';
import { ObjectWriter } from '../store/object-writer.ts';
import { isSameUpload, metadataOf, type Stamp, uploadOf } from '../store/outputs.ts';
import { type Outcome, type ReportedError, withoutAnswers } from '../store/report.ts';
import { answer } from '../tasks/answer.ts';

const REPORTED_ERRORS = 100;

export interface Buckets {
  readonly inputs: Bucket;
  readonly outputs: Bucket;
}

/**
 * Streams an upload through the solver into `K.out`, which is written only if `condition` holds.
 * A fault of the file is an outcome. Any other fault throws.
 */
export async function solveUpload(buckets: Buckets, key: string, stamp: Stamp, condition: Condition): Promise<Outcome> {
  const { upload } = stamp;
  if (isTooLong(key)) {
    const message = `the key is over the limit of ${MAX_INPUT_KEY_BYTES} bytes, which leaves room for its suffixes`;
    return withoutAnswers('rejected', { code: 'key-too-long', message });
  }
  if (upload.bytes > LIMITS.batchBytes) return withoutAnswers('rejected', tooLarge(LIMITS.batchBytes).toJSON());

  const body = await buckets.inputs.open(key, upload.etag);
  const reader = new Reader(download(body, upload.bytes, buckets.inputs.deadline), LIMITS.batchBytes);
  const target = { Key: outputKeys(key).answers, Metadata: metadataOf(stamp) };
  const writer = new ObjectWriter(buckets.outputs, () => ({ ...target, ContentType: CONTENT_TYPES[reader.format] }));
  try {
    const outcome = await solveInto(reader, writer);
    // A long run may have been overtaken. If the upload was only deleted, its answers are still the newest.
    const current = await buckets.inputs.head(key);
    if (current && !isSameUpload(uploadOf(current), upload)) throw new Superseded();
    await writer.commit(condition);
    return outcome;
  } catch (error) {
    if (error instanceof InputError) return withoutAnswers('rejected', error.toJSON(), reader.warnings);
    throw error;
  } finally {
    body.destroy();
    await writer.discard();
  }
}

async function solveInto(reader: Reader, writer: ObjectWriter): Promise<Outcome> {
  const errors: ReportedError[] = [];
  let invalid = 0;
  const tally = await answer(reader, {
    write: (bytes: Uint8Array): Promise<void> => writer.write(bytes),
    invalid(error: InputError): void {
      if (++invalid <= REPORTED_ERRORS) errors.push(error.toJSON());
      if (invalid <= LIMITS.batchInvalidCases) return;
      const reason = `more than ${LIMITS.batchInvalidCases} cases are invalid; the first: ${errors[0].message}`;
      throw new InputError('too-many-invalid', reason);
    },
  });
  return { status: invalid > 0 ? 'partial' : 'solved', ...tally, errors, warnings: reader.warnings };
}
