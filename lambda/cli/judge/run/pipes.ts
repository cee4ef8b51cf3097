import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, unlinkSync } from 'node:fs';
import { Socket } from 'node:net';
import { join } from 'node:path';
import { row } from '../../generate/random.ts';
import { attempt } from '../../io/files.ts';

/** Each call of mkfifo costs as much as a run of a solution. */
const MADE_AT_ONCE = 64;
/** The most that Linux lets a program make a pipe hold. */
const PIPE_BYTES = 1024 * 1024;

export interface Pipe {
  readonly writeEnd: number;
  /** Hands over what is still in the pipe. It does not wait for writers, since one may never end. */
  close(): void;
}

/**
 * Real pipes, for a program's output. Node's own are sockets, on which opening /dev/stdout fails, and a file
 * would be emptied by it. None is used twice, since a program that is being killed may still write.
 */
export class Pipes {
  private readonly folder: string;
  private readonly rest = Buffer.allocUnsafe(PIPE_BYTES);
  private spare: string[] = [];

  constructor(folder: string) {
    this.folder = folder;
  }

  open(hear: (chunk: Buffer) => void): Pipe {
    const [readEnd, writeEnd] = attempt(`make a pipe in ${this.folder}`, () => this.ends());
    const socket = new Socket({ fd: readEnd, writable: false }).on('data', hear);
    const close = (): void => {
      try {
        hear(Buffer.from(this.rest.subarray(0, readSync(readEnd, this.rest))));
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') throw error;
      }
      socket.destroy();
      closeSync(writeEnd);
    };
    return { writeEnd, close };
  }

  private ends(): [read: number, write: number] {
    if (this.spare.length === 0) {
      this.spare = row(MADE_AT_ONCE, (number) => join(this.folder, `pipe-${number}`));
      execFileSync('mkfifo', this.spare, { env: { PATH: `${process.env.PATH}:/usr/bin:/bin` }, stdio: 'pipe' });
    }
    const path = this.spare.pop() as string;
    const readEnd = openSync(path, constants.O_RDONLY | constants.O_NONBLOCK);
    const writeEnd = openSync(path, constants.O_WRONLY);
    unlinkSync(path);
    return [readEnd, writeEnd];
  }
}
