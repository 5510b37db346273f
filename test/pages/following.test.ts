import { describe, expect, test } from 'bun:test';
import { ActionError, NavigationError, TimeoutError } from 'vibium';
import { attachment, deadUrl, gate, partial, redirect, slow } from '../support/answers.ts';
import { failureOf, useBrowser } from '../support/browser.ts';
import { eventually } from '../support/clicker.ts';
import { never } from '../support/site.ts';

const { site, open } = useBrowser();
const SHORT = { timeout: 1000 };

describe('after an action', () => {
  test.each([
    ['a link', (to) => `<a id=go href="${to}">go</a>`],
    ['a form', (to) => `<form method=post action="${to}"><button id=go>go</button></form>`],
    ['a handler', (to) => `<button id=go onclick="location = '${to}'">go</button>`],
    ['a zero timer', (to) => `<button id=go onclick="setTimeout(() => location = '${to}')">go</button>`],
    ['a javascript: link', (to) => `<a id=go href="javascript:void(location = '${to}')">go</a>`],
    ['an HTTP redirect', (to) => `<a id=go href="${site.serve(redirect(to))}">go</a>`],
    [
      'a script redirect',
      (to) => `<a id=go href="${site.serve(`<h1>Hop</h1><script>location = '${to}'</script>`)}">go</a>`,
    ],
    [
      'a meta redirect',
      (to) => `<a id=go href="${site.serve(`<h1>Hop</h1><meta http-equiv=refresh content="0;${to}">`)}">go</a>`,
    ],
  ])('the next call sees the page behind %s', async (_, markup) => {
    const url = site.serveElsewhere(slow('<title>New</title><h1>New</h1>'));
    const page = await open(`<h1>Old</h1>${markup(url)}`);
    await page.find('#go').click();
    expect([await page.find('h1').text(), await page.title(), await page.url()]).toEqual(['New', 'New', url]);
    expect(site.requestsFor(url)).toHaveLength(1);
  });

  test('the next call sees the page that a script went to', async () => {
    const page = await open('<h1>Old</h1>');
    await page.evaluate(`location.href = '${site.serve(slow('<h1>New</h1>'))}'`);
    expect(await page.find('h1').text()).toBe('New');
  });

  // The browser begins these a moment after it has answered the script, so one try would seldom catch a call in between.
  test.each([
    ['sets the location', 'location.href = link.href'],
    ['clicks a link', 'link.click()'],
    ['submits a form', 'form.submit()'],
  ])('no read comes between a script that %s and its page', async (_, script) => {
    const url = site.serve('<h1>New</h1>');
    const start = site.serve(`<h1>Old</h1><a id=link href="${url}">go</a><form id=form method=post action="${url}">`);
    const page = await open('');
    for (let round = 0; round < 10; round++) {
      await page.go(start);
      await page.evaluate(script);
      expect(await Promise.all([page.find('h1').text(), page.url()])).toEqual(['New', url]);
    }
  });

  test.each([
    ['is stopped', 'form.submit(); stop()'],
    ['is cancelled', 'navigation.onnavigate = (event) => event.preventDefault(); form.submit()'],
  ])('a script whose form %s does not hang', async (_, script) => {
    const page = await open(`<h1>Old</h1><form id=form method=post action="${site.serve('<h1>New</h1>')}">`);
    await page.evaluate(script);
    expect(await page.find('h1').text({ timeout: 0 })).toBe('Old');
  });

  test('the next call sees the page that a button went back to', async () => {
    const page = await open(() =>
      slow(new Response('<h1>First</h1>', { headers: { 'content-type': 'text/html', 'cache-control': 'no-store' } }))(),
    );
    await page.go(site.serve('<h1>Second</h1><button onclick="history.back()">back</button>'));
    await page.find('button').click();
    expect(await page.find('h1').text()).toBe('First');
  });

  test.each([
    ['an empty answer', () => site.serve(() => new Response(null, { status: 204 }))],
    ['a download', () => site.serve(attachment('a.txt', 'a'))],
    ['an unknown scheme', () => 'unheard-of:thing'],
    ['a fragment', () => '#below'],
    ['a script', () => 'javascript:void 0'],
  ])('a link to %s does not hang, and the page goes on', async (_, href) => {
    const page = await open(`<a href="${href()}" onclick="window.clicks = (window.clicks ?? 0) + 1">go</a>`);
    for (const _ of [1, 2]) await page.find('a').click({ timeout: 0 });
    expect(await page.evaluate('clicks')).toBe(2);
  });

  test.each([
    ['a link', '<a id=go href="tel:123">go</a>'],
    ['a script', `<button id=go onclick="location = 'unheard-of://join'">go</button>`],
  ])('%s to another program does not stop the page’s input', async (_, markup) => {
    const page = await open(`${markup}<input>`);
    await page.find('#go').click();
    // Chrome's prompt would be up by then.
    await page.waitFor({ loadState: 'networkidle' });
    await page.find('input').type('on');
    expect(await page.find('input').value()).toBe('on');
  });

  test('input that the prompt for another program holds back is a failure', async () => {
    const page = await open(`<a href="${site.serve(redirect('unheard-of://join'))}">go</a>`);
    const link = page.find('a');
    await link.click();
    // The prompt has no event, and comes a moment later.
    const refused = await eventually(() =>
      link.press('x').then(
        () => undefined,
        (error) => error,
      ),
    );
    for (const error of [refused, await failureOf(link.click())]) {
      expect(error).toBeInstanceOf(ActionError);
      expect(error.message).toContain('asking whether to open unheard-of://join');
    }
  });

  test('a link that the Navigation API intercepts or cancels does not hang', async () => {
    const page = await open(`<a id=in href=/routed>in</a> <a id=no href=/never>no</a><script>
      navigation.onnavigate = (event) => event.destination.url.endsWith('never') ? event.preventDefault() : event.intercept()</script>`);
    await page.find('#in').click({ timeout: 0 });
    await page.find('#no').click({ timeout: 0 });
    expect(await page.url()).toBe(`${site.origin}/routed`);
  });

  test('a link to a dead server leaves its URL, and the page can go back', async () => {
    const dead = deadUrl();
    const page = await open(`<title>Old</title><a href="${dead}">go</a>`);
    await page.find('a').click();
    expect(await page.url()).toBe(dead);
    expect((await page.back()).title).toBe('Old');
  });

  test('a link to a server that hangs is clicked once, and later calls name the server', async () => {
    const url = site.serve(never);
    const page = await open(`<title>Old</title><a href="${url}">go</a>`);
    await page.find('a').click({ timeout: 3000 });
    expect((await failureOf(page.find('h1', SHORT))).message).toContain(url);
    expect((await page.go(site.serve('<title>Out</title>'))).title).toBe('Out');
    expect(site.requestsFor(url)).toHaveLength(1);
  });

  test.each([
    [
      'its own frame',
      (form) => `<iframe src="${site.serveElsewhere(form(''))}"></iframe>`,
      'iframe >> button',
      'iframe >> h1',
    ],
    [
      'a named frame',
      (form) => `${form('out')}<iframe name=out srcdoc="<h1>Old</h1>"></iframe>`,
      'button',
      'iframe >> h1',
    ],
    [
      'the top page',
      (form) => `<h1>Old</h1><iframe src="${site.serveElsewhere(form('_top'))}"></iframe>`,
      'iframe >> button',
      'h1',
    ],
  ])('a form that navigates %s is waited for', async (_, markup, button, heading) => {
    const url = site.serve(slow('<h1>New</h1>'));
    const page = await open(
      markup((target) => `<h1>Old</h1><form method=post action="${url}" target="${target}"><button>go</button></form>`),
    );
    await page.find(button).click();
    expect(await page.find(heading).text()).toBe('New');
    expect(site.requestsFor(url)).toHaveLength(1);
  });

  test('reads survive a page that keeps replacing itself', async () => {
    const page = await open('start');
    const hop = `<title>Hop</title><h1>Hop</h1><script>
      const left = Number(location.search.slice(1));
      if (left) setTimeout(() => location.search = left - 1, 30)</script>`;
    await page.go(`${site.serve(hop)}?15`, { waitUntil: 'commit' });
    do {
      const [text, title, content, shot] = await Promise.all([
        page.find('h1').text(),
        page.title(),
        page.content(),
        page.screenshot(),
      ]);
      expect([text, title, content.includes('<h1>'), shot.length > 0]).toEqual(['Hop', 'Hop', true, true]);
    } while (!(await page.url()).endsWith('?0'));
  });
});

