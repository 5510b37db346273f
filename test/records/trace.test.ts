import { expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { failureOf, useBrowser } from '../support/browser.ts';
import { useFolders } from '../support/clicker.ts';
import { recordIn } from './files.ts';

const { site, vibe } = useBrowser();
const newFolder = useFolders();

/** Traces some work on a page, and gives the files. */
async function trace(route, work, options?) {
  const [path, scriptPath] = ['trace.html', 'flow.mjs'].map((name) => join(newFolder(), name));
  let saved;
  await vibe().startTracing(options);
  try {
    await vibe().go(site.serve(route));
    await work(vibe());
  } finally {
    saved = await vibe().stopTracing({ path, scriptPath });
  }
  return {
    ...saved,
    record: recordIn(path),
    html: readFileSync(path, 'utf8'),
    script: readFileSync(scriptPath, 'utf8'),
  };
}

test('a trace holds each command with its time, picture and error, and shows page text as text', async () => {
  const beacon = site.serve('', '/beacon');
  const markup = `</script><!--<img src="${beacon}" onerror="document.title='run'">`;
  const { record, path } = await trace(
    `<h1>Basket</h1><button onclick="fetch('/missing').then(() => { console.error(said.textContent); this.textContent = 'Done' })">Pay</button>
     <p id="said">${Bun.escapeHTML(markup)}</p>`,
    async (page) => {
      await page.find('text=Pay').click();
      await page.waitFor('text=Done');
      await page.find('#said').text();
      await failureOf(page.waitFor('#receipt', { timeout: 300 }));
    },
  );
  expect(record).toMatchObject({ format: 'vibium-trace', version: 1, dropped: [] });
  const steps = record.steps.filter(({ command }) => command !== 'find');
  expect(steps.map(({ command }) => command)).toEqual(['navigate', 'click', 'waitFor', 'text', 'waitFor']);
  expect(steps.map(({ screenshot }) => typeof screenshot)).toEqual(Array(5).fill('number'));
  expect(steps[0].screenshot).not.toBe(steps[2].screenshot);
  expect(steps[4].duration).toBeGreaterThanOrEqual(290);

  const viewer = vibe();
  await viewer.go(path);
  expect(await viewer.find('.error').text()).toContain('#receipt');
  await viewer.waitFor(() => document.images[0].naturalWidth === 1280);
  expect(await viewer.find('.panel').text()).toContain(markup);
  await viewer.find('text=Network').click();
  expect(await viewer.find('.panel').text()).toMatch(/404\s+GET http:\S+\/missing/);
  await viewer.find('nav >> text=navigate').click();
  await viewer.keyboard.press('ArrowDown');
  expect(await viewer.find('h2').text()).toBe(record.steps[1].command);
  expect(
    await viewer.evaluate('[document.title, document.images.length, performance.getEntriesByType("resource").length]'),
  ).toEqual(['Vibium trace', 1, 0]);
  expect(site.requestsFor(beacon)).toEqual([]);
});

test('passwords are absent, however they were entered and wherever the page repeats them', async () => {
  const field = (id) =>
    `<input type="password" id="${id}" onchange="console.log(this.value); fetch('/echo?' + encodeURIComponent(this.value))">`;
  const { html, script, secrets, record } = await trace(
    `${['a', 'b', 'c', 'short'].map(field).join('')}<input id="user">${field('tabbed')}
     <iframe src="${site.serveElsewhere(field('framed'))}"></iframe>
     <form action="${site.serve('Welcome')}"><input type="password" name="pw" id="last"></form>`,
    async (page) => {
      await page.find('#a').fill('fill&ed one');
      await page.find('#a').value();
      await page.find('#b').focus();
      for (const key of 'qzjxk') await page.keyboard.press(key);
      await page.evaluate('c.value = "scripted-one"');
      await page.evaluate(({ token }) => console.log(token), { token: 'argument-one' });
      await page.addCookies([{ name: 'sid', value: 'cookie-one', url: site.origin }]);
      await page.cookies();
      await page.find('#short').type('ÿÿ');
      await page.find('#user').fill('plain-name');
      await page.keyboard.type('\ttabbed-one');
      await page.find('iframe >> input').focus();
      await page.keyboard.insertText('framed-one');
      await failureOf(page.send('vibium:fill', { selector: '#nowhere', value: 'astray-one', timeout: 200 }));
      await page.send('vibium:fillForm', { selector: '#a', value: 'form-one' });
      await page.find('#last').type('submitted-one\n');
    },
  );
  expect(html + script).not.toMatch(
    /ed(%20| )one|qzjx|(argument|cookie|scripted|tabbed|framed|astray|form|submitted)-one|ÿ|%C3%BF/,
  );
  expect(record.steps.filter(({ command }) => command === 'press').map(({ params }) => params.key)).toEqual(
    Array(5).fill('{{TYPED_PASSWORD_2}}'),
  );
  expect(record.console[0].text).toBe('{{TYPED_PASSWORD_1}}');
  expect(script).toContain("find('#user').fill('plain-name')");
  expect(script).toContain("find('#a').fill(secret('TYPED_PASSWORD_1'))");
  expect(secrets).toContain('TYPED_PASSWORD_1');
});

test('so are a password that was entered before the trace began, one in a URL, and one like its placeholder', async () => {
  const path = join(newFolder(), 'trace.html');
  const url = site.serve('<form><input type="password" name="pw"></form>');
  await vibe().go(url);
  await vibe().find('input').fill('earlier-one');
  await vibe().startTracing({ screenshots: false });
  await vibe().keyboard.press('Enter');
  await vibe().find('input').fill('PASSWORD');
  await vibe().go(url.replace('//', '//ada:address-one@'));
  expect((await vibe().stopTracing({ path })).secrets).toEqual(['TYPED_PASSWORD_1', 'TYPED_PASSWORD_2']);
  expect(recordIn(path).steps[0].url).toEndWith('?pw={{PAGE_PASSWORD_1}}');
  expect(readFileSync(path, 'utf8')).not.toMatch(/earlier-one|address-one/);
});

test('there is no picture of a page that shows a password', async () => {
  const { record } = await trace(
    '<input type="password"><button onclick="document.querySelector(`input`).type = `text`">Show</button>',
    async (page) => {
      await page.find('input').fill('open sesame');
      await page.find('button').click();
    },
  );
  const pictureOf = (name) => record.steps.find(({ command }) => command === name).screenshot;
  expect(pictureOf('fill')).toBeNumber();
  expect(pictureOf('click')).toContain('shows a secret');
});

test('dialogs and waits for events work while tracing', async () => {
  const { script, record } = await trace('<button onclick="this.textContent = prompt()">Ask</button>', async (page) => {
    page.once('dialog', (dialog) => dialog.accept('Yes'));
    await page.find('button').click();
    expect(await page.find('button').text()).toBe('Yes');
    const dialog = await page.waitForEvent('dialog', { trigger: () => page.find('button').click() });
    await dialog.dismiss();
    // By now the client would have answered a dialog that its listener left open.
    await page.evaluate('new Promise((resolve) => setTimeout(resolve, 1200))');
  });
  expect(record.steps.filter(({ error }) => error)).toEqual([]);
  expect(script).toContain("[(dialog) => dialog.accept('Yes'), (dialog) => dialog.dismiss()]");
});

test('routes work while tracing, and headers stay out', async () => {
  const { html, record, script } = await trace('', async (page) => {
    await page.setExtraHTTPHeaders({ 'x-access': 'header-one' });
    await page.route('/price', (route) => route.fulfill({ status: 201, body: '7' }));
    expect(await page.evaluate("(await fetch('/price')).text()")).toBe('7');
    await page.unroute('/price');
  });
  expect(record.network).toContainEqual(expect.objectContaining({ url: `${site.origin}/price`, status: 201 }));
  expect(record.steps.map(({ command }) => command)).not.toContain('answerRoute');
  expect(html).not.toContain('header-one');
  expect(script).toContain('// Not repeated here: route.');
});

test('a full trace drops its oldest parts, and says so', async () => {
  const { record, dropped, script } = await trace(
    '',
    async (page) => {
      for (let count = 0; count < 90; count++) await page.evaluate(`// ${'x'.repeat(95_000)}\n${count}`);
      await page.evaluate('for (let line = 0; line < 1100; line++) console.log(line)');
      await page.evaluate(`'${'y'.repeat(200_000)}'.length`);
    },
    { screenshots: false },
  );
  expect(dropped).toEqual([
    `the ${93 - record.steps.length} oldest commands`,
    `the ${1100 - record.console.length} oldest console messages`,
  ]);
  expect(record).toMatchObject({ dropped, screenshots: [] });
  expect(record.steps.at(-1).result).toBe('200000');
  expect(script).toStartWith('// The trace had no room for the first');
  expect(script).toContain('Write this evaluate yourself');
});

test('a trace that cannot be saved goes on, and a second start or stop is refused', async () => {
  const folder = newFolder();
  await vibe().startTracing();
  await vibe().title();
  expect((await failureOf(vibe().startTracing())).message).toContain('already');
  expect((await failureOf(vibe().stopTracing({ path: folder }))).message).toContain('Could not save the trace');
  expect(await vibe().stopTracing({ path: join(folder, 'trace.html') })).toMatchObject({ steps: 1 });
  expect((await failureOf(vibe().stopTracing({ path: join(folder, 'trace.html') }))).message).toContain(
    'Start tracing first',
  );
});
