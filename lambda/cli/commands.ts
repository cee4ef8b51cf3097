import { auditCommand } from './audit.ts';
import { checkCommand } from './check.ts';
import type { Command } from './command.ts';
import { explainCommand } from './explain/command.ts';
import { generateCommand } from './generate/command.ts';
import { stressCommand } from './judge/stress-command.ts';
import { testCommand } from './judge/test-command.ts';
import { packageCommand } from './package/command.ts';
import { solveCommand } from './solve/command.ts';

/** Every command, in the order of the help. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  solve: solveCommand,
  explain: explainCommand,
  audit: auditCommand,
  check: checkCommand,
  generate: generateCommand,
  test: testCommand,
  stress: stressCommand,
  package: packageCommand,
};
