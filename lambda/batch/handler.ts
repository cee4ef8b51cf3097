import { ChangeMessageVisibilityCommand, SQSClient } from '@aws-sdk/client-sqs';
import type { SQSRecord } from 'aws-lambda';
import { bucketNames, createS3, setting, timeouts } from '../store/clients.ts';
import { createWorker, type Worker } from './worker.ts';

const QueueUrl = setting('QUEUE_URL');
const sqs = new SQSClient({ requestHandler: timeouts(2_000), useQueueUrlAsEndpoint: false });

async function retryIn({ receiptHandle }: SQSRecord, seconds: number): Promise<void> {
  const input = { QueueUrl, ReceiptHandle: receiptHandle, VisibilityTimeout: seconds };
  await sqs.send(new ChangeMessageVisibilityCommand(input));
}

export const handler: Worker = createWorker({ s3: createS3(60_000), names: bucketNames(), retryIn });
