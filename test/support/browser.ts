import { afterAll, beforeAll } from 'bun:test';
import { browser } from 'vibium';
import { startSite } from './site.ts';

/** The browser for the behaviour tests, if not the default one. */
export const BROWSER = process.env.VIBIUM_TEST_BROWSER || undefined;

async function hangs(vibe) {
  const errors = (await vibe.pages()).map((page) => page.find('html', { timeout: 10_000 }).catch((error) => error));
  return (await Promise.all(errors)).some((error) => /does not answer/.test(error?.message));
}

/** One browser and one site for a test file. `open` gives a fresh page that shows the HTML, and closes those before. */
export function useBrowser(options = {}) {
  const site = startSite();
  let vibe;
  const launch = async () => {
    vibe = await browser.launch({ headless: true, browser: BROWSER, ...options });
  };
  beforeAll(launch);
  afterAll(() => vibe?.quit());
  return {
    site,
    vibe: () => vibe,
    async open(route) {
      // Firefox cannot stop a script, and tabs share its processes, so one test that hangs would fail all after it.
      if (BROWSER === 'firefox' && (await hangs(vibe))) await vibe.quit().then(launch);
      for (const page of await vibe.pages()) if (page !== vibe) await page.close();
      const page = await vibe.newPage();
      await page.go(site.serve(route));
      return page;
    },
  };
}

/** The error with which a promise rejects. It is a failure of the test if there is none. */
export async function failureOf(promise) {
  const outcome = await promise.then(
    (value) => ({ value }),
    (error) => ({ error }),
  );
  if ('value' in outcome) throw new Error(`It should have failed, and gave ${Bun.inspect(outcome.value)}`);
  return outcome.error;
}
