import type { Reader } from '../formats/reader.ts';
import { explain } from '../solver/explain.ts';
import { PIECE_BYTES } from '../tasks/answer.ts';
import { type Arguments, type Command, inputOperand } from './command.ts';
import { explanationLines } from './explanation-text.ts';
import { type Output, runPass } from './pass.ts';

export const explainCommand: Command = {
  forms: ['[FILE]'],
  summary: 'Show each answer with the steps of Alice and Bob',
  options: {},
  details: 'FILE is read as by knapsack solve.\n\nExit code: 0 done, 1 bad input, 2 usage.',
  run: (args: Arguments): Promise<number> => runPass(inputOperand(args), explainAll),
};

async function explainAll(reader: Reader, output: Output): Promise<void> {
  let text = '';
  for await (const { number, id, instance, error } of reader) {
    const heading = `Case ${number}${id === undefined ? '' : ` (id ${id})`}`;
    if (error) output.invalid(error);
    const lines = error
      ? [`${heading}: invalid`, `  ${error.message}`, '']
      : explanationLines(heading, explain(instance));
    for (const line of lines) {
      text += `${line}\n`;
      if (text.length < PIECE_BYTES) continue;
      output.write(text);
      text = '';
    }
  }
  output.write(text);
}
