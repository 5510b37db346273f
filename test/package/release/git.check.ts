import { beforeAll, describe, expect, test } from 'bun:test';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { name } from '../../../package.json';
import { ROOT, useFolders } from '../../support/clicker.ts';
import { startSite } from '../../support/site.ts';
import { newProject } from '../project.ts';
import { testWorkingInstall } from '../working-install.ts';

const newFolder = useFolders();
const site = startSite();

describe('the last commit, installed from git with no Bun', () => {
  let project;
  beforeAll(async () => {
    project = newProject(newFolder());
    expect(Bun.which('bun', { PATH: project.env.PATH })).toBeNull();
    await project.ok(['npm', 'install', `git+${pathToFileURL(ROOT)}`]);
  }, 900_000);

  test('it brings none of the build tools along', () => {
    const installed = readdirSync(join(project.folder, 'node_modules')).filter((entry) => !entry.startsWith('.'));
    expect(installed.sort()).toEqual([name, 'ws']);
  });

  testWorkingInstall(name, () => project, site);
});
