import { expect, test } from 'bun:test';
import { join } from 'node:path';
import { attachment, deadUrl, redirect } from '../support/answers.ts';
import { ROOT, run, useFolders } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';

const site = startSite();
const newFolder = useFolders();

// The sync API blocks its thread, so it runs in another process than the site does.
test('the sync API navigates, answers dialogs, and handles tabs and files', async () => {
  const home = site.serve(`<title>Home</title>
    <button id=ask onclick="this.textContent = prompt('Name?')">ask</button>
    <a id=popup target=_blank href="${site.serve('<title>Popup</title>')}">popup</a>
    <a id=get href="${site.serve(attachment('report.txt', 'figures'))}">get</a>
    <input type=file onchange="document.title = this.files[0].name">
    <script>onbeforeunload = (event) => event.preventDefault()</script>`);
  const script = join(import.meta.dir, 'sync-tour.cjs');
  const { stdout, stderr } = await run(['node', script, site.serve(redirect(home)), deadUrl()], {
    cwd: ROOT,
    env: { TMPDIR: newFolder() },
  });
  expect(stderr).toBe('');
  expect(JSON.parse(stdout)).toEqual({
    arrival: { url: home, status: 200, title: 'Home' },
    unhandled: '',
    handled: 'Name? Ada',
    awaited: 'Grace',
    popup: 'Popup',
    closed: 'PageClosedError',
    download: 'figures',
    uploaded: 'report.txt',
    picture: 'PNG',
    value: true,
    dead: 'NavigationError',
    back: home,
  });
});
