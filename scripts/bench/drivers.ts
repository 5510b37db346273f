import { createRequire } from 'node:module';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';

/** One library's way to do each thing, with the auto-waiting calls that its docs recommend. */
export interface Driver {
  go(url: string): Promise<unknown>;
  click(selector: string): Promise<unknown>;
  /** Clicks what leads to another page. */
  submit?(selector: string): Promise<unknown>;
  check(selector: string): Promise<unknown>;
  /** Types with real key events. */
  type(selector: string, text: string): Promise<unknown>;
  text(selector: string): Promise<string>;
  waitFor(selector: string): Promise<unknown>;
  screenshot(): Promise<Uint8Array>;
  evaluate(expression: string): Promise<unknown>;
  close(): Promise<unknown>;
}

export interface Places {
  root: string;
  peers: string;
  browser: string;
}

type Vibium = typeof import('../../packages/client/index.ts');
type Launcher = () => Promise<Driver>;

const VIEWPORT = { width: 1280, height: 720 };

function load<Module>(folder: string, name: string): Promise<Module> {
  return import(pathToFileURL(createRequire(join(folder, 'package.json')).resolve(name)).href).then(
    (module) => module.default ?? module,
  );
}

export function loadOurs({ root }: Places): Promise<Vibium> {
  return load(root, 'vibium');
}

/** Ours and Vibium 26.8 have the same names for these. */
function findingDriver(page: import('../../packages/client/index.ts').Page, close: () => Promise<unknown>): Driver {
  return {
    go: (url) => page.go(url),
    click: (selector) => page.find(selector).click(),
    check: (selector) => page.find(selector).check(),
    type: (selector, text) => page.find(selector).type(text),
    text: (selector) => page.find(selector).text(),
    waitFor: async (selector) => await page.find(selector),
    screenshot: () => page.screenshot(),
    evaluate: (expression) => page.evaluate(expression),
    close,
  };
}

/** Each loads its library, which is not timed, and gives the way to launch it. */
export const libraries: Record<string, (places: Places) => Promise<Launcher>> = {
  async Vibium(places) {
    const { browser } = await loadOurs(places);
    return async () => {
      const vibe = await browser.launch({ headless: true, executablePath: places.browser });
      return findingDriver(vibe, () => vibe.quit());
    };
  },
  async Playwright({ peers, browser: executablePath }) {
    const { chromium } = await load<typeof import('playwright-core')>(peers, 'playwright-core');
    return async () => {
      const browser = await chromium.launch({ executablePath });
      const page = await browser.newPage({ viewport: VIEWPORT });
      return {
        go: (url) => page.goto(url),
        click: (selector) => page.locator(selector).click(),
        check: (selector) => page.locator(selector).check(),
        type: (selector, text) => page.locator(selector).pressSequentially(text),
        text: (selector) => page.locator(selector).innerText(),
        waitFor: (selector) => page.locator(selector).waitFor(),
        screenshot: () => page.screenshot(),
        evaluate: (expression) => page.evaluate(expression),
        close: () => browser.close(),
      };
    };
  },
  async Puppeteer({ peers, browser: executablePath }) {
    const puppeteer = await load<typeof import('puppeteer-core')>(peers, 'puppeteer-core');
    return async () => {
      const browser = await puppeteer.launch({ executablePath, defaultViewport: VIEWPORT });
      const page = (await browser.pages())[0] ?? (await browser.newPage());
      return {
        go: (url) => page.goto(url),
        click: (selector) => page.locator(selector).click(),
        submit: (selector) => Promise.all([page.waitForNavigation(), page.locator(selector).click()]),
        check: (selector) => page.locator(selector).click(),
        type: (selector, text) => page.locator(selector).fill(text),
        text: (selector) =>
          page
            .locator(selector)
            .map((element) => element.textContent)
            .wait(),
        waitFor: (selector) => page.waitForSelector(selector),
        screenshot: () => page.screenshot(),
        evaluate: (expression) => page.evaluate(expression),
        close: () => browser.close(),
      };
    };
  },
  async 'Vibium 26.8'({ peers }) {
    type Started = { page(): Promise<Parameters<typeof findingDriver>[0]>; stop(): Promise<void> };
    const { browser } = await load<{ browser: { start(options: object): Promise<Started> } }>(peers, 'vibium');
    return async () => {
      const started = await browser.start({ headless: true });
      const page = await started.page();
      await page.setViewport(VIEWPORT);
      return findingDriver(page, () => started.stop());
    };
  },
};
