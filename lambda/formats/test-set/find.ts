import { setImmediate } from 'node:timers/promises';
import { InputError } from '../input-error.ts';
import { printable } from '../wording.ts';
import { type Archive, ArchiveError } from './archive.ts';
import { type Reading, readingOf } from './content.ts';
import { answerNames, isInputName, isLeftOut, type Named, named } from './names.ts';
import { hasAnswerWord, hasInputWord } from './pairing.ts';

export interface Input extends Named {
  /** What our answer is called. Empty if the input cannot be used. */
  readonly answerName: string;
}

export interface Other extends Named {
  /** Undefined if it was left unread. */
  readonly reading: Reading | undefined;
}

/** Every file of an archive, in the archive's order, as an input or as something else. */
export interface TestSet {
  readonly kind: Archive['kind'];
  readonly inputs: readonly Input[];
  readonly others: readonly Other[];
  /** One for each other file that could not be read. */
  readonly warnings: readonly string[];
}

/** The one rule for what is an input: a name that settles it, or else the file's first bytes. */
export async function findTests({ kind, members }: Archive): Promise<TestSet> {
  const inputs: Named[] = [];
  const others: Other[] = [];
  const warnings: string[] = [];
  for (const file of named(members)) {
    const { name } = file;
    const [reading, trouble] = isLeftOut(name) ? [] : isInputName(name) ? ['input' as const] : await look(file);
    if (reading === 'input' || ((reading === 'titled' || reading === 'unknown') && mayBeInput(name, reading))) {
      inputs.push(file);
      continue;
    }
    others.push({ ...file, reading });
    if (trouble) warnings.push(`${printable(name)}: ${trouble}`);
  }
  if (inputs.length === 0) {
    const reason = `the ${kind} holds no input: no file starts with cases, or is named like 1.in, 01 or input1.txt`;
    throw new ArchiveError(new InputError('empty-input', reason));
  }
  const answers = answerNames(inputs.flatMap(({ name, fault }) => (fault ? [] : [name])));
  return {
    kind,
    inputs: inputs.map((file) => ({ ...file, answerName: answers.get(file.name) ?? '' })),
    others,
    warnings,
  };
}

async function look({ member }: Named): Promise<[reading: Reading, trouble?: string]> {
  if (member.fault) return ['unknown', member.fault.message];
  // There may be thousands to look at, and timers must go on firing.
  await setImmediate();
  try {
    const start = await member.start();
    return [await readingOf(start, start.length >= member.bytes)];
  } catch (error) {
    // A damaged attachment need not spoil the tests.
    if (error instanceof ArchiveError) return ['unknown', 'it is damaged'];
    throw error;
  }
}

/** Where the content leaves doubt, a likely name is enough: an error is better than a test that is passed over. */
function mayBeInput(name: string, reading: Reading): boolean {
  return hasInputWord(name) || (/\.(txt|json)(\.gz)?$/i.test(name) && (reading === 'titled' || !hasAnswerWord(name)));
}
