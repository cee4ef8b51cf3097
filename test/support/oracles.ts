// Slow, plain references, written from the statement. They import nothing from the product.

/** The two chosen sets, as ascending item numbers. */
export function play(capacity, weights, values) {
  const items = weights.map((_, index) => index);
  const [alice, bob] = [[], []];
  let room = capacity;
  for (const item of items.toSorted((a, b) => weights[a] - weights[b] || a - b)) {
    if (weights[item] > room) break;
    room -= weights[item];
    alice.push(item + 1);
  }
  room = capacity;
  for (const item of items.toSorted((a, b) => values[b] - values[a] || a - b)) {
    if (weights[item] > room) continue;
    room -= weights[item];
    bob.push(item + 1);
  }
  return { alice: alice.sort((a, b) => a - b), bob: bob.sort((a, b) => a - b) };
}

function agree(capacity, weights, values) {
  const { alice, bob } = play(capacity, weights, values);
  return alice.join() === bob.join();
}

/** What is wrong with a Yes, or undefined. */
export function faultOfYes(given, answer, ceiling = 1e9) {
  for (const row of ['weights', 'values']) {
    if (answer[row].length !== given[row].length) return `wrong number of ${row}`;
    if (!answer[row].every((number) => Number.isInteger(number) && number >= 1 && number <= ceiling)) return 'range';
    if (given[row].some((number, index) => number && number !== answer[row][index])) return `known ${row} changed`;
  }
  const { alice, bob } = play(given.capacity, answer.weights, answer.values);
  if (alice.join() !== bob.join()) return 'they disagree';
  return answer.chosen && answer.chosen.join() !== alice.join() ? 'chosen is not what they take' : undefined;
}

/** Tries every assignment. */
export function exhaustive({ capacity, weights, values }, ceiling) {
  const rows = [[...weights], [...values]];
  const holes = rows.flatMap((row) => row.flatMap((number, index) => (number ? [] : [{ row, index }])));
  const search = (next) => {
    if (next === holes.length) return agree(capacity, ...rows);
    const { row, index } = holes[next];
    for (row[index] = 1; row[index] <= ceiling; row[index]++) if (search(next + 1)) return true;
    return false;
  };
  return search(0);
}

/** Whether the lone item at the ceiling, or any cut, works. */
export function everyCut(given, ceiling = 1e9) {
  const { capacity, weights, values } = given;
  const lone = [weights.map((weight) => weight || ceiling), values.map((value, i) => value || (i ? 1 : ceiling))];
  return agree(capacity, ...lone) || tryCuts(given, ceiling).some(Boolean);
}

/** Builds the best assignment for each cut that fits, plays it out, and yields whether the two agree. */
export function* tryCuts({ capacity, weights, values }, ceiling = 1e9) {
  const all = weights.map((_, index) => index);
  const known = all.filter((i) => weights[i]).sort((a, b) => weights[a] - weights[b] || a - b);
  const open = all.filter((i) => !weights[i]).sort((a, b) => values[b] - values[a] || a - b);
  for (let cut = 0, budget = capacity; cut <= known.length && budget >= 0; budget -= weights[known[cut++]]) {
    const inside = new Set(known.slice(0, cut));
    const next = known[cut];
    const filled = [...weights];
    let left = budget;
    for (const i of open) {
      const cap = next === undefined ? ceiling : weights[next] - (i > next ? 1 : 0);
      const share = Math.min(cap, ceiling - 1, left);
      filled[i] = share || ceiling;
      left -= share;
    }
    const filledValues = values.map((value, i) => value || (inside.has(i) ? ceiling : 1));
    yield agree(capacity, filled, filledValues);
  }
}
