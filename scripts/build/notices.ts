import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { ROOT } from '../commands.mjs';

export const NOTICES_FILE = 'THIRD_PARTY_NOTICES.txt';

const RULE = `\n\n${'='.repeat(80)}\n\n`;

function packageNotice(folder: string): string {
  const { name, version, license, author } = JSON.parse(readFileSync(join(folder, 'package.json'), 'utf8'));
  const texts = readdirSync(folder)
    .filter((file) => /^(licen[sc]e|copying|notice)/i.test(file))
    .map((file) => readFileSync(join(folder, file), 'utf8').trim());
  const credit = `The package holds no licence text. Its author: ${author?.name ?? author ?? 'not stated'}.`;
  return [`${name} ${version} (${license ?? 'see below'})`, ...(texts.length > 0 ? texts : [credit])].join('\n\n');
}

/** Bun's own account of its licence and of the libraries that it links, some of which are under the LGPL. */
function runtimeNotice(): string {
  const page = readFileSync(join(ROOT, 'node_modules/bun-types/docs/project/license.mdx'), 'utf8');
  return `Bun ${Bun.version}, the runtime (https://github.com/oven-sh/bun)\n\n${page.replace(/^---.*?---/s, '').trim()}`;
}

/** The licences of the runtime, and of every package that one of these bundled files belongs to. */
export function noticesFor(inputs: string[]): string {
  const folders = inputs.flatMap(
    (input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input.replaceAll('\\', '/'))?.[0] ?? [],
  );
  const notices = [...new Set(folders)].map((folder) => packageNotice(resolve(folder))).sort();
  return `${['The clicker binary contains the following software.', runtimeNotice(), ...notices].join(RULE)}\n`;
}
