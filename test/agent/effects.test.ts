import { expect, test } from 'bun:test';
import { refAfter, tokensOf, useAgent } from '../support/agent.ts';
import { useFolders } from '../support/clicker.ts';
import { never } from '../support/site.ts';

const output = useFolders()();
const { site, open, ok, fails } = useAgent(['--screenshot-dir', output]);
const click = (selector = 'button') => ok('click', { selector });
const button = (script) => `<button onclick="${script}">Go</button><p id="out">Before</p>`;
const rows = Array.from({ length: 40 }, (_, index) => `<tr><td>Row ${index}<td><a href="#">Edit</a>`).join('');

test('a click that changes one line answers with that line', async () => {
  await open(`${button("out.textContent = 'After'")}<table>${rows}</table>`);
  expect(await click()).toBe('- "Before"\n+ "After"');
});

test('that holds when the whole page is drawn again, and the reply says that the ref followed', async () => {
  const view = await open(`<div id="app"></div><script>let count = 0;
    const draw = () => app.innerHTML = \`<p>Count: \${count}</p><button onclick="count++; draw()">Add</button><table>${rows}</table>\`;
    draw()</script>`);
  const ref = refAfter(view, '"Add"');
  expect(await click(ref)).toBe('- "Count: 0"\n+ "Count: 1"');
  expect(await click(ref)).toBe(`${ref} was drawn again, and the ref followed it.\n- "Count: 1"\n+ "Count: 2"`);
});

test('a change within a long line costs at most 100 tokens', async () => {
  await open(
    `${button("word.textContent = 'zebra'")}<p>${'Lorem ipsum dolor sit amet. '.repeat(7)}<b id="word">horse</b> ${'and so on '.repeat(8)}`,
  );
  const reply = await click();
  expect(reply).toMatch(/^- .*horse.*\n\+ .*zebra/);
  expect(tokensOf(reply)).toBeLessThanOrEqual(100);
});

test('new controls come with refs that work', async () => {
  await open(button("out.innerHTML = '<input aria-label=Name>'"));
  const selector = refAfter(await click(), '+ textbox "Name"');
  expect(await ok('type', { selector, text: 'Ada' })).toBe(
    `The field holds "Ada"\n+ textbox "Name" ${selector} = "Ada"`,
  );
});

test('a click with no effect says so', async () => {
  await open(button(''));
  expect(await click()).toBe('Nothing changed.');
});

test('it waits for a request that the browser reports only with its answer', async () => {
  const code = `onactivate = (event) => event.waitUntil(clients.claim());
    onfetch = (event) => event.request.url.endsWith('/late') &&
      event.respondWith(new Promise((resolve) => setTimeout(resolve, 500, new Response('Three results'))))`;
  const worker = site.serve(() => new Response(code, { headers: { 'content-type': 'text/javascript' } }));
  await open(`<button onclick="out.append('Loading'); fetch('/late').then((r) => r.text()).then((text) => out.innerText = text)">Go</button>
    <p id="out"></p>`);
  await ok('evaluate', {
    script: `new Promise((resolve) => {
      navigator.serviceWorker.oncontrollerchange = () => resolve();
      navigator.serviceWorker.register('${worker}');
    })`,
  });
  const effect = await ok('click', { selector: 'button' });
  await ok('evaluate', { script: 'navigator.serviceWorker.getRegistration().then((worker) => worker.unregister())' });
  expect(effect).toContain('+ "Three results"');
});

test('it waits for the requests, the debounce and the transition that it set off', async () => {
  const api = site.serve(() => Bun.sleep(400).then(() => 'Results'));
  await open(`<input oninput="clearTimeout(window.t); t = setTimeout(() => fetch('${api}').then(() => out.style.opacity = 1), 300)">
    <p id="out" style="opacity:0; transition: opacity .2s">Three results</p>`);
  expect(await ok('type', { selector: 'input', text: 'abc' })).toContain('+ "Three results"');
});

test('it says when the page is still busy', async () => {
  await open(button(`out.textContent = 'Saving'; fetch('${site.serve(never, '/hangs')}')`));
  expect(await click()).toEndWith('+ "Saving"\nThe page is still busy: it is waiting for GET /hangs.');
});

test('clocks and polling neither stall it nor fill the diff', async () => {
  const poll = site.serve(() => Bun.sleep(50).then(() => ''));
  await open(`${button("out.textContent = 'After'")}<p id="clock"></p><ul id="prices"></ul><script>window.polls = 0;
    setInterval(() => { clock.textContent = Math.random(); prices.innerHTML = '<li>Price '.repeat(30).replace(/Price/g, Math.random) }, 100);
    (async () => { for (;; polls++) await fetch('${poll}?' + Date.now()) })()</script>`);
  await ok('wait', { fn: 'polls > 15' });
  expect(await click()).toBe('- "Before"\n+ "After"');
});

