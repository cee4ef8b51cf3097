import { FAMILIES } from '../../../lambda/cli/generate/families.ts';
import { parseContest, toContest } from '../../support/cases.ts';
import { commandUnderTest } from '../../support/command.ts';
import { isLegal } from '../../support/solutions.ts';

const { knapsack } = commandUnderTest();
const generate = (flags) => knapsack(['generate', ...flags.split(' ').filter(Boolean)]);

it.each([
  ['', 100, undefined, true],
  ['--cases 7', 7, undefined, true],
  ['--items 700 --family slow', 4, 700, true],
  ['--items 3001', 1, 3001, false],
  ['--cases 150 --items 2', 150, 2, false],
])('generate %s writes %i cases', (flags, count, items, legal) => {
  const { stdout } = generate(flags);
  const cases = parseContest(stdout);
  expect([toContest(cases), cases.length, isLegal(cases)]).toEqual([stdout, count, legal]);
  if (items) expect(cases.map(({ weights }) => weights.length)).toEqual(Array(count).fill(items));
});

it('gives the same bytes for the same seed, and others for another', () => {
  const [first, again, other] = [5, 5, 6].map((seed) => generate(`--cases 3 --items 9 --seed ${seed}`).stdout);
  expect(again).toBe(first);
  expect(other).not.toBe(first);
});

it.each([
  ['generate --family toString', `unknown family "toString"; there are ${Object.keys(FAMILIES).join(', ')}`],
  ['generate --items 0', '--items is "0", but must be a whole number from 1 to 1000000'],
  ['generate ties', 'expected only options'],
  ['stress', 'the solution is missing'],
  ['stress --time-limit 0 -- true', '--time-limit is "0", but must be a number of seconds above 0'],
  ['package', 'expected one path'],
])('refuses %s', (line, message) => {
  expect(knapsack(line.split(' '))).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining(message) });
});
