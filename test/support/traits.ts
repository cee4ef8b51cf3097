// What tests of the generators ask of a case.

export const shareOf = (list, holds) => list.filter((each) => holds(each)).length / list.length;

export const unknowns = (numbers) => numbers.filter((number) => number === 0).length;

/** Each legal case that differs from `given` by 1, in one known number. */
export function neighbours(given) {
  const near = (number) => [number - 1, number + 1].filter((other) => number > 0 && other >= 1 && other <= 1e9);
  const inRow = (key) =>
    given[key].flatMap((number, item) =>
      near(number).map((other) => ({ ...given, [key]: given[key].with(item, other) })),
    );
  return [...near(given.capacity).map((capacity) => ({ ...given, capacity })), ...inRow('weights'), ...inRow('values')];
}
