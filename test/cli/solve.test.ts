import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Progress } from '../../lambda/cli/progress.ts';
import manifest from '../../package.json';
import {
  judgedSample,
  parseJsonLines,
  SAMPLE_CASES,
  SAMPLE_TEXT,
  SAMPLE_VERDICTS,
  toContest,
  toJsonLines,
} from '../support/cases.ts';
import { commandUnderTest } from '../support/command.ts';
import { HARMLESS, REFUSED } from '../support/saved-files.ts';
import { run } from '../support/streams.ts';

const { knapsack, file, bundle, folder } = commandUnderTest();
const LONG = toContest(Array(10_000).fill(SAMPLE_CASES).flat());

describe('knapsack solve', () => {
  it.each([[[]], [['-']], [[file(SAMPLE_TEXT)]], [['--', file(SAMPLE_TEXT)]]])(
    'answers the sample given %j',
    (args) => {
      const { status, stdout, stderr } = knapsack(['solve', ...args], args.at(-1)?.length > 1 ? '' : SAMPLE_TEXT);
      expect([status, judgedSample(stdout), stderr]).toEqual([0, SAMPLE_VERDICTS, '']);
    },
  );

  it.each(Object.entries(HARMLESS))('reads a file with %s', (_, save) => {
    expect(judgedSample(knapsack(['solve'], save(SAMPLE_TEXT)).stdout)).toEqual(SAMPLE_VERDICTS);
  });

  it.each(Object.entries(REFUSED))('refuses %s, and prints no answer', async (_, [input]) => {
    const stderr = `knapsack: ${(await run(input)).error.message}\n`;
    expect(knapsack(['solve'], input)).toEqual({ status: 1, stdout: '', stderr });
  });

  it('gives the same bytes for a long file as for its gzip', async () => {
    const { text } = await run(LONG);
    for (const input of [LONG, HARMLESS.gzip(LONG)])
      expect(knapsack(['solve', file(input)]).stdout === text).toBe(true);
  });

  it('says so if a fault comes after answers have gone out', () => {
    const { status, stderr } = knapsack(['solve', file(`${LONG}1 1\n`)]);
    expect([status, stderr]).toEqual([1, expect.stringContaining('discard the output written so far')]);
  });

  it('solves the good JSON cases, lists the first bad ones, and exits with 1', () => {
    const { status, stdout, stderr } = knapsack(['solve'], toJsonLines([...Array(12).fill({}), SAMPLE_CASES[0]]));
    expect(status).toBe(1);
    expect(parseJsonLines(stdout).map((result) => result.solvable)).toEqual([...Array(12), true]);
    expect(stderr.trimEnd().split('\n')).toHaveLength(11);
    expect(stderr).toContain('12 cases are invalid in all');
  });

  it('warns of a title on standard error', () => {
    expect(knapsack(['solve'], `Input\n${SAMPLE_TEXT}`)).toMatchObject({
      status: 0,
      stderr: 'knapsack: warning: line 1: skipped the title "Input"\n',
    });
  });

  it('names a file that it cannot read, as text', () => {
    const stderr = 'knapsack: cannot read no\\u001b[2Jfile: no such file or directory\n';
    expect(knapsack(['solve', 'no\x1b[2Jfile'])).toEqual({ status: 1, stdout: '', stderr });
    expect(knapsack(['solve', folder])).toMatchObject({ status: 1, stderr: expect.stringContaining('directory') });
  });

  it.each(['solve', 'explain'])('ends quietly when the reader of %s closes the pipe', async (command) => {
    const child = spawn(process.execPath, [bundle, command, file(LONG)]);
    const stderr = child.stderr.toArray();
    await once(child.stdout, 'data');
    child.stdout.destroy();
    expect([(await once(child, 'exit'))[0], await stderr]).toEqual([0, []]);
  });
});

describe('knapsack explain', () => {
  it('lays a No out for a person', () => {
    expect(knapsack(['explain'], '{"id": "a", "capacity": 3, "weights": [2, 3, 0], "values": [5, 6, 1]}').stdout).toBe(
      `Case 1 (id "a"): No
  Bob reaches item 2 with 3 of room left and takes it, as it weighs 3; Alice
  stops without it. Nothing does better: the unknowns already put as much
  weight ahead of item 2 in Bob's order as they can, and Alice has no room for
  another item of known weight.

  Best attempt (* was filled in), capacity 3
    item  weight    value
       1       2        5
       2       3        6
       3       1*       1

  Alice, lightest first
    takes    item 3    weight      1   room left      2
    takes    item 1    weight      2   room left      0
    stops at item 2    weight      3   room left      0

  Bob, best value first
    takes    item 2    weight      3   room left      0   <- they part here
    skips    item 1    weight      2   room left      0
    skips    item 3    weight      1   room left      0

`,
    );
  });

  it('goes on past an invalid JSON case', () => {
    const { status, stdout } = knapsack(['explain'], toJsonLines([{}, SAMPLE_CASES[0]]));
    expect([status, stdout.match(/^Case.*/gm)]).toEqual([1, ['Case 1: invalid', 'Case 2: Yes']]);
  });
});

describe('the command', () => {
  it.each([[[]], [['sole']], [['solve', '--fast']], [['explain', 'a', 'b']]])(
    'exits with 2 for the arguments %j',
    (args) => {
      expect(knapsack(args)).toEqual({ status: 2, stdout: '', stderr: expect.stringContaining('--help') });
    },
  );

  it('has --help and --version', () => {
    expect(knapsack(['--version'])).toEqual({ status: 0, stdout: `${manifest.version}\n`, stderr: '' });
    for (const args of [['--help'], ['check', '-h']]) {
      expect(knapsack(args)).toMatchObject({ status: 0, stdout: expect.stringContaining('knapsack check --kattis') });
    }
  });

  it.each([true, false])('shows progress once a run has proved long; wipes it for answers: %s', (sharesTerminal) => {
    jest.useFakeTimers();
    const shown = [];
    const progress = new Progress(40 * 2 ** 20, sharesTerminal, (text) => shown.push(text));
    progress.advance(2 ** 20);
    progress.clear();
    jest.advanceTimersByTime(500);
    progress.advance(9 * 2 ** 20);
    progress.makeWay();
    expect(shown).toHaveLength(sharesTerminal ? 2 : 1);
    progress.clear();
    jest.useRealTimers();
    expect(shown).toEqual(['\r\x1b[Kknapsack: 10 MiB read (25%)', '\r\x1b[K']);
  });
});
