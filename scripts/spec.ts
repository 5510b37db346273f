// `npm run spec -- <part of a file's name> [-t <part of a test's name>]`: some tests, without the linter and the types.
import { runTests } from './run-tests.ts';

process.exitCode = await runTests(process.argv.slice(2));
