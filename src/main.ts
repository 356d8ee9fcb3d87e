import { runProgram } from './cli/program.ts';
import { PALM } from './commands/index.ts';

void runProgram(PALM, process.argv.slice(2));
