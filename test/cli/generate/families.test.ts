import { solutionOf, sumOf } from '../../../lambda/cli/generate/case.ts';
import { anyFamily, drawCase, FAMILIES } from '../../../lambda/cli/generate/families.ts';
import { row, seeded } from '../../../lambda/cli/generate/random.ts';
import { tryCuts } from '../../support/oracles.ts';
import { isLegal } from '../../support/solutions.ts';
import { neighbours, shareOf, unknowns } from '../../support/traits.ts';

function draw(family, size, count, solvable = undefined) {
  const int = seeded(size);
  return row(count, () => drawCase(int, FAMILIES[family], size, solvable));
}

describe.each(Object.keys(FAMILIES))('the family %s', (family) => {
  it('is legal at every size', () => {
    for (const size of [...row(12, (at) => at + 1), 17, 100, 2999, 3000]) {
      const cases = draw(family, size, size > 20 ? 1 : 30);
      expect(cases.filter((each) => each.weights.length !== size || !isLegal([each]))).toEqual([]);
    }
  });

  it.each([4, 30, 300])('mixes Yes and No at %i items', (size) => {
    const share = shareOf(draw(family, size, 30), (each) => solutionOf(each).solvable);
    expect(share).toBeGreaterThan(0.25);
    expect(share).toBeLessThan(0.95);
  });

  it.each([true, false])('often gives the verdict %s when asked, with the other a change of 1 away', (solvable) => {
    const isTight = (each) =>
      solutionOf(each).solvable === solvable && neighbours(each).some((near) => solutionOf(near).solvable !== solvable);
    expect(shareOf(draw(family, 6, 40, solvable), isTight)).toBeGreaterThan(solvable ? 0.25 : 0.5);
  });
});

it.each([
  ['first-cut', (cut, last) => cut === 0 && last >= 10],
  ['middle-cut', (cut, last) => cut >= 5 && last - cut >= 5],
  ['last-cut', (cut, last) => cut === last && last > 0],
])('in most of the Yes of %s, that cut alone works', (family, isMeant) => {
  const share = shareOf(draw(family, 60, 30, true), (each) => {
    const works = [...tryCuts(each)];
    return works.filter(Boolean).length === 1 && isMeant(works.indexOf(true), works.length - 1);
  });
  expect(share).toBeGreaterThan(0.5);
});

const distinct = (numbers) => new Set(numbers.filter(Boolean)).size;
const countOf = (numbers, holds) => numbers.filter((number) => number && holds(number)).length;
const chosenWeight = (given) => {
  const { chosen } = solutionOf(given);
  return sumOf(given.weights.filter((_, item) => chosen[item]));
};

it.each([
  ['random', 'numbers of one digit', 0.1, ({ weights }) => Math.max(...weights) < 10],
  ['random', 'numbers that all differ', 0.2, ({ weights }) => distinct(weights) === 60 - unknowns(weights)],
  ['ties', 'a few weights and values', 0.7, ({ weights, values }) => distinct(weights) <= 5 && distinct(values) <= 6],
  ['light', 'open items beside weights of 1', 0.8, ({ weights }) => unknowns(weights) && weights.includes(1)],
  ['ceiling', 'a capacity at or next to 10^9', 0.8, ({ capacity }) => capacity >= 1e9 - 1],
  [
    'ceiling',
    'a weight and a value of 10^9',
    0.2,
    ({ weights, values }) => weights.includes(1e9) && values.includes(1e9),
  ],
  [
    'lone',
    'one known weight below 10^9 at most',
    0.8,
    ({ weights }) => countOf(weights, (weight) => weight < 1e9) <= 1,
  ],
  ['full', 'chosen known weights of exactly 10^9', 0.2, (given) => chosenWeight(given) === 1e9],
  ['heavy', 'a sum past 32 bits', 0.8, ({ weights }) => sumOf(weights) > 2 ** 32],
  ['heavy', 'no item that fits', 0.05, ({ capacity, weights }) => Math.min(...weights) > capacity],
  ['one-sided', 'no weights', 0.05, ({ weights }) => unknowns(weights) === 60],
  ['one-sided', 'no values', 0.05, ({ values }) => unknowns(values) === 60],
  ['one-sided', 'one unknown in each item', 0.25, ({ weights, values }) => unknowns([...weights, ...values]) === 60],
  ['one-sided', 'no unknowns', 0.2, ({ weights, values }) => unknowns([...weights, ...values]) === 0],
  ['slow', 'a cut for most items', 0.8, (given) => [...tryCuts(given)].length > 30],
])('%s has %s in %d of its cases or more', (family, _, share, holds) => {
  expect(shareOf(draw(family, 60, 40), holds)).toBeGreaterThanOrEqual(share);
});

it('mixes in every family', () => {
  const int = seeded(1);
  expect(new Set(row(200, () => anyFamily(int)))).toEqual(new Set(Object.values(FAMILIES)));
});
