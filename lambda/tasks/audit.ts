import { Reader } from '../formats/reader.ts';
import type { Input, Other, TestSet } from '../formats/test-set/find.ts';
import { folded } from '../formats/test-set/names.ts';
import { answersIn, best } from '../formats/test-set/pairing.ts';
import { printable } from '../formats/wording.ts';
import { type Ruling, rule } from './ruling.ts';
import { inReadingOrder, type Open, type Position, walk } from './walk.ts';

/** What becomes of each file of a set that is not an input. */
export interface AuditPlan {
  readonly answers: ReadonlyMap<Input, readonly Other[]>;
  /** Files that read as answers, but to no input. */
  readonly orphans: readonly Other[];
  readonly skipped: readonly Other[];
}

export interface AuditedTest {
  readonly input: string;
  /** One for each answer file, or one that says why none was judged. */
  readonly rulings: readonly (Ruling & { readonly answer?: string })[];
  readonly warnings: readonly string[];
}

export function planAudit(set: TestSet): AuditPlan {
  const paired = answersIn(set);
  const answers = new Map([...paired].map(([input, files]) => [input, best(files, (file) => standing(input, file))]));
  const [judged, placed] = [answers, paired].map((files) => new Set([...files.values()].flat()));
  const isOrphan = (file: Other): boolean => file.reading === 'answers' && !placed.has(file);
  const rest = set.others.filter((file) => !judged.has(file));
  return { answers, orphans: rest.filter(isOrphan), skipped: rest.filter((file) => !isOrphan(file)) };
}

/**
 * All of an input's answers of the highest standing are judged. One that `solve -o` may have written must not stand
 * in for the jury's, and a program called a.out is no answer where there is a real one.
 */
function standing(input: Input, { name, reading }: Other): number {
  const ours = [input.answerName, `${input.name}.out`];
  if (ours.some((own) => folded(`/${name}`).endsWith(folded(`/${own}`)))) return 0;
  return reading === 'binary' ? 1 : 2;
}

/** Rules on the answers to each input. */
export function audit(set: TestSet, plan: AuditPlan, watch: (position: Position) => void): AsyncGenerator<AuditedTest> {
  async function visit(input: Input, open: Open): Promise<AuditedTest> {
    const rulings: AuditedTest['rulings'][number][] = [];
    let reader: Reader | undefined;
    for (const file of plan.answers.get(input) ?? []) {
      reader = new Reader(open(input));
      rulings.push({ ...(await rule(reader, open(file))), answer: file.name });
    }
    const missing = input.fault ? `bad input: ${input.fault.message}` : 'this input has no answer file';
    if (rulings.length === 0) rulings.push({ outcome: 'FAIL', message: missing });
    const warnings = (reader?.warnings ?? []).map((text) => `${printable(input.name)}: ${text}`);
    return { input: input.name, rulings, warnings };
  }
  return walk(inReadingOrder(set), visit, watch);
}
