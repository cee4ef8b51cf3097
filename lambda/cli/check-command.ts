import { join } from 'node:path';
import { ContestAnswerReader, OutputFormatError } from '../formats/contest/answer-reader.ts';
import { InputError } from '../formats/input-error.ts';
import { Reader } from '../formats/reader.ts';
import { plural, printable } from '../formats/wording.ts';
import { type Judgement, judge } from '../tasks/judge.ts';
import { chunksOf, FileError, openInput, STDERR, write, writeFile } from './files.ts';

/** Each outcome under testlib's name for it, with its exit code under either convention. */
const EXIT_CODES = {
  ok: { testlib: 0, kattis: 42 },
  'wrong answer': { testlib: 1, kattis: 43 },
  'wrong output format': { testlib: 2, kattis: 43 },
  FAIL: { testlib: 3, kattis: 3 },
} as const;

interface Ruling {
  readonly outcome: keyof typeof EXIT_CODES;
  readonly message: string;
}

const USAGE =
  'usage: knapsack check INPUT OUTPUT [ANSWER [REPORT]], or knapsack check --kattis INPUT ANSWER FEEDBACK_DIR';

/** Whatever is not the contestant's fault is FAIL, wrong usage too: any other exit code would be a verdict. */
export async function checkCommand(args: readonly string[]): Promise<number> {
  const convention = args[0] === '--kattis' ? 'kattis' : 'testlib';
  let ruling: Ruling;
  try {
    ruling = await (convention === 'kattis' ? asKattisValidator(args.slice(1)) : asTestlibChecker(args));
  } catch (error) {
    ruling = failure(error);
  }
  write(STDERR, `${ruling.outcome} ${ruling.message}\n`);
  return EXIT_CODES[ruling.outcome][convention];
}

async function asTestlibChecker(args: readonly string[]): Promise<Ruling> {
  if (args.length < 2 || args.length > 4 || args.some((arg) => arg.startsWith('--'))) throw new Error(USAGE);
  const [input, output, answer, report] = args;
  const ruling = await rule(input, output, answer).catch(failure);
  if (report !== undefined) writeFile(report, `${ruling.message}\n`);
  return ruling;
}

/** A judge may add the problem's validator flags after the three paths. None means anything here. */
async function asKattisValidator(args: readonly string[]): Promise<Ruling> {
  if (args.length < 3) throw new Error(USAGE);
  const [input, answer, feedback] = args;
  const ruling = await rule(input, '-', answer).catch(failure);
  writeFile(join(feedback, 'judgemessage.txt'), `${ruling.outcome} ${ruling.message}\n`);
  return ruling;
}

async function rule(inputPath: string, outputPath: string, answerPath: string | undefined): Promise<Ruling> {
  const input = new Reader(chunksOf(openInput(inputPath).pull));
  const jury = answerPath === undefined ? undefined : new ContestAnswerReader(openInput(answerPath).pull);
  const output = openOutput(outputPath);
  let rejection: Ruling | undefined;
  let juryIsEmpty = false;
  let cases = 0;
  for await (const judgement of judge(input, output)) {
    const { verdict, said } = judgement;
    cases++;
    const jurySaysYes = jury?.readVerdict();
    // Problems with a checker often ship empty answer files.
    juryIsEmpty ||= cases === 1 && jurySaysYes === undefined;
    if (!juryIsEmpty) compareWithJury(judgement, jurySaysYes);
    if (verdict.accepted) continue;
    const outcome = said === 'malformed' ? 'wrong output format' : 'wrong answer';
    rejection ??= { outcome, message: `case ${judgement.case}: ${verdict.reason}` };
  }
  if (jury?.readVerdict() !== undefined) throw new Error(`the jury's answer goes on after ${plural(cases, 'case')}`);
  return rejection ?? { outcome: 'ok', message: plural(cases, 'case') };
}

/** As in testlib, a solution that wrote no file has a format error. */
function openOutput(path: string): ContestAnswerReader {
  try {
    return new ContestAnswerReader(openInput(path).pull);
  } catch (error) {
    if (!(error instanceof FileError) || error.code !== 'ENOENT') throw error;
    return new ContestAnswerReader(() => {
      throw new OutputFormatError(error.message);
    });
  }
}

function compareWithJury({ case: number, verdict, said }: Judgement, jurySaysYes: boolean | undefined): void {
  if (jurySaysYes === undefined) throw new Error(`case ${number}: the jury's answer has ended`);
  if (!verdict.accepted || jurySaysYes === (said === 'yes')) return;
  const conflict = jurySaysYes ? 'Yes, but no assignment exists' : 'No, but the output has a valid assignment';
  throw new Error(`case ${number}: the jury's answer is ${conflict}`);
}

function failure(error: unknown): Ruling {
  let source = '';
  if (error instanceof InputError) source = 'bad input: ';
  if (error instanceof OutputFormatError) source = "bad jury's answer: ";
  return { outcome: 'FAIL', message: printable(source + (error as Error).message) };
}
