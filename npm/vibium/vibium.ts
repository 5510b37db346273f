import { launch } from './launcher.ts';

const args = process.argv.slice(2);

launch(args.length > 0 ? args : ['mcp']);
