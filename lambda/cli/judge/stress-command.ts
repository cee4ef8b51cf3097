import { quote } from '../../formats/wording.ts';
import { type Arguments, type Command, UsageError, wholeOption } from '../command.ts';
import { MAX_SEED } from '../generate/random.ts';

const DAY_SECONDS = 86_400;

export const stressCommand: Command = {
  forms: ['[OPTION...] -- COMMAND [ARG...]'],
  summary: 'Find a small input on which a solution fails',
  options: {
    seed: { value: 'N', help: 'Repeat the search that reported this seed' },
    seconds: { value: 'N', help: 'How long to search (10)' },
    'time-limit': { value: 'S', help: 'Seconds that one run may take (2)' },
    save: { value: 'FILE', help: 'Also write the failing input to FILE' },
  },
  details: `COMMAND reads contest text on standard input, and writes its answers to standard
output. It fails if it is wrong, crashes or is too slow. The failing input goes
to standard output, and the report to standard error:

  knapsack stress -- ./solution > failing.in

Exit code: 0 none found, 1 found, 2 usage or COMMAND cannot start.`,
  async run(args: Arguments): Promise<number> {
    if (!args.operands[0]) throw new UsageError('the solution is missing, as in: knapsack stress -- ./solution');
    const settings = {
      seed: wholeOption(args, 'seed', 0, MAX_SEED) ?? Math.floor(Math.random() * 1e6),
      seconds: secondsOption(args, 'seconds') ?? 10,
      timeLimit: secondsOption(args, 'time-limit') ?? 2,
    };
    const { stressSolution } = await import('./stress-solution.ts');
    return stressSolution(args.operands, settings, args.options.save);
  },
};

function secondsOption({ options }: Arguments, name: string): number | undefined {
  const text = options[name];
  if (text === undefined) return undefined;
  if (/^\d*\.?\d+$/.test(text) && Number(text) > 0 && Number(text) <= DAY_SECONDS) return Number(text);
  throw new UsageError(`--${name} is ${quote(text)}, but must be a number of seconds above 0 and up to ${DAY_SECONDS}`);
}
