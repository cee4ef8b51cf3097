import { type Assignment, type Claim, type Instance, UNKNOWN } from './problem.ts';
import { solve } from './solve.ts';
import { partingStep, runAlice, runBob } from './strategies.ts';

export type Verdict = { accepted: true } | { accepted: false; reason: string };

/** How many numbers of a row a reason shows. */
const SHOWN = 20;

/** Judges a Yes by running both strategies. The solver has no part in it. O(n log n). */
export function checkYes(instance: Instance, claim: Claim): Verdict {
  const reason =
    rowFault(instance, 'weight', instance.weights, claim.weights) ??
    rowFault(instance, 'value', instance.values, claim.values) ??
    disagreement(instance, { weights: Int32Array.from(claim.weights), values: Int32Array.from(claim.values) });
  return reason === undefined ? { accepted: true } : { accepted: false, reason };
}

/** Judges a No by the solver. O(n log n). */
export function checkNo(instance: Instance): Verdict {
  const { solvable, weights, values } = solve(instance);
  if (!solvable) return { accepted: true };
  const { size } = instance;
  const rest = size > SHOWN ? ` (the first ${SHOWN} of ${size} items; knapsack solve prints all)` : '';
  const show = (row: Int32Array): string => row.subarray(0, Math.min(size, SHOWN)).join(' ');
  const reason = `the answer is No, but an assignment exists: weights ${show(weights)}, values ${show(values)}${rest}`;
  return { accepted: false, reason };
}

function rowFault(instance: Instance, name: string, given: Int32Array, row: ArrayLike<number>): string | undefined {
  const { size, ceiling } = instance;
  if (row.length !== size) return `the number of ${name}s is ${row.length}, but the number of items is ${size}`;
  for (let index = 0; index < size; index++) {
    const number = row[index];
    if (typeof number !== 'number') return `the ${name} of item ${index + 1} is not of the type number`;
    if (!Number.isInteger(number) || number < 1 || number > ceiling) {
      return `the ${name} of item ${index + 1} is ${number}, out of the range of whole numbers from 1 to ${ceiling}`;
    }
    if (given[index] !== UNKNOWN && number !== given[index]) {
      return `the known ${name} of item ${index + 1} was changed from ${given[index]} to ${number}`;
    }
  }
  return undefined;
}

function disagreement(instance: Instance, assignment: Assignment): string | undefined {
  const step = partingStep(runAlice(instance, assignment), runBob(instance, assignment));
  if (!step) return undefined;
  const weight = assignment.weights[step.item - 1];
  return (
    `Alice and Bob part on item ${step.item}: Bob takes it (weight ${weight}, with ${step.room + weight} ` +
    'of room left), and Alice does not'
  );
}
