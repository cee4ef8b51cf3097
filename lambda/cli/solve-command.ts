import { answer } from '../tasks/answer.ts';
import { type Arguments, type Command, inputOperand } from './command.ts';
import { runPass } from './pass.ts';

export const solveCommand: Command = {
  forms: ['[FILE]'],
  summary: 'Answer each case, in the format of the question',
  options: {},
  details: `FILE is contest text, JSON or JSON Lines, plain or gzipped. Without it, or with
-, standard input is read. 0, or null in JSON, marks an unknown number:

  echo '{"capacity": 5, "weights": [0, 2], "values": [2, 4]}' | knapsack solve

Exit code: 0 done, 1 bad input, 2 usage.`,
  run: (args: Arguments): Promise<number> => runPass(inputOperand(args), answer),
};
