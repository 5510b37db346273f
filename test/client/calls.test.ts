import { expect, test } from 'bun:test';
import * as vibium from 'vibium';
import { failureOf, useBrowser } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';

const { open, vibe } = useBrowser();

test('every error class extends VibiumError and bears its own name', () => {
  const classes = Object.entries(vibium).filter(([name]) => name.endsWith('Error'));
  expect(classes.length).toBeGreaterThan(4);
  for (const [name, Class] of classes) {
    const error = new Class('Oops');
    expect([error instanceof vibium.VibiumError, `${error}`]).toEqual([true, `${name}: Oops`]);
  }
});

test('an error has the class of its cause, with its code and its selector or URL', async () => {
  const page = await open('<button disabled>Save</button>');
  await page.find('button');
  const missing = await failureOf(page.find('#none', { timeout: 1000 }));
  expect(missing).toBeInstanceOf(vibium.TimeoutError);
  expect(missing).toMatchObject({ name: 'ElementNotFoundError', code: 'no such element', selector: '#none' });
  const disabled = await failureOf(page.find('button').click({ timeout: 1000 }));
  expect(disabled).toMatchObject({ name: 'TimeoutError', code: 'timeout', selector: 'button' });
  const url = 'http://no-such-host.invalid/';
  expect(await failureOf(page.go(url))).toMatchObject({ name: 'NavigationError', code: 'navigation failed', url });
  await page.close();
  expect(await failureOf(page.title())).toBeInstanceOf(vibium.PageClosedError);
});

test('an element finds its node again after a re-render', async () => {
  const page = await open('<button>Old</button>');
  const button = await page.find('button');
  await page.evaluate(`document.body.innerHTML = '<button onclick="document.title = 1">New</button>'`);
  await button.click();
  expect([button.info.text, await button.text(), await page.title()]).toEqual(['Old', 'New', '1']);
});

test('pages gives the same object for the same page, the Vibe first', async () => {
  const page = await open('<p>Second');
  expect((await vibe().pages()).map((each) => [vibe(), page].indexOf(each))).toEqual([0, 1]);
});

test('send speaks raw BiDi, whose events come through on and whose errors keep their code', async () => {
  const texts = [];
  vibe().on('log.entryAdded', ({ text }) => texts.push(text));
  await vibe().send('session.subscribe', { events: ['log.entryAdded'], contexts: [vibe().context] });
  await vibe().evaluate('console.log("Hello")');
  await eventually(() => texts.length);
  expect(texts).toEqual(['Hello']);
  const error = await failureOf(vibe().send('script.removePreloadScript', { script: 'none' }));
  expect(error).toMatchObject({ name: 'VibiumError', code: 'no such script' });
  expect(await failureOf(vibe().send('session.status', { big: 1n }))).toBeInstanceOf(vibium.InvalidArgumentError);
});
