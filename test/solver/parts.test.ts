import fc from 'fast-check';
import { PrefixSums } from '../../lambda/solver/fenwick.ts';
import { sortByKey } from '../../lambda/solver/sort.ts';
import { seeded } from '../support/cases.ts';

describe('the sort', () => {
  const shapes = {
    'spread out': (int) => int(0, 2 ** 31 - 1),
    'all equal': () => 7,
    'few and tied': (int) => int(0, 3),
    'crowded at every scale': (int) => int(0, 2 ** int(0, 30)),
    'crowded at both ends': (int) => (int(0, 1) ? int(0, 40) : 2 ** 30 - int(1, 40)),
  };

  it.each(Object.entries(shapes))('is stable on keys that are %s', (_, draw) => {
    const int = seeded(3);
    for (const count of [0, 1, 2, 12, 13, 31, 32, 33, 34, 100, 2048, 30_000]) {
      const keys = Array.from({ length: count }, () => draw(int));
      const order = [...keys.keys()].sort((a, b) => keys[a] - keys[b] || a - b);
      const target = { keys: new Int32Array(count), items: new Int32Array(count) };
      sortByKey({ keys: Int32Array.from(keys), items: Int32Array.from(keys.keys()) }, target, count);
      expect(target.items.join()).toBe(order.join());
      expect(target.keys.join()).toBe(order.map((item) => keys[item]).join());
    }
  });

  // Insertion alone would give the same order, so only a count of the work shows that the rounds are made.
  it.each(Object.entries(shapes))('moves each key only a few times when they are %s', (_, draw) => {
    const int = seeded(4);
    const keys = Int32Array.from({ length: 2000 }, () => draw(int));
    let moves = 0;
    const items = new Proxy([], { set: () => ++moves });
    sortByKey({ keys, items: new Int32Array(2000) }, { keys: new Int32Array(2000), items }, 2000);
    expect(moves).toBeLessThan(2000 * 10);
  });

  it('has buckets for its deepest rounds', () => {
    const keys = [...Array.from({ length: 34 }, (_, index) => index % 2), 2 ** 6, 2 ** 12, 2 ** 18, 2 ** 24, 2 ** 30];
    const target = { keys: new Int32Array(keys.length), items: new Int32Array(keys.length) };
    sortByKey({ keys: Int32Array.from(keys), items: new Int32Array(keys.length) }, target, keys.length);
    expect([...target.keys]).toEqual(keys.toSorted((a, b) => a - b));
  });
});

describe('the Fenwick tree', () => {
  it('gives the same sums as a plain array', () => {
    const amount = fc.integer({ min: -1000, max: 1000 });
    const terms = fc.array(amount, { minLength: 1, maxLength: 70, size: 'max' });
    const property = fc.property(terms, fc.array(fc.tuple(fc.nat(), amount)), (plain, changes) => {
      const tree = new PrefixSums(Int32Array.of(99, ...plain, 99), plain.length);
      for (const [where, change] of changes) {
        plain[where % plain.length] += change;
        tree.add((where % plain.length) + 1, change);
      }
      for (let count = 0; count <= plain.length; count++) {
        expect(tree.sum(count)).toBe(plain.slice(0, count).reduce((sum, term) => sum + term, 0));
      }
    });
    fc.assert(property, { seed: 4 });
  });
});
