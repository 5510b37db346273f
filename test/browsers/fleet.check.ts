import { expect, test } from 'bun:test';
import { BrowserCrashedError, browser } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';
import { startSite } from '../support/site.ts';
import { capabilities, START_MS, useGrid } from './grid.ts';

const grid = useGrid(2);
const site = startSite();
const NAMES = ['ada', 'ben', 'cy', 'dot'];
const form = site.serve('<form action=/sent><input name=who><button>Send</button></form>');
site.serve('<h1>Thanks</h1>', '/sent');

const launch = (name) =>
  browser.launch({ remote: grid.url, headless: true, capabilities: { ...capabilities, 'se:name': name } });
const senders = () => site.requestsFor('/sent').map(({ search }) => search.replace('?who=', ''));

async function send(vibe, text) {
  await vibe.go(form, { timeout: 90_000 });
  await vibe.find('input').type(text);
  await vibe.find('button').click();
  await vibe.find('text=Thanks');
}

test(
  'four scripts run at once on two nodes, a fifth waits its turn, and a killed node fails only its own',
  async () => {
    const vibes = new Map(await Promise.all(NAMES.map(async (name) => [name, await launch(name)])));
    try {
      const fifth = launch('eve');
      await Promise.all([...vibes].map(([name, vibe]) => send(vibe, name)));
      expect(senders().sort()).toEqual(NAMES);
      expect((await grid.sessions()).map(({ name }) => name).sort()).toEqual(NAMES);

      await vibes.get('ada').quit();
      vibes.delete('ada');
      vibes.set('eve', await fifth);
      const sessions = await grid.sessions();
      const doomed = sessions[0].node;
      const [lost, spared] = [true, false].map((isLost) =>
        sessions.filter(({ node }) => (node === doomed) === isLost).map(({ name }) => name),
      );
      expect([lost.length, spared.length]).toEqual([2, 2]);

      const waits = lost.map((name) => failureOf(vibes.get(name).find('#never', { timeout: 0 })));
      grid.kill(doomed);
      for (const error of await Promise.all(waits)) {
        expect(error).toBeInstanceOf(BrowserCrashedError);
        expect(error.message).toContain(`${grid.url} was lost`);
      }
      await Promise.all(spared.map((name) => send(vibes.get(name), `${name}-again`)));
      expect(senders().slice(4).sort()).toEqual(spared.map((name) => `${name}-again`).sort());

      await Promise.all(spared.map((name) => vibes.get(name).quit()));
      await eventually(async () => (await grid.sessions()).every(({ node }) => node === doomed));
    } finally {
      await Promise.all([...vibes.values()].map((vibe) => vibe.quit()));
    }
  },
  2 * START_MS,
);
