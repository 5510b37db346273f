import { runProgram } from './program.ts';
import { exit, exitOnSignals } from './shutdown.ts';

exitOnSignals();
void runProgram(process.argv.slice(2)).then(exit);
