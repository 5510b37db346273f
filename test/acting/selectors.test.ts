import { beforeAll, expect, test } from 'bun:test';
import { ElementNotFoundError, InvalidSelectorError, StaleRefError } from 'vibium';
import { failureOf } from '../support/browser.ts';
import { shadow, useStage } from '../support/stage.ts';

const { site, vibe } = useStage();
const SOON = { timeout: 100 };

beforeAll(() =>
  vibe().go(
    site.serve(`<title>Sign in</title><script>'Sign in'</script>
  <h1 id=h1>Shop</h1><h2 id=h2>Shop</h2>
  <button id=hidden hidden>Sign in</button><button id=longer>Sign in with a key</button><button id=signin> Sign\n  <b>IN</b></button>
  <label for=email>Email <span>*</span></label><input id=email placeholder="you@example.com"><label>Email again <input id=again></label>
  <span id=caption>Town</span><input id=town aria-labelledby=caption><input id=search aria-label="Search the shop">
  <img id=logo alt="Acme logo"><abbr id=abbr title="World Wide Web">WWW</abbr><i id=cart data-testid=cart>1</i><i data-testid=cart-total>2</i>
  <input id=submit type=submit value="Send it"><p id=quoted>It’s “here” &gt;&gt; now</p><a id=odd href="#" title="a >> b" class="w-1/2">[x]</a>
  <input id=on type=checkbox checked aria-label=Box><input id=off type=checkbox aria-label=Box>
  <ul><li id=l0>Tea <button id=b0>Add</button><li id=l1>Milk <button id=b1>Add</button><li id=l2>Jam <button id=b2 disabled>Add</button></ul>
  <x-card id=card>${shadow(`<p id=inner class=deep>Inside <slot></slot></p><x-more>${shadow('<button id=deepest>Deep</button>')}</x-more>`)}<em id=slotted>light</em></x-card>`),
  ),
);

test.each([
  ['li button', 'b0 b1 b2'],
  ['css=h1, h2', 'h1 h2'],
  ['li:has(:disabled)', 'l2'],
  ['[title="a >> b"]', 'odd'],
  ['.w-1\\/2', 'odd'],
  ['.deep', 'inner'],
  ['x-card button', 'deepest'],
  ['#card > p.deep + x-more > button', 'deepest'],
  ['text=sign in', 'signin'],
  ['text=  SIGN   in with', 'longer'],
  ['text=Send it', 'submit'],
  [`text="It's \\"here\\" >> now"`, 'quoted'],
  ["text=it's", 'quoted'],
  ['text=[x]', 'odd'],
  ['text=Inside light', 'inner'],
  ['text=light', 'slotted'],
  ['role=button[name="Sign in"]', 'signin'],
  ["role=button[name='with a key']", 'longer'],
  ['role=button[name=Deep]', 'deepest'],
  ['role=button[name="with a key"][exact]', ''],
  ['role=heading[level=2]', 'h2'],
  ['role=checkbox[checked]', 'on'],
  ['role=checkbox[checked=false]', 'off'],
  ['role=button[name="Add"][disabled]', 'b2'],
  ['role=listitem[text="milk"] >> role=button', 'b1'],
  ['label=Email', 'email'],
  ['label=again', 'again'],
  ['label=Town', 'town'],
  ['label=search the', 'search'],
  ['placeholder=YOU@', 'email'],
  ['alt=acme', 'logo'],
  ['title=world wide web', 'abbr'],
  ['testid=cart', 'cart'],
  ['xpath=//li[2]/button', 'b1'],
  ['//li[contains(., "Jam")]', 'l2'],
  ['#l1 >> xpath=//button', 'b1'],
  ['#b1 >> ..', 'l1'],
  ['ul >> > li', 'l0 l1 l2'],
  ['li >> nth=2', 'l2'],
  ['li>>nth=-2>>text=Add', 'b1'],
  ['li >> nth=3', ''],
  ['#card >> text=Deep', 'deepest'],
  [{ role: 'button', name: 'sign in' }, 'signin'],
  [{ css: 'li', text: 'Jam' }, 'l2'],
  [{ title: 'a >> b' }, 'odd'],
  [{ checked: true, label: 'Box' }, 'on'],
  [{ level: 2 }, 'h2'],
])('%j finds "%s"', async (selector, ids) => {
  const found = await vibe().findAll(selector);
  expect((await Promise.all(found.map((element) => element.getAttribute('id')))).join(' ')).toBe(ids);
});

test.each([
  ['', 'empty'],
  ['li >>', 'empty'],
  ['div[', 'not valid CSS'],
  ['a[href', 'never closed'],
  ['a[title="x]', 'never closed'],
  ['button:has-text("Go")', 'use text='],
  ['#nothing >> ::bad(', 'not valid CSS'],
  ['xpath=//a[', 'XPath'],
  ['role=buton', 'no ARIA role'],
  ['role=button[nam="x"]', 'no [nam]'],
  ['role=button[name="x"', 'write a role as'],
  ['txt=Go', 'no txt='],
  ['text=', 'empty'],
  ['text="Go"[exact=perhaps]', 'true or false'],
  ['nth=1', 'follows one'],
  ['li >> nth=one', 'whole number'],
  ['@12', 'looks like @e12'],
  ['li >> @e1', 'only start a chain'],
  [{}, 'an object of strings'],
  [{ text: /Go/ }, 'an object of strings'],
])('%j is refused without waiting', async (selector, reason) => {
  const error = await failureOf((async () => vibe().find(selector, { timeout: 0 }))());
  expect(error).toBeInstanceOf(InvalidSelectorError);
  expect(error.message).toContain(reason);
});

test.each([
  ['role=button[name="Sign In Now"]', /No button "Sign In Now"\. There is: button "Sign IN" @e\d+/],
  ['role=link[name="Send it"]', /No link "Send it"\. There is: button "Send it"/],
  ['label=Emial', /textbox "Email \*"/],
  ['text=Sing in', /button "Sign IN"/],
  ['#sign-in', /\(id "signin"\)/],
  ['li >> nth=7', /has 3 in all/],
  ['e3', /A ref begins with @, as in @e3/],
])('%s gets near misses', async (selector, message) => {
  const error = await failureOf(vibe().find(selector, SOON));
  expect(error).toBeInstanceOf(ElementNotFoundError);
  expect(error.selector).toBe(selector);
  expect(error.message).toMatch(message);
});

test('a ref means its node while others come and go, and starts a chain', async () => {
  await vibe().evaluate(`document.body.insertAdjacentHTML('beforeend', '<ol><li>One<li>Two <u>x</u></ol>')`);
  const [one, two] = await vibe().findAll('ol li');
  await one.evaluate((node) => node.remove());
  expect(await vibe().find(`${two.ref} >> u`).text()).toBe('x');
  expect(await failureOf(one.click())).toBeInstanceOf(StaleRefError);
  await two.evaluate((node) => node.parentNode.remove());
});
