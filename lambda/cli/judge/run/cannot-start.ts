import { existsSync } from 'node:fs';
import { printable, quote } from '../../../formats/wording.ts';
import { languageOf, SOURCE_EXTENSIONS } from './languages.ts';
import { interpreterOf, isExecutable, isFile, locate } from './program-files.ts';
import { type Execution, NOT_EXECUTABLE, NOT_FOUND } from './runner.ts';

const OTHER_SCRIPT = /\.(jar|pl|rb|sh|ts)$/;

/**
 * Why a run never got as far as the solution, if so. It is asked only afterwards, since a command that works
 * may name files that are not here, as through docker or ssh.
 */
export function whyNotStarted([name, ...args]: readonly string[], run: Execution): string | undefined {
  if (!run.exitCode || !run.leftInputUnread) return undefined;
  if (run.exitCode === NOT_FOUND || run.exitCode === NOT_EXECUTABLE) {
    return faultOf(name) ?? printable(run.errors.toString().trim() || `it exited with code ${run.exitCode}`);
  }
  const script = args.find((word) => !/^-|\s/.test(word) && (languageOf(word) || OTHER_SCRIPT.test(word)));
  return script === undefined || existsSync(script) ? undefined : `there is no file ${quote(script)}`;
}

function faultOf(name: string): string | undefined {
  const program = locate(name);
  if (program) {
    const interpreter = interpreterOf(program);
    if (interpreter === undefined || existsSync(interpreter)) return undefined;
    return `the interpreter on its first line is missing: ${quote(interpreter)}`;
  }
  if (isExecutable(name)) return 'write ./ before a file in this folder';
  if (existsSync(name)) return `it is not an executable file, nor a source file (${SOURCE_EXTENSIONS.join(' ')})`;
  const [first, ...rest] = name.split(' ');
  if (rest.length > 0 && (locate(first) || isFile(first))) return 'write the command without quotes around it';
  return languageOf(name) ? 'there is no such file' : 'there is no such program';
}
