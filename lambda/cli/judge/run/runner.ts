import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { formatBytes } from '../../../formats/limits.ts';
import { attempt } from '../../io/files.ts';
import { fileHolding, isUnread } from './input-file.ts';
import { Pipes } from './pipes.ts';
import { startTiming } from './processor-time.ts';

/** Kattis's limit. A right output is under 70 KB. */
const OUTPUT_BYTES = 8 * 1024 * 1024;
const ERROR_BYTES = 2000;
/** A judge's stack is as large as the statement's memory limit. */
export const STACK_KIB = 1024 * 1024;
const SHORTEST_POLL_SECONDS = 0.02;
/** Windows has no shell to raise the stack, no named pipes of this kind and no process groups. */
const IS_POSIX = process.platform !== 'win32';

/** Sets the stack, or the largest that is allowed, forbids core files, and then becomes the command. */
const LAUNCHER = `{ ulimit -c 0; ulimit -Ss ${STACK_KIB} || ulimit -Ss "$(ulimit -Hs)"; } 2>/dev/null; exec "$@"`;
/** Node drops what a full pipe has not taken when `process.exit` is called. Into a judge's file it writes all. */
const NODE_PRELOAD = 'process.stdout._handle?.setBlocking?.(true);\n';

export interface Job {
  readonly command: readonly string[];
  readonly input: Uint8Array;
  /** The limits on its processor time, and on the clock. */
  readonly seconds: number;
  readonly clockSeconds: number;
  /** A compiler's messages count as its output, and its temporary files go into the runner's folder. */
  readonly isCompiler?: boolean;
}

export interface Mishap {
  readonly outcome: 'time limit exceeded' | 'output limit exceeded' | 'run-time error';
  readonly reason: string;
}

export interface Execution {
  readonly output: Buffer;
  /** The end of its standard error. */
  readonly errors: Buffer;
  /** Processor time, with that of its threads and children. */
  readonly seconds: number;
  readonly exitCode: number | null;
  readonly leftInputUnread: boolean;
  /** What went wrong, if it did not exit with 0 within the limits. */
  readonly mishap?: Mishap;
}

/** Runs other people's programs as a judge would, one at a time. */
export class Runner {
  /** For what the programs need on disk. `close` removes it. */
  readonly folder = attempt(`make a folder in ${tmpdir()}`, () => mkdtempSync(join(tmpdir(), 'knapsack-')));
  private readonly pipes = new Pipes(this.folder);
  private environment: NodeJS.ProcessEnv | undefined;
  private running: ChildProcess | undefined;

  /** When this returns, the program and all that it has started are gone. */
  async run(job: Job): Promise<Execution> {
    const chunks: Buffer[] = [];
    let bytes = 0;
    let errors = Buffer.alloc(0);
    let mishap: Mishap | undefined;
    const abandon = (cause: Mishap): void => {
      mishap ??= cause;
      this.stop();
      // On Windows, its children live on, and hold these open.
      for (const stream of [child.stdout, child.stderr]) stream?.destroy();
    };
    const hearOutput = (chunk: Buffer): void => {
      bytes += chunk.length;
      if (bytes <= OUTPUT_BYTES) chunks.push(chunk);
      else abandon({ outcome: 'output limit exceeded', reason: `it wrote more than ${formatBytes(OUTPUT_BYTES)}` });
    };
    const hearErrors = (chunk: Buffer): void => {
      errors = Buffer.concat([errors, chunk.subarray(-ERROR_BYTES)]).subarray(-ERROR_BYTES);
    };
    const hearers = [hearOutput, job.isCompiler ? hearOutput : hearErrors];

    const input = fileHolding(job.input);
    const pipes = IS_POSIX ? hearers.map((hear) => this.pipes.open(hear)) : [];
    const [name, ...args] = IS_POSIX ? ['/bin/sh', '-c', LAUNCHER, 'sh', ...job.command] : job.command;
    const child = spawn(name, args, {
      stdio: [input, pipes[0]?.writeEnd ?? 'pipe', pipes[1]?.writeEnd ?? 'pipe'],
      env: job.isCompiler ? { ...process.env, TMPDIR: this.folder } : this.solutionEnvironment(),
      detached: IS_POSIX,
    });
    this.running = child;
    child.stdout?.on('data', hearers[0]);
    child.stderr?.on('data', hearers[1]);
    const { seconds, exitCode, signal } = await this.watch(child, job, abandon);
    this.running = undefined;
    for (const pipe of pipes) pipe.close();
    const leftInputUnread = isUnread(input);
    closeSync(input);

    if (exitCode !== 0) {
      const reason = signal ? `it crashed with ${signal}` : `it exited with code ${exitCode}`;
      mishap ??= { outcome: 'run-time error', reason };
    }
    return { output: Buffer.concat(chunks), errors, seconds, exitCode, leftInputUnread, mishap };
  }

  /** Call on Ctrl-C too, which does not reach the program's own process group. */
  close(): void {
    this.stop();
    rmSync(this.folder, { recursive: true, force: true, maxRetries: 5 });
  }

  /** Holds the child to its time limits until it has ended. */
  private watch(child: ChildProcess, job: Job, abandon: (cause: Mishap) => void): Promise<Ending> {
    const timeUsed = startTiming(child.pid);
    const tooSlow = (reason: string): void => abandon({ outcome: 'time limit exceeded', reason });
    let seconds = 0;
    let timer: NodeJS.Timeout;
    const measure = (): void => {
      seconds = Math.max(seconds, timeUsed());
      if (seconds > job.seconds) tooSlow(`it took more than the time limit of ${job.seconds} s`);
    };
    // The pauses are added up, so that a spell in which this process was suspended does not count.
    const poll = (clockLeft: number): void => {
      const soonestOver = (job.seconds - seconds) / availableParallelism();
      const pause = Math.max(SHORTEST_POLL_SECONDS, Math.min(soonestOver, clockLeft));
      timer = setTimeout(() => {
        measure();
        if (pause < clockLeft) poll(clockLeft - pause);
        else tooSlow(`it was still running after ${job.clockSeconds} s on the clock`);
      }, pause * 1000);
    };
    poll(job.clockSeconds);
    return new Promise<Ending>((resolve) => {
      child.on('error', () => resolve({ seconds, exitCode: NOT_FOUND, signal: null }));
      child.on('exit', () => {
        measure();
        this.stop();
      });
      child.on('close', (exitCode, signal) => resolve({ seconds, exitCode, signal }));
    }).finally(() => clearTimeout(timer));
  }

  private stop(): void {
    const child = this.running;
    try {
      if (IS_POSIX && child?.pid) process.kill(-child.pid, 'SIGKILL');
      else child?.kill('SIGKILL');
    } catch {
      // All of it has ended already.
    }
  }

  private solutionEnvironment(): NodeJS.ProcessEnv {
    if (this.environment) return this.environment;
    const preload = join(this.folder, 'preload.cjs');
    attempt(`write ${preload}`, () => writeFileSync(preload, NODE_PRELOAD));
    const NODE_OPTIONS = `${process.env.NODE_OPTIONS ?? ''} --require ${JSON.stringify(preload)}`;
    this.environment = { ...process.env, NODE_OPTIONS };
    return this.environment;
  }
}

/** The exit codes with which a shell says that it could not start a program. */
export const NOT_EXECUTABLE = 126;
export const NOT_FOUND = 127;

interface Ending {
  readonly seconds: number;
  readonly exitCode: number | null;
  readonly signal: NodeJS.Signals | null;
}
