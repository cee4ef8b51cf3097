import { type ChildProcess, spawn } from 'node:child_process';
import { closeSync, existsSync, writeSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { formatBytes } from '../../formats/limits.ts';
import { quote } from '../../formats/wording.ts';
import { UsageError } from '../command.ts';
import { FileError } from '../io/files.ts';
import { namelessFile } from '../io/temporary.ts';

/** Kattis's limit. A right output is under 70 KB. */
const OUTPUT_BYTES = 8 * 1024 * 1024;
const ERROR_BYTES = 2000;
/** Windows has no process groups: there, only the solution itself is stopped. */
const HAS_GROUPS = process.platform !== 'win32';

export interface Execution {
  readonly output: Buffer;
  /** The end of its standard error. */
  readonly errors: Buffer;
  /** What went wrong, if it did not exit with 0 within the limits. */
  readonly mishap?: string;
  readonly timedOut: boolean;
}

/** Someone's program, which is run on one input at a time. */
export class Program {
  private readonly command: readonly string[];
  private running: ChildProcess | undefined;

  constructor(command: readonly string[]) {
    this.command = command;
  }

  /** When this returns, the program and all that it has started are gone. */
  async run(input: Uint8Array, seconds: number): Promise<Execution> {
    const [name, ...args] = this.command;
    const descriptor = fileHolding(input);
    try {
      this.running = spawn(name, args, { stdio: [descriptor, 'pipe', 'pipe'], detached: HAS_GROUPS });
      return await watch(this.running, seconds);
    } catch (error) {
      throw new UsageError(`cannot start ${quote(name)}: ${whyNot(name, error as NodeJS.ErrnoException)}`);
    } finally {
      this.running = undefined;
      closeSync(descriptor);
    }
  }

  /** It has a process group of its own, which Ctrl-C does not reach. */
  stop(): void {
    if (this.running) stop(this.running);
  }
}

/** A file, as on a judge: a pipe from Node is a socket, which cannot be mapped, or opened as /dev/stdin. */
function fileHolding(content: Uint8Array): number {
  try {
    const descriptor = namelessFile();
    for (let at = 0; at < content.length; ) at += writeSync(descriptor, content, at, content.length - at, at);
    return descriptor;
  } catch (error) {
    throw new UsageError(
      (error instanceof FileError ? error : new FileError(`write an input in ${tmpdir()}`, error)).message,
    );
  }
}

function watch(child: ChildProcess, seconds: number): Promise<Execution> {
  const chunks: Buffer[] = [];
  let bytes = 0;
  let errors = Buffer.alloc(0);
  let mishap: string | undefined;
  let timedOut = false;
  // The pipes too: a process that has left the group may hold them open.
  const abandon = (): void => {
    stop(child);
    child.stdout?.destroy();
    child.stderr?.destroy();
  };
  const timer = setTimeout(() => {
    timedOut = child.exitCode === null && child.signalCode === null;
    if (timedOut) mishap ??= `it was still running after the time limit of ${seconds} s`;
    abandon();
  }, seconds * 1000);
  child.stdout?.on('data', (chunk: Buffer) => {
    chunks.push(chunk);
    bytes += chunk.length;
    if (bytes <= OUTPUT_BYTES) return;
    mishap ??= `it wrote more than the output limit of ${formatBytes(OUTPUT_BYTES)}`;
    abandon();
  });
  child.stderr?.on('data', (chunk: Buffer) => {
    errors = Buffer.concat([errors, chunk.subarray(-ERROR_BYTES)]).subarray(-ERROR_BYTES);
  });
  child.on('exit', () => stop(child));
  return new Promise<Execution>((resolve, reject) => {
    child.on('error', reject);
    child.on('close', (code, signal) => {
      if (code !== 0) mishap ??= signal ? `it crashed with ${signal}` : `it exited with code ${code}`;
      resolve({ output: Buffer.concat(chunks), errors, mishap, timedOut });
    });
  }).finally(() => clearTimeout(timer));
}

function stop(child: ChildProcess): void {
  try {
    if (HAS_GROUPS && child.pid) process.kill(-child.pid, 'SIGKILL');
    else child.kill('SIGKILL');
  } catch {
    // All of it has ended already.
  }
}

function whyNot(program: string, { code, message }: NodeJS.ErrnoException): string {
  if (code === 'EACCES') return 'it is not an executable file';
  if (code !== 'ENOENT') return code ?? message;
  if (!existsSync(program)) return 'there is no such program';
  return /[\\/]/.test(program)
    ? 'the interpreter on its first line is missing'
    : 'write ./ before a file in this folder';
}
