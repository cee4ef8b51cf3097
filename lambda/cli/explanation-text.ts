import type { Explanation } from '../solver/explain.ts';
import type { Step } from '../solver/strategies.ts';

const VERBS = { take: 'takes', skip: 'skips', stop: 'stops at' } as const;

/** An explanation laid out for a terminal, line by line. */
export function* explanationLines(heading: string, explanation: Explanation): Generator<string> {
  const { solvable, capacity, weights, values, filled, alice, bob, partingItem, reason } = explanation;
  const itemWidth = Math.max('item'.length, String(weights.length).length);
  const largest = (row: number[]): number => row.reduce((most, number) => Math.max(most, number));
  const width = Math.max('weight'.length, String(Math.max(capacity, largest(weights), largest(values))).length);
  const cell = (text: number | string): string => String(text).padStart(width);
  const filledWeights = new Set(filled.weights);
  const filledValues = new Set(filled.values);

  yield `${heading}: ${solvable ? 'Yes' : 'No'}`;
  yield* wrap(reason).map((line) => `  ${line}`);
  yield '';
  yield `  ${solvable ? 'Assignment' : 'Best attempt'} (* was filled in), capacity ${capacity}`;
  yield `    ${'item'.padStart(itemWidth)}  ${cell('weight')}   ${cell('value')}`;
  for (let item = 1; item <= weights.length; item++) {
    const weight = cell(weights[item - 1]) + (filledWeights.has(item) ? '*' : ' ');
    const value = cell(values[item - 1]) + (filledValues.has(item) ? '*' : '');
    yield `    ${String(item).padStart(itemWidth)}  ${weight}  ${value}`;
  }

  const stepLine = ({ item, action, room }: Step): string =>
    `    ${VERBS[action].padEnd(8)} item ${String(item).padEnd(itemWidth)} ` +
    `weight ${cell(weights[item - 1])}   room left ${cell(room)}`;
  yield '';
  yield '  Alice, lightest first';
  for (const step of alice.steps) yield stepLine(step);
  yield '';
  yield '  Bob, best value first';
  for (const step of bob.steps) yield stepLine(step) + (step.item === partingItem ? '   <- they part here' : '');
  yield '';
}

function wrap(text: string): string[] {
  return text.match(/\S.{0,75}(?=\s|$)/g) ?? [];
}
