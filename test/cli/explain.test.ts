import { caseFile, casePath, SAMPLE_CASES, toContest, toJsonLines } from '../support/cases.ts';
import { commandUnderTest } from '../support/command.ts';

const { knapsack, file } = commandUnderTest();
const INPUT = casePath('sample.in');
const RIGHT = caseFile('sample.ans');
const headings = ({ status, stdout }) => [status, ...(stdout.match(/^Case.*/gm) ?? [])];

it('lays a No out for a person', () => {
  expect(knapsack(['explain'], '{"id": "a", "capacity": 3, "weights": [2, 3, 0], "values": [5, 6, 1]}').stdout).toBe(
    `Case 1 (id "a"): No
  Alice and Bob first differ on item 2: Bob takes it (weight 3, with 3 left),
  and Alice does not. No other assignment works: the unknowns already put as
  much weight as possible before item 2 in Bob's order, and Alice has no room
  for another item of known weight.

  Best attempt (* was filled in), capacity 3
    item  weight    value
       1       2        5
       2       3        6
       3       1*       1

  Alice, lightest first
    takes    item 3    weight      1   room left      2
    takes    item 1    weight      2   room left      0
    stops at item 2    weight      3   room left      0

  Bob, highest value first
    takes    item 2    weight      3   room left      0   <- first difference
    skips    item 1    weight      2   room left      0
    skips    item 3    weight      1   room left      0

`,
  );
});

it('goes on past an invalid JSON case, which --case leaves out like any other', () => {
  const input = toJsonLines([{}, SAMPLE_CASES[0]]);
  expect(headings(knapsack(['explain'], input))).toEqual([1, 'Case 1: invalid', 'Case 2: Yes']);
  expect(headings(knapsack(['explain', '--case', '2'], input))).toEqual([0, 'Case 2: Yes']);
});

it('leads a long case with the steps around the parting item', () => {
  const values = Array.from({ length: 3000 }, (_, index) => (index === 2999 ? 4001 : 6000 - 2 * index));
  const { stdout } = knapsack(['explain'], toContest([{ capacity: 2000, weights: Array(3000).fill(1), values }]));
  const screen = stdout.split('\n').slice(0, 24).join('\n');
  expect(screen).toMatch(/^Case 1: No\n/);
  expect(screen).toMatch(/stops at item 2001 .*Bob, steps 998 to 1004 of 3000.*item 3000 [^\n]*first difference/s);
});

it.each([
  ['7', 1, 'there is no case 7: the input has 6 cases'],
  ['0', 2, '--case is "0", but must be a whole number'],
])('refuses --case %s', (number, status, message) => {
  const stderr = expect.stringContaining(message);
  expect(knapsack(['explain', INPUT, '--case', number])).toEqual({ status, stdout: '', stderr });
});

describe('--output', () => {
  it("replays the output's own numbers, and rules on each case", () => {
    const output = RIGHT.replace('2 4 1', '2 4 9').replace('Yes\n2 3 2\n4 1 2', 'No').replace('3 8 1', '3 8 0');
    const result = knapsack(['explain', INPUT, '--output', '-'], output);
    expect(headings(result)).toEqual([
      0,
      ...['Case 1: Yes, wrong answer', 'Case 2: No, wrong answer', 'Case 3: Yes, accepted'],
      ...['Case 4: Yes, wrong answer', 'Case 5: Yes, accepted', 'Case 6: No, accepted'],
    ]);
    expect(result.stdout).toMatch(/3 +3 +9\*\n.*takes +item 3 [^\n]*first difference.*Case 2/s);
    expect(result.stdout).toContain('The value of item 3 is 0, out of range');
  });

  it('names a format error, if it affects the cases asked for', () => {
    const args = ['explain', INPUT, '--output', file(RIGHT.replace('4 1 2', '4 x 2'))];
    expect(headings(knapsack([...args, '--case', '1']))).toEqual([0, 'Case 1: Yes, accepted']);
    expect(knapsack([...args, '--case', '3'])).toEqual({
      status: 1,
      stdout: '',
      stderr: expect.stringContaining('wrong output format: case 2: expected the value of item 2'),
    });
  });
});
