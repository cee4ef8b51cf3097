import { Readable } from 'node:stream';
import { DELIVERIES } from '../../lambda/batch/retries.ts';
import { createWorker } from '../../lambda/batch/worker.ts';
import { lambdaContext, sqsEvent } from './events.ts';
import { FakeS3, NAMES, s3Error } from './fake-s3.ts';

const MAX_WORKERS = 3;
const CALL_FAULTS = ['error', 'throttle', 'lost reply', 'late write', 'death before', 'death after', 'stall'];
const BODY_FAULTS = ['broken body', 'short body', 'stalled body'];

/**
 * A queue, S3 and real workers under a seeded scheduler, on jest's fake clock. Every S3 call waits until it is
 * picked, so any interleaving can occur, and then it may meet a fault.
 */
export class Simulation {
  s3 = new FakeS3();
  queue = [];
  deadLetters = [];
  workers = new Set();
  waitingCalls = [];
  lateWrites = [];
  faultsSeen = new Set();

  /** `faultPercent` of the calls fail. */
  constructor(int, faultPercent) {
    this.int = int;
    this.faultPercent = faultPercent;
    this.s3.conditionalDeletes = int(0, 1) === 1;
  }

  /** Queues an event, and sometimes a duplicate. */
  send(body) {
    do this.queue.push({ body, deliveries: 0, hiddenUntil: 0 });
    while (this.int(0, 3) === 0);
  }

  /** Runs until the queue is quiet, with the users' actions in their order, at random moments. */
  async run(userActions = []) {
    for (let steps = 0; steps < 20_000; steps++) {
      jest.advanceTimersByTime(this.int(1, 400));
      const visible = this.queue.filter(({ hiddenUntil }) => hiddenUntil <= Date.now());
      const choices = [
        ...[1, 2, 3].flatMap(() => this.waitingCalls.map((call) => () => this.answer(call))),
        ...this.lateWrites.map((write) => () => this.land(write)),
        ...(this.workers.size < MAX_WORKERS ? visible.map((message) => () => this.deliver(message)) : []),
        ...userActions.slice(0, 1).map(() => () => userActions.shift()()),
      ];
      if (choices.length > 0) this.pick(choices)();
      else if (this.workers.size + this.queue.length > 0) jest.advanceTimersByTime(100_000);
      else return;
      await new Promise(setImmediate);
    }
    throw new Error('the queue never became quiet');
  }

  redrive() {
    for (const { body } of this.deadLetters.splice(0)) this.send(body);
  }

  pick(list) {
    return list[this.int(0, list.length - 1)];
  }

  deliver(message) {
    remove(this.queue, message);
    if (message.deliveries === DELIVERIES) {
      this.deadLetters.push(message);
      return;
    }
    message.deliveries++;
    const worker = { message };
    const intercept = (call, perform) =>
      new Promise((resolve, reject) => {
        if (this.workers.has(worker)) this.waitingCalls.push({ ...call, worker, perform, resolve, reject });
      });
    const s3 = { send: (command, options) => this.s3.call(command, options.abortSignal, intercept) };
    const retryIn = async (_, seconds) => {
      message.hiddenUntil = Date.now() + 1000 * seconds;
    };
    this.workers.add(worker);
    createWorker({ s3, names: NAMES, retryIn })(sqsEvent([message.body], message.deliveries), lambdaContext()).then(
      ({ batchItemFailures }) =>
        this.workers.delete(worker) && batchItemFailures.length > 0 && this.queue.push(message),
    );
  }

  kill(worker) {
    this.workers.delete(worker);
    this.waitingCalls = this.waitingCalls.filter((call) => call.worker !== worker);
    this.queue.push(Object.assign(worker.message, { hiddenUntil: Date.now() + 900_000 }));
  }

  answer(call) {
    remove(this.waitingCalls, call);
    const { name, worker, signal, perform, resolve, reject } = call;
    // Nothing can report on an S3 that never takes a write, so the very last delivery is spared.
    const spared = worker.message.deliveries === DELIVERIES || this.int(1, 100) > this.faultPercent;
    const fault = spared ? undefined : this.pick(name === 'GetObject' ? [...CALL_FAULTS, ...BODY_FAULTS] : CALL_FAULTS);
    if (fault) this.faultsSeen.add(fault);

    if (fault === 'lost reply' || fault === 'death after') attempt(perform);
    if (fault === 'late write') this.lateWrites.push(perform);
    if (fault?.startsWith('death')) this.kill(worker);
    else if (fault === 'stall' && name !== 'AbortMultipartUpload' && !signal.aborted) {
      signal.addEventListener('abort', () => reject(signal.reason));
    } else if (fault === 'throttle') reject(s3Error('SlowDown', 503));
    else if (CALL_FAULTS.includes(fault)) reject(s3Error('InternalError', 500));
    else {
      const { result, error } = attempt(perform);
      if (error) reject(error);
      else resolve(fault ? { Body: spoil(result.Body, fault) } : result);
    }
  }

  land(write) {
    remove(this.lateWrites, write);
    attempt(write);
  }
}

function remove(list, entry) {
  list.splice(list.indexOf(entry), 1);
}

function attempt(perform) {
  try {
    return { result: perform() };
  } catch (error) {
    return { error };
  }
}

/** Gives the first line alone, which in JSON Lines would pass for a whole file. */
function spoil(body, fault) {
  const spoilt = new Readable({ read() {} });
  body.toArray().then(([bytes = Buffer.alloc(0)]) => {
    spoilt.push(bytes.subarray(0, bytes.indexOf('\n') + 1));
    if (fault === 'short body') spoilt.push(null);
    if (fault === 'broken body') setImmediate(() => spoilt.destroy(new Error('aborted')));
  });
  return spoilt;
}