describe('history', () => {
  test('back, forward and reload give where they arrive', async () => {
    const page = await open('<title>One</title>');
    const [one, two] = [await page.url(), site.serveElsewhere('<title>Two</title>')];
    await page.go(two);
    expect(await page.back()).toEqual({ url: one, status: 200, title: 'One' });
    expect(await page.forward()).toEqual({ url: two, status: 200, title: 'Two' });
    await page.evaluate('window.mark = 1');
    expect(await page.reload()).toEqual({ url: two, status: 200, title: 'Two' });
    expect(await page.evaluate('window.mark')).toBeUndefined();
    expect(await failureOf(page.forward())).toBeInstanceOf(NavigationError);
  });

  test('fragments and pushed states are steps within one document', async () => {
    const page = await open('<title>App</title>');
    const url = await page.url();
    await page.evaluate('window.mark = 1');
    expect((await page.go(`${url}#a`)).url).toBe(`${url}#a`);
    await page.evaluate(`history.pushState(1, '', '/pushed'); history.pushState(2, '', '/pushed')`);
    expect((await page.back()).url).toBe(`${site.origin}/pushed`);
    expect((await page.back()).url).toBe(`${url}#a`);
    expect((await page.back()).url).toBe(url);
    expect((await page.forward()).url).toBe(`${url}#a`);
    expect((await page.go(`${url}#a`)).url).toBe(`${url}#a`);
    expect(await page.evaluate('mark')).toBe(1);
  });

  test('back undoes the navigation of a frame', async () => {
    const first = site.serve(`<h1>First</h1><a href="${site.serve('<h1>Second</h1>')}">go</a>`);
    const page = await open(`<iframe src="${first}"></iframe>`);
    await page.find('iframe >> a').click();
    await page.back({ timeout: 10_000 });
    expect(await page.find('iframe >> h1').text()).toBe('First');
  });

  test('reloading the answer to a form posts it again', async () => {
    const url = site.serve('<title>Posted</title>');
    const page = await open(`<form method=post action="${url}"><button>go</button></form>`);
    await page.find('button').click();
    expect((await page.reload({ timeout: 10_000 })).title).toBe('Posted');
    expect(site.requestsFor(url).map(({ method }) => method)).toEqual(['POST', 'POST']);
  });

  test('go arrives although the old page is busy with its history', async () => {
    const page = await open(`<script>setInterval(() => history.replaceState(0, '', '#' + Date.now()), 60)</script>`);
    const url = site.serve(slow('<title>New</title>'));
    expect(await page.go(url)).toEqual({ url, status: 200, title: 'New' });
  });
});

