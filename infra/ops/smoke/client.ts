import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { DeleteObjectCommand, GetObjectCommand, HeadObjectCommand, PutObjectCommand } from '@aws-sdk/client-s3';
import { SignatureV4 } from '@smithy/signature-v4';
import { jobKeys, outputKeys } from '../../../lambda/store/keys.ts';
import { adviceOn, Diagnosis } from '../diagnosis.ts';
import { REQUEST_MILLISECONDS, type Target } from '../target.ts';

const THROTTLED_TRIES = 5;
const SHOWN_CHARACTERS = 300;

export interface Call {
  readonly method?: string;
  readonly headers?: Record<string, string>;
  readonly body?: string;
}

/** The service as a user sees it, until `stopped`. It remembers each object that it causes. */
export class Client {
  readonly target: Target;
  readonly stopped: AbortSignal;
  private readonly prefix = `smoke/${randomUUID()}/`;
  private readonly objects: { Bucket: string; Key: string }[] = [];
  private uploads = 0;

  constructor(target: Target, stopped: AbortSignal) {
    this.target = target;
    this.stopped = stopped;
  }

  async fetch(url: string, call: Call = {}): Promise<Response> {
    for (let tries = 1; ; tries++) {
      const signal = AbortSignal.any([this.stopped, AbortSignal.timeout(REQUEST_MILLISECONDS)]);
      // A redirect would carry the session token elsewhere.
      const response = await fetch(url, { ...call, signal, redirect: 'manual' });
      if (response.status !== 429 || tries === THROTTLED_TRIES) return response;
      await response.body?.cancel();
      await this.pause();
    }
  }

  /** The body of a reply that must be a success. */
  async text(url: string, call: Call = {}): Promise<string> {
    const response = await this.fetch(url, call);
    const text = await response.text();
    if (response.ok) return text;
    // The query of a presigned URL is a secret.
    const reply = `${response.status} ${text.slice(0, SHOWN_CHARACTERS)}`;
    const message = `${call.method ?? 'GET'} ${new URL(url).pathname} answered ${reply}`;
    throw new Diagnosis(message, adviceOn(reply, this.target.advice.broken));
  }

  async signed(method: string, path: string, body?: string): Promise<string> {
    const { credentials, region, sha256 } = this.target.s3.config;
    const signer = new SignatureV4({ service: 'execute-api', credentials, region, sha256 });
    const { href, protocol, hostname, host, pathname } = new URL(this.target.apiUrl + path);
    const { headers } = await signer.sign({ method, protocol, hostname, path: pathname, headers: { host }, body });
    return this.text(href, { method, headers, body });
  }

  /** Uploads a file under a new key, and returns the key. */
  async upload(Body: string): Promise<string> {
    const Key = `${this.prefix}${++this.uploads}.in`;
    const put = new PutObjectCommand({ Bucket: this.target.buckets.inputs, Key, Body });
    await this.target.s3.send(put, { abortSignal: this.stopped });
    this.rememberUpload(Key);
    return Key;
  }

  /** An object of the output bucket, if it is there. */
  async output(Key: string): Promise<string | undefined> {
    const get = new GetObjectCommand({ Bucket: this.target.buckets.outputs, Key });
    const found = await this.target.s3.send(get, { abortSignal: this.stopped }).catch(unlessMissing);
    return found?.Body?.transformToString();
  }

  pause(): Promise<void> {
    return sleep(this.target.patience.look, undefined, { signal: this.stopped });
  }

  rememberJob(id: string): void {
    const { input, marker } = jobKeys(id);
    this.rememberUpload(input);
    this.objects.push({ Bucket: this.target.buckets.outputs, Key: marker });
  }

  /** Removes what the credentials may. Returns how many objects went, and the addresses of those that may be left. */
  async cleanUp(): Promise<{ removed: number; left: string[] }> {
    const { s3, patience } = this.target;
    // A worker looks at its outputs once more, and would write again what it found missing.
    if (this.objects.length > 0) await sleep(2 * patience.look);
    const options = { abortSignal: AbortSignal.timeout(patience.cleanUp) };
    const result = { removed: 0, left: [] as string[] };
    for (const object of this.objects) {
      try {
        const head = await s3.send(new HeadObjectCommand(object), options).catch(unlessMissing);
        if (!head) continue;
        // Without its version, an object would only be hidden.
        await s3.send(new DeleteObjectCommand({ ...object, VersionId: head.VersionId }), options);
        result.removed++;
      } catch {
        result.left.push(`s3://${object.Bucket}/${object.Key}`);
      }
    }
    return result;
  }

  private rememberUpload(Key: string): void {
    const { inputs, outputs } = this.target.buckets;
    const results = Object.values(outputKeys(Key)).map((Key) => ({ Bucket: outputs, Key }));
    this.objects.push({ Bucket: inputs, Key }, ...results);
  }
}

function unlessMissing(error: Error): undefined {
  if (error.name !== 'NoSuchKey' && error.name !== 'NotFound') throw error;
  return undefined;
}
