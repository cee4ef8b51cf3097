import { auditCommand } from './audit-command.ts';
import { checkCommand } from './check-command.ts';
import type { Command } from './command.ts';
import { explainCommand } from './explain-command.ts';
import { solveCommand } from './solve-command.ts';

/** Every command, in the order of the help. */
export const COMMANDS: Readonly<Record<string, Command>> = {
  solve: solveCommand,
  explain: explainCommand,
  audit: auditCommand,
  check: checkCommand,
};