describe('waitFor', () => {
  const later = (code) => `<script>setTimeout(() => { ${code} }, 300)</script>`;

  test.each([
    ['attached', '', 'document.body.innerHTML = "<input hidden>"'],
    ['detached', '<input>', 'field.remove()'],
    ['visible', '<input hidden>', 'field.hidden = false'],
    ['hidden', '<input>', 'field.hidden = true'],
    ['enabled', '<input disabled>', 'field.disabled = false'],
    ['disabled', '<input>', 'field.disabled = true'],
    ['editable', '<input readonly>', 'field.readOnly = false'],
    ['checked', '<input type=checkbox>', 'field.checked = true'],
    ['unchecked', '<input type=checkbox checked>', 'field.checked = false'],
  ])('an element that becomes %s', async (state, markup, change) => {
    const page = await open(`<body>${markup}`);
    expect(await failureOf(page.waitFor('input', { state, timeout: 100 }))).toBeInstanceOf(TimeoutError);
    await page.evaluate(
      `const field = document.querySelector('input'); setTimeout(() => { ${change}; window.done = true }, 100)`,
    );
    await page.waitFor('input', { state });
    expect(await page.evaluate('window.done')).toBe(true);
  });

  test('text that comes and goes, in shadow roots and frames', async () => {
    const frame = site.serveElsewhere(`<body>${later('document.body.append("In the frame")')}`);
    const page = await open(`<p>Loading</p><div></div><i hidden>Secret</i><iframe src="${frame}"></iframe>
      ${later('document.querySelector("p").remove(); document.querySelector("div").attachShadow({ mode: "open" }).innerHTML = "<b>All</b> saved"')}`);
    await page.waitFor({ text: 'all  saved' });
    await page.waitFor({ text: 'Loading', state: 'hidden' });
    await page.waitFor({ text: 'In the frame' });
    expect((await failureOf(page.waitFor({ text: 'Secret', ...SHORT }))).message).toContain('does not show it');
  });

  test('text and functions are awaited across navigations', async () => {
    const page = await open(later(`location = '${site.serveElsewhere(slow('<title>New</title>Arrived'))}'`));
    await Promise.all([page.waitFor({ text: 'Arrived' }), page.waitFor(() => document.title === 'New')]);
    expect(await page.title()).toBe('New');
  });

  test('a URL, by part, pattern or regular expression', async () => {
    const page = await open(later(`history.pushState(0, '', '/orders/42?tab=1')`));
    for (const url of ['/orders/42', '**/orders/*', '/orders/*', /ORDERS\/\d+/i]) await page.waitFor({ url });
    for (const url of ['/cart', '/orders/ids', '/orders/*/', '*/orders', /^orders/]) {
      expect((await failureOf(page.waitFor({ url, timeout: 100 }))).message).toContain('/orders/42?tab=1');
    }
  });

  test('a URL is reached when its page can be read', async () => {
    const url = site.serve(partial(`<p>one${' '.repeat(2000)}`, slow('<p>two')));
    const page = await open(later(`location = '${url}'`));
    await page.waitFor({ url });
    expect(await page.findAll('p')).toHaveLength(2);
  });

  test('a function, with arguments, and its error', async () => {
    const page = await open(later('window.count = 3'));
    await page.waitFor({ fn: async (least) => window.count >= least, args: [3] });
    expect((await failureOf(page.waitFor({ fn: 'count > 3', ...SHORT }))).message).toContain('never gave a truthy');
    expect((await failureOf(page.waitFor({ fn: 'nothing.here' }))).message).toContain('nothing is not defined');
  });

  test('a quiet network, and the request that keeps it busy', async () => {
    const held = gate('late');
    const url = site.serve(held.route);
    const page = await open(`<script>fetch('${url}').then(() => document.title = 'Got')</script>`);
    await held.asked;
    expect((await failureOf(page.waitFor({ loadState: 'networkidle', ...SHORT }))).message).toContain(url);
    held.open();
    await page.waitFor({ loadState: 'networkidle' });
    expect(await page.title()).toBe('Got');
  });

  test('workers and bodies that nobody reads do not keep the network busy', async () => {
    const worker = site.serve(() => new Response('postMessage(1)', { headers: { 'content-type': 'text/javascript' } }));
    const unread = site.serve(() => new Response('x', { headers: { 'cache-control': 'no-store' } }));
    const page = await open(`<iframe src="${site.serveElsewhere('x')}"></iframe><script>
      new Worker('${worker}').onmessage = () => document.title = 'Worked'; new SharedWorker('${worker}'); fetch('${unread}')</script>`);
    await page.waitFor({ loadState: 'networkidle', fn: 'document.title', timeout: 8000 });
    expect(await page.title()).toBe('Worked');
  });

  test('conditions must hold together', async () => {
    const page = await open(`<p>Early</p>${later('document.body.innerHTML = ""; window.late = true')}`);
    expect(await failureOf(page.waitFor({ text: 'Early', fn: 'window.late', timeout: 1500 }))).toBeInstanceOf(
      TimeoutError,
    );
  });

  test('a condition that ceases to hold between two tests does not count', async () => {
    const page = await open('<p>Early</p>');
    const fn = () => document.body.replaceChildren() ?? true;
    expect(await failureOf(page.waitFor({ text: 'Early', fn, ...SHORT }))).toBeInstanceOf(TimeoutError);
  });
});
