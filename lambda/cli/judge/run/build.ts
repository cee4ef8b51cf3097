import { printable, quote } from '../../../formats/wording.ts';
import { UsageError } from '../../command.ts';
import { tell } from '../../io/files.ts';
import { shellLine } from '../shell.ts';
import { languageOf } from './languages.ts';
import { hasFolder, interpreterOf, isExecutable, isFile } from './program-files.ts';
import { NOT_FOUND, type Runner } from './runner.ts';

const COMPILE_LIMITS = { seconds: 120, clockSeconds: 600 } as const;
/** The first errors are the ones that count. */
const MESSAGE_LINES = 50;

/** The command that runs the solution. If it was given as a source file, that is compiled first. */
export async function build(command: readonly string[], runner: Runner): Promise<readonly string[]> {
  const [name, ...args] = command;
  const language = languageOf(name);
  if (!language || !isFile(name)) return command;
  if (isExecutable(name) && interpreterOf(name)) return hasFolder(name) ? command : [`./${name}`, ...args];

  const { compile, run, copy } = language(name.startsWith('-') ? `./${name}` : name, runner.folder);
  const result = await runner.run({ command: compile, input: new Uint8Array(), ...COMPILE_LIMITS, isCompiler: true });
  if (result.exitCode === NOT_FOUND) {
    throw new UsageError(`${quote(name)} needs ${compile[0]}, which is not installed or not on the PATH`);
  }
  // An interpreter's check of the syntax is no step that a user would take.
  if (compile[0] !== run[0]) tell(`Compile: ${shellLine(compile)}\n`);
  if (result.mishap) {
    const message = result.output.toString();
    const lines = (copy ? message.split(copy).join(name) : message).trimEnd().split(/\r?\n/, MESSAGE_LINES);
    tell(lines.map((line) => `${printable(line.replaceAll('\t', ' '))}\n`).join(''));
    throw new UsageError(`${quote(name)} does not compile`);
  }
  tell(`Run: ${shellLine([...run, ...args])}\n`);
  return [...run, ...args];
}
