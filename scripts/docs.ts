// `npm run docs`: writes the references that derive from the command table.
import { join } from 'node:path';
import { ROOT } from './commands.mjs';
import { references } from './reference.ts';

for (const [path, text] of Object.entries(await references())) await Bun.write(join(ROOT, path), text);