test('a navigation answers with a brief view of the new page', async () => {
  const next = site.serve(`<title>Next</title><h1>Arrived</h1>${'<p>A long paragraph of many words. '.repeat(2000)}`);
  await open(`<a href="${next}">On</a>`);
  const reply = await click('a');
  expect(reply).toStartWith(`Navigated to "Next" ${next}\n<page-content>\nheading "Arrived"`);
  expect(reply).toEndWith('There is more: take a snapshot.');
  expect(tokensOf(reply)).toBeLessThan(1000);
  expect(await ok('history', { action: 'back' })).toContain('link "On" @e');
});

test('a sorted table is reported in its new order', async () => {
  await open(`${button('list.append(...[...list.children].reverse())')}<ul id="list"><li>A<li>B<li>C<li>D<li>E</ul>`);
  expect(await click()).toBe('In a new order:\n"E"\n"D"\n"C"\n"B"\n"A"');
});

test('new lines from different places are not shown as if one held the other', async () => {
  await open(`<input oninput="rows.insertRow().insertCell().append('Found')"><table id="rows"><tr><td>Name</table>`);
  expect(await ok('type', { selector: 'input', text: 'a' })).toEndWith('= "a"\n+ row: "Found"');
});

test('console errors, exceptions and failed requests are reported', async () => {
  await open(button(`console.error('Bad\\nline'); fetch('/missing', { method: 'POST' }); null.x`));
  const reply = await click();
  expect(reply).toContain('Console error: "Bad\\nline"');
  expect(reply).toContain('Uncaught error: "TypeError');
  expect(reply).toContain('Request failed: POST /missing HTTP 404');
});

test('a dialog stays open and is reported, other tools say so, and its answer reports the rest', async () => {
  await open(button("out.textContent = prompt('Name?', 'Bob')"));
  expect(await click()).toBe('A dialog is open: prompt "Name?" (default "Bob"). Answer it first, with dialog.');
  for (const tool of ['snapshot', 'screenshot', 'read']) expect(await fails(tool)).toContain('must be answered first');
  expect(await ok('dialog', { accept: true, text: 'Ada' })).toBe('- "Before"\n+ "Ada"');
  expect(await fails('dialog', { accept: true })).toContain('none is open');
});

test('a dialog that opens as the page loads is reported too', async () => {
  expect(await open('<script>alert("Hi")</script><h1>Loaded</h1>')).toContain('A dialog is open: alert "Hi"');
  expect(await ok('dialog', { accept: true })).toContain('heading "Loaded"');
});

test('a download is reported with its path', async () => {
  await open(`<a href="${site.serve(() => new Response('a,b'))}" download="report.csv">Get</a>`);
  expect(await click('a')).toBe(`Downloaded "${output}/report.csv"`);
  expect(await Bun.file(`${output}/report.csv`).text()).toBe('a,b');
});

test('the current tab never changes unannounced', async () => {
  const popup = site.serve('<title>Popup</title><button onclick="window.close()">Close</button>');
  await open(`<title>First</title><button onclick="window.open('${popup}')">Open</button>`);
  expect(await click()).toStartWith(`A new tab opened: tab 2, ${popup}\nThe current tab is unchanged.`);
  expect(await ok('snapshot')).toContain('Page "First"');
  expect(await ok('tabs', { action: 'switch', tab: 2 })).toMatch(/Tab 1: "First".*\nTab 2 \(current\)/);
  const told = await click('text=Close');
  expect(told + (await ok('snapshot'))).toMatch(/Tab 2 was closed\. The current tab is now tab 1/);
  expect(await fails('tabs', { action: 'switch', tab: 2 })).toContain('The open tabs are 1');
});

test('a scroll answers with what came into view, in the page or in the box that scrolls', async () => {
  const lines = Array.from({ length: 100 }, (_, index) => `<p style="height:100px;margin:0">Line ${index}`).join('');
  await open(`<body style="margin:0"><div style="height:100vh;overflow:auto">${lines}</div>`);
  const reply = await ok('scroll', { direction: 'down' });
  expect(reply).toStartWith('Scrolled to 612 of 9280px.\nNow in view:\n"Line 8"');
  expect(reply).not.toContain('Line 20');
  expect(await ok('scroll', { selector: 'text=Line 50' })).toContain('"Line 50"');
  await ok('scroll', { direction: 'top' });
  expect(await ok('scroll', { direction: 'up' })).toStartWith('It scrolls no further');
});

test('an action that fails says what it changed on the way', async () => {
  await open(`<input readonly aria-label="Day" onfocus="out.textContent = 'Calendar'"><p id="out">Closed</p>`);
  const reply = await fails('fill', { selector: 'input', value: '2030-12-31', timeout: 1000 });
  expect(reply).toContain('read-only');
  expect(reply).toContain('Meanwhile:\n- "Closed"\n+ "Calendar"');
});
