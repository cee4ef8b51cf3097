import { Checker } from '../../lambda/solver/check.ts';
import { explain, replay } from '../../lambda/solver/explain.ts';
import { randomCase, seeded } from '../support/cases.ts';
import { play } from '../support/oracles.ts';

function instanceOf({ capacity, weights, values }) {
  const rows = { weights: Int32Array.from(weights), values: Int32Array.from(values) };
  return { size: weights.length, capacity, ceiling: 1e9, ...rows };
}

it('gives the verdict and the reason of the plain strategies, in one reused checker', () => {
  const int = seeded(5);
  const checker = new Checker();
  let rejected = 0;
  for (let turn = 0; turn < 3000; turn++) {
    const given = { ...randomCase(int, int(1, 9), 5), capacity: int(1, 15) };
    const [weights, values] = [given.weights, given.values].map((row) => row.map((number) => number || int(1, 5)));
    const [instance, claim] = [instanceOf(given), { weights, values }];
    const { alice, bob } = play(given.capacity, weights, values);
    const { reason } = checker.yes(instance, claim, alice);
    const replayed = replay(instance, claim);
    expect(reason && `${reason}.`).toBe(alice.join() === bob.join() ? undefined : replayed.reason);
    if (reason) rejected++;
    else if (alice.length > 0) {
      const missing = int(0, alice.length - 1);
      const reasonFor = (chosen) => checker.yes(instance, claim, chosen).reason;
      expect(reasonFor(alice.with(missing, 0))).toContain(`take item ${alice[missing]}, but`);
      expect(reasonFor([...alice, 1])).toContain(`take ${alice.length}`);
    }
  }
  expect(rejected).toBeGreaterThan(300);
});

it('accepts a right No', () => {
  expect(new Checker().no(instanceOf({ capacity: 3, weights: [2, 3], values: [1, 2] }))).toEqual({ accepted: true });
});

it.each([[[1]], [[1, 1, 1]], [[0, 1]], [[1, 1e9 + 1]], [[1, 1.5]], [[1n, 1]]])('cannot replay the row %p', (row) => {
  const given = { capacity: 3, weights: [1, 1e9], values: [1e9, 1] };
  expect(replay(instanceOf(given), given).solvable).toBe(true);
  for (const name of ['weights', 'values'])
    expect(replay(instanceOf(given), { ...given, [name]: row })).toBeUndefined();
});

it.each([
  [1, [2], [1], 'No item fits'],
  [3, [2], [1], 'the same item, with weight 2 (capacity 3).'],
  [3, [2, 3], [1, 2], 'No number is unknown'],
  [3, [0, 2, 3], [1, 5, 6], 'Alice has no room for another'],
  [3, [9, 2, 3], [0, 1, 2], 'Alice has no room for another'],
  [4, [2, 2, 2, 9], [1, 2, 3, 0], 'If Alice took more'],
  [4, [4, 6, 0, 4], [1, 0, 2, 3], 'If Alice took more'],
  [6, [1, 6, 6], [2, 0, 5], 'Alice has no room for another'],
])('gives the reason for the capacity %i, weights %j and values %j', (capacity, weights, values, why) => {
  expect(explain(instanceOf({ capacity, weights, values })).reason).toContain(why);
});
