import { InputError } from '../input-error.ts';
import { LIMITS } from '../limits.ts';
import { type Archive, ArchiveError, type Member } from './archive.ts';

/** A member under a name with `/` between its parts. */
export interface Named {
  readonly name: string;
  readonly member: Member;
  /** Why it cannot be used. */
  readonly fault: InputError | undefined;
}

export interface Test extends Named {
  /** What our answer is called. No other test's answer, or folder, has this name in any letter case. */
  readonly answerName: string;
}

export interface Layout {
  readonly tests: readonly Test[];
  readonly skipped: readonly Named[];
}

// Each is matched against the last part of a name.
const INPUT = /^(.*\.(in|jsonl|ndjson)|input.*\.txt|\d+)(\.gz)?$/is;
const MAYBE_INPUT = /\.(json|txt)(\.gz)?$/i;
const ANSWER = /(?<![a-z])(out|outputs?|ans|answers?|expected|results?)(?![a-z])|\.a\./i;
const HIDDEN = /(^|\/)(__MACOSX\/|\.(?!\.\/))/i;
/** A root, a drive, or `..`, after which Windows would ignore more dots and spaces. */
const LEADS_OUTSIDE = /^\/|^[a-z]:|(^|\/)\.\.[. ]*\//i;

const INPUT_NAMES =
  '*.in, input*.txt, digits alone, *.jsonl or *.ndjson, each also with .gz, ' +
  'or else *.json or *.txt if that is not named as an answer';

/** Finds the inputs among an archive's members, by the names that judges give them. */
export function layoutOf({ kind, members }: Archive): Layout {
  const all = named(members);
  const visible = all.filter(({ name }) => !HIDDEN.test(name));
  let inputs = visible.filter(({ name }) => isInputName(name));
  if (inputs.length === 0) inputs = visible.filter(({ name }) => MAYBE_INPUT.test(name) && !ANSWER.test(last(name)));
  if (inputs.length === 0) {
    throw new ArchiveError(new InputError('empty-input', `the ${kind} holds no input; one is named ${INPUT_NAMES}`));
  }
  const isInput = new Set(inputs);
  return { tests: withAnswerNames(inputs), skipped: all.filter((file) => !isInput.has(file)) };
}

export function isInputName(name: string): boolean {
  return INPUT.test(last(name));
}

/** What a jury may have called its answer to an input, the likeliest first. */
export function juryNames(input: string): string[] {
  const plain = input.replace(/\.gz$/i, '');
  const stem = plain.replace(/\.(in|jsonl|ndjson|json|txt)$/i, '');
  const names = ['.ans', '.out', '.a'].flatMap((suffix) => [stem + suffix, plain + suffix, input + suffix]);
  // The second is for input/input1.txt and output/output1.txt.
  names.push(plain.replace(/input(?=[^/]*$)/i, 'output'), plain.replace(/input(?=[^/]*(\/[^/]*)?$)/gi, 'output'));
  // For in1.txt and 1.in.txt.
  names.push(...['out', 'ans'].map((word) => plain.replace(/(?<![a-z])in(?![a-z])(?=[^/]*$)/i, word)));
  return [...new Set(names)].filter((name) => name !== plain).flatMap((name) => [name, `${name}.gz`]);
}

/** The same for two names that some file system takes for one. */
export function folded(name: string): string {
  return name.normalize().toLowerCase();
}

function last(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

function named(members: readonly Member[]): Named[] {
  const names = members.map(({ name }) => name.replace(/[\\/]+/g, '/').replace(/(?<=^|\/)\.\//g, ''));
  const counts = new Map<string, number>();
  for (const name of names) counts.set(name, (counts.get(name) ?? 0) + 1);
  return members.map((member, index) => {
    const name = names[index];
    const reason = flawOf(name, counts.get(name) as number);
    return { name, member, fault: reason ? new InputError('bad-member', reason) : member.fault };
  });
}

function flawOf(name: string, count: number): string | undefined {
  if (LEADS_OUTSIDE.test(name)) return 'the name leads outside the folder that it would be unpacked in';
  if (name.includes('\0')) return 'the name holds a zero byte, which no file system takes';
  if (name.length > LIMITS.memberName) return `the name is over the limit of ${LIMITS.memberName} characters`;
  return count > 1 ? `${count} members have this name, so none of them is used` : undefined;
}

function withAnswerNames(inputs: readonly Named[]): Test[] {
  const taken = new Set<string>();
  for (const name of inputs.map((input) => folded(input.name))) {
    let end = name.lastIndexOf('/');
    for (; end > 0 && !taken.has(name.slice(0, end)); end = name.lastIndexOf('/', end - 1))
      taken.add(name.slice(0, end));
  }
  const claim = (name: string): string => {
    let answer = name.replace(/(\.in)?$/i, '.out');
    for (let turn = 1; taken.has(folded(answer)); turn++) answer = `${name}${turn > 1 ? `.${turn}` : ''}.out`;
    taken.add(folded(answer));
    return answer;
  };
  // So that `1` gets 1.out and `1.in` gets 1.in.out, in whichever order they were packed.
  const usable = inputs.flatMap(({ name, fault }) => (fault ? [] : [name]));
  const answers = new Map(usable.sort().map((name) => [name, claim(name)]));
  return inputs.map((input) => ({ ...input, answerName: answers.get(input.name) ?? '' }));
}
