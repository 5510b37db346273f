import { mkdir, readFile, writeFile } from 'node:fs/promises';
import { dirname, resolve } from 'node:path';
import type { Command } from 'commander';
import { Failure } from '#protocol/failure.ts';
import { printResult, UsageError } from '../output.ts';
import BODY from './skill-body.md' with { type: 'text' };

const SKILL = `---
name: vibium
description: Drive a real browser from the shell with the clicker command. Use it to open a web page or a local app, read it, click, fill in forms, take screenshots, and check that a change works in the browser.
---

${BODY}`;
const DEFAULT_FOLDER = '.claude/skills';

async function skill({ install, force }: { install?: string | true; force?: boolean }): Promise<void> {
  if (install === undefined) {
    if (force) throw new UsageError('--force goes with --install.');
    return printResult({ skill: SKILL }, SKILL.trimEnd());
  }
  const path = resolve(install === true ? DEFAULT_FOLDER : install, 'vibium', 'SKILL.md');
  const present = await readFile(path, 'utf8').catch(() => SKILL);
  if (present !== SKILL && !force) {
    throw new Failure('not allowed', `${path} holds other text, which may be your own. Give --force to replace it.`);
  }
  await mkdir(dirname(path), { recursive: true });
  await writeFile(path, SKILL);
  printResult({ path }, `Saved ${path}`);
}

export function register(program: Command): void {
  program
    .command('skill')
    .description('Print or install a SKILL.md that teaches a coding agent this command line.')
    .helpGroup('Set-up and diagnosis:')
    .option('--install [folder]', `Save it as vibium/SKILL.md in a folder of skills (default: ${DEFAULT_FOLDER})`)
    .option('--force', 'Replace a file that differs')
    .action(skill);
}
