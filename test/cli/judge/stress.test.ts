import { sumOf } from '../../../lambda/cli/generate/case.ts';
import { stress } from '../../../lambda/cli/judge/stress.ts';
import { isLegal } from '../../support/solutions.ts';

/** Stresses a pretended solution, which fails on the first case that `isWrong` holds for. */
async function findingOf(isWrong, { crashes = false, hangs = false } = {}) {
  const limits = [];
  const trial = async (cases, timeLimit) => {
    if (!isLegal(cases)) throw new Error(`not a legal input: ${JSON.stringify(cases)}`);
    limits.push(timeLimit);
    const culprit = cases.findIndex(isWrong);
    return culprit < 0 ? undefined : { cases, timedOut: hangs, culprit: crashes || hangs ? undefined : culprit };
  };
  const { finding } = await stress({ seed: 1, seconds: 100, timeLimit: 1000, trial, progress() {} });
  return { ...finding, cases: finding.failure.cases, limits };
}
const ones = (size) => ({ capacity: 1, weights: Array(size).fill(1), values: Array(size).fill(1) });
const sizes = ({ cases }) => cases.map(({ weights }) => weights.length);

it.each([false, true])('shrinks cases, items and numbers (a crash, which names no case: %s)', async (crashes) => {
  const finding = await findingOf(({ weights }) => weights.filter(Boolean).length >= 7, { crashes });
  expect(finding).toMatchObject({ cases: [ones(7)], cutShort: false, failed: finding.reruns });
});

it('keeps a sum at the ceiling exact while it simplifies its terms', async () => {
  const isWrong = ({ capacity, weights }) =>
    capacity === 1e9 && sumOf(weights) === 1e9 && weights.filter((weight) => weight > 1e6).length >= 3;
  const { cases } = await findingOf(isWrong);
  expect(cases).toEqual([{ ...ones(3), capacity: 1e9, weights: Array(3).fill(expect.any(Number)) }]);
  expect(cases[0].weights.join('').replaceAll('0', '').length).toBeLessThanOrEqual(6);
});

it('finds a smaller failure that no removal of items leads to', async () => {
  // The smaller one is hidden from the search, as a rare failure would be.
  let isFound = false;
  const isWrong = ({ weights }) => {
    isFound ||= weights.length === 12;
    return weights.length === 12 || (isFound && weights.length === 7 && weights[0] === 1e9 && weights[6] === 1e9);
  };
  expect(sizes(await findingOf(isWrong))).toEqual([7]);
});

it('keeps both cases of a mistake that needs two', async () => {
  const isWrong = ({ weights }, at, cases) => at > 0 && cases[at - 1].weights.length >= weights.length + 2;
  expect((await findingOf(isWrong)).cases).toEqual([ones(3), ones(1)]);
});

it('waits less for a hang while it shrinks, and the whole limit to confirm it', async () => {
  const finding = await findingOf(({ weights }) => weights.length >= 4, { hangs: true });
  expect(sizes(finding)).toEqual([4]);
  expect(Math.min(...finding.limits)).toBeLessThan(1000);
  expect(finding.limits.at(-1)).toBe(1000);
});

it('counts the runs of a failure that comes only at times, or never again', async () => {
  let calls = 0;
  const { reruns, failed } = await findingOf(() => calls++ % 2 === 0);
  expect(failed).toBeGreaterThan(0);
  expect(failed).toBeLessThan(reruns);
  calls = 0;
  expect(await findingOf(() => calls++ === 5)).toMatchObject({ failed: 0, cases: { length: 100 } });
});
