import type { Input, Other, TestSet } from './find.ts';
import { folded } from './names.ts';

// The long words count anywhere, as in inputA.txt. The short ones count only where no letter touches them.
const INPUT_WORD = /inputs?|(?<![a-z])(in|inp|dat)s?(?![a-z])/g;
const ANSWER_WORD = /(output|answer)s?|(?<![a-z])((out|ok)s?|ans|a)(?![a-z])/g;
const FORMAT = /\.(txt|json|jsonl|ndjson|gz)(?=\.|$)/g;

export function hasInputWord(name: string): boolean {
  return folded(name).search(INPUT_WORD) >= 0;
}

export function hasAnswerWord(name: string): boolean {
  return folded(name).search(ANSWER_WORD) >= 0;
}

/** A path without its format, and with `*` for each word for a role: `in/1.dat.gz` gives `*` and `1.*`. */
function shapeOf(name: string): string {
  return folded(name).replace(FORMAT, '').replace(ANSWER_WORD, '*').replace(INPUT_WORD, '*');
}

/** What an input and its answer have in common: the words and numbers of the shape, folder by folder. */
function keyOf(name: string): string {
  const parts = shapeOf(name)
    .split('/')
    .map((part) => part.match(/\d+|[^\d*._ -]+/g)?.join(' '));
  return parts.filter(Boolean).join('/');
}

/** The files that answer each input. A file answers an input if their paths have the same key. */
export function answersIn({ inputs, others }: TestSet): Map<Input, Other[]> {
  const groups = new Map<string, { inputs: Input[]; files: Other[] }>();
  for (const input of inputs) {
    const key = keyOf(input.name);
    if (!groups.has(key)) groups.set(key, { inputs: [], files: [] });
    groups.get(key)?.inputs.push(input);
  }
  for (const file of others) {
    const { name, reading } = file;
    if (reading === 'answers' || (reading && hasAnswerWord(name))) groups.get(keyOf(name))?.files.push(file);
  }
  return new Map([...groups.values()].flatMap((group) => shareOut(group.inputs, group.files)));
}

/**
 * Inputs can share a key, as 1.in and 1a.in do. Each file then goes to those that it is most like. An input that
 * gets none shares those of its own stem, as `1` shares 1.ans with 1.in.
 */
function shareOut(inputs: readonly Input[], files: readonly Other[]): [Input, Other[]][] {
  const owners = files.map((file) => best(inputs, (input) => likeness(input, file)));
  return inputs.map((input) => {
    const own = files.filter((_, index) => owners[index].includes(input));
    return [input, own.length > 0 ? own : files.filter((file) => stemOf(file) === stemOf(input))];
  });
}

function stemOf({ name }: Input | Other): string {
  return folded(name).replace(/\.[^/]*$/, '');
}

function likeness(input: Input, { name }: Other): number {
  if (name === input.answerName) return Number.POSITIVE_INFINITY;
  return sharedEnds(input.name, name) + sharedEnds(shapeOf(input.name), shapeOf(name));
}

/** How many characters two texts share at their start and at their end. */
function sharedEnds(first: string, second: string): number {
  const length = Math.min(first.length, second.length);
  let [start, end] = [0, 0];
  while (start < length && first[start] === second[start]) start++;
  while (end < length && first.at(-1 - end) === second.at(-1 - end)) end++;
  return start + end;
}

/** All that have the highest score. */
export function best<Item>(items: readonly Item[], scoreOf: (item: Item) => number): Item[] {
  const scores = items.map(scoreOf);
  const highest = Math.max(...scores);
  return items.filter((_, index) => scores[index] === highest);
}
