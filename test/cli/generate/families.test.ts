import { solutionOf, sumOf } from '../../../lambda/cli/generate/case.ts';
import { drawCase, FAMILIES } from '../../../lambda/cli/generate/families.ts';
import { row, seeded } from '../../../lambda/cli/generate/random.ts';
import { tryCuts } from '../../support/oracles.ts';
import { isLegal } from '../../support/solutions.ts';

function draw(family, size, count, solvable = undefined) {
  const int = seeded(size);
  return row(count, () => drawCase(int, FAMILIES[family], size, solvable));
}
const shareOf = (list, holds) => list.filter(holds).length / list.length;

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

it('has sums past 32 bits in heavy, and a cut for nearly every item in slow', () => {
  expect(shareOf(draw('heavy', 60, 30), ({ weights }) => sumOf(weights) > 2 ** 32)).toBeGreaterThan(0.8);
  expect(shareOf(draw('slow', 60, 30), (each) => [...tryCuts(each)].length > 30)).toBeGreaterThan(0.8);
});
