import { readFileSync } from 'node:fs';
import { S3Client } from '@aws-sdk/client-s3';
import cdk from '../../cdk.json' with { type: 'json' };
import type { BucketNames } from '../../lambda/store/bucket.ts';
import { timeouts } from '../../lambda/store/clients.ts';
import { connect, LOOPBACK } from '../local/loopback.ts';
import { type PortVariable, portOf } from '../local/ports.ts';
import { BUCKETS } from '../local/resources.ts';
import { Diagnosis } from './diagnosis.ts';

export const REQUEST_MILLISECONDS = 35_000;

/** A running service, and how to treat it. */
export interface Target {
  readonly name: string;
  readonly apiUrl: string;
  readonly needsSignature: boolean;
  readonly buckets: BucketNames;
  /** Its credentials and region also sign the calls to the API. */
  readonly s3: S3Client;
  /** In milliseconds: for all checks, for an upload before it is sent again, between looks, and for cleaning up. */
  readonly patience: { readonly all: number; readonly upload: number; readonly look: number; readonly cleanUp: number };
  /** What to do if it cannot be reached, if it answers wrongly, and if an upload gets no report. */
  readonly advice: { readonly absent: string; readonly broken: string; readonly silent: string };
}

/** The stack that `cdk deploy` last made, by the outputs that it wrote. */
export function deployedTarget(): Target {
  const [name, outputs] = readOutputs();
  // Stacks are regional, so this is right whatever region the user's profile names.
  const region = outputs.DeadLetterQueueArn.split(':')[3];
  return {
    name: `the stack ${name} in ${region}`,
    apiUrl: outputs.ApiUrl,
    needsSignature: outputs.Auth !== 'none',
    buckets: { inputs: outputs.InputBucket, outputs: outputs.OutputBucket },
    s3: new S3Client({ region, requestHandler: timeouts(REQUEST_MILLISECONDS) }),
    // A new bucket announces nothing for about 5 minutes, and a newly versioned one can answer 404 for 15.
    patience: { all: 15 * 60_000, upload: 20_000, look: 1000, cleanUp: 60_000 },
    advice: {
      absent: 'Check the network. If the stack was destroyed, run `npx cdk deploy` again.',
      broken: `Look for errors in the stack's log groups and on the CloudWatch dashboard ${outputs.DashboardName}.`,
      silent:
        "If the stack's queue holds messages, the batch function is behind, throttled or failing: see its log and " +
        `the CloudWatch dashboard ${outputs.DashboardName}. If not, see the input bucket's event notification.`,
    },
  };
}

function readOutputs(): [string, Record<string, string>] {
  const advice = 'Run `npx cdk deploy`, which writes that file. To test `npm start`, run `npm run smoke -- --local`.';
  let stacks: [string, Record<string, string>][];
  try {
    stacks = Object.entries(JSON.parse(readFileSync(cdk.outputsFile, 'utf8')));
  } catch (error) {
    throw new Diagnosis(`cannot read ${cdk.outputsFile}: ${(error as Error).message}`, advice);
  }
  const needed = ['ApiUrl', 'InputBucket', 'OutputBucket', 'DeadLetterQueueArn'];
  const stack = stacks.find(([, outputs]) => needed.every((name) => typeof outputs?.[name] === 'string'));
  if (!stack) throw new Diagnosis(`${cdk.outputsFile} names no stack, as after a deploy that failed`, advice);
  return stack;
}

/** `npm start`. It uses none of the user's credentials. */
export function localTarget(): Target {
  const absent = 'Run `npm start` in another terminal, with the same PORT and AWS_PORT.';
  const broken = 'See what `npm start` has printed.';
  const refuse = (message: string): never => {
    throw new Diagnosis(message, absent);
  };
  const urlAt = (variable: PortVariable): string => `http://${LOOPBACK}:${portOf(variable, refuse)}`;
  return {
    name: 'the local service',
    apiUrl: urlAt('PORT'),
    needsSignature: false,
    buckets: BUCKETS,
    s3: connect(urlAt('AWS_PORT')).s3,
    // The time that this process took to start counts too, so that it ends within 15 s.
    patience: { all: Math.max(5000, 11_000 - Math.round(performance.now())), upload: 4000, look: 100, cleanUp: 1500 },
    advice: { absent, broken, silent: `The batch function is busy or failing. ${broken}` },
  };
}
