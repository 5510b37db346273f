import { launch } from './launcher.ts';

launch(process.argv.slice(2));
