import { expect, test } from 'bun:test';
import { html } from '../support/site.ts';
import { RECORDER, shadow, useStage } from '../support/stage.ts';

const { open, openPlain, site } = useStage();
const B = '<button id=t>Go</button>';
const gap = (px) => `<div style="height:${px}px"></div>`;
const at = (x, y, width, height) => `position:absolute;left:${x}px;top:${y}px;width:${width}px;height:${height}px`;

const PAGES = {
  'below the fold': gap(5000) + B,
  'far to the right': `<div style="margin-left:5000px">${B}</div>`,
  'far to the left on a right-to-left page': `<html dir=rtl><div style="margin-right:5000px">${B}</div>`,
  'on a page that scrolls smoothly': `<style>html{scroll-behavior:smooth}</style>${gap(5000)}${B}${gap(900)}`,
  'on a page that snaps': `<style>html{scroll-snap-type:y mandatory}section{height:100vh;scroll-snap-align:start}</style>
    <section></section><section></section><section>${B}</section><section></section>`,
  'in nested scroll boxes': `${gap(2000)}<div style="height:200px;overflow:auto">${gap(900)}
    <div style="height:90px;width:200px;overflow:auto">${gap(700)}<div style="margin-left:900px">${B}</div></div></div>`,
  'clipped by a scroll box inside the window': `<div style="height:80px;overflow:auto">${gap(200)}${B}</div>`,
  'taller than the window': '<button id=t style="height:5000px">Go</button>',
  'much larger than its scroll box': `<div style="height:12px;width:12px;overflow:hidden">
    <button id=t style="height:5000px;width:5000px">Go</button></div>`,
  'under a sticky bar': `<div id=bar style="position:sticky;top:0;height:500px;background:red"></div>${gap(2000)}${B}${gap(2000)}`,
  'between a header and a footer that leave a slit': `<div id=a style="position:fixed;top:0;width:100%;height:100px"></div>
    <div id=b style="position:fixed;bottom:0;width:100%;height:520px"></div>${gap(2000)}${B}${gap(2000)}`,
  'under the sticky header and footer of a scroll box': `<div style="height:400px;overflow:auto">
    <div id=a style="position:sticky;top:0;height:260px"></div>${gap(900)}${B}${gap(900)}
    <div id=b style="position:sticky;bottom:0;height:70px"></div></div>`,
  'a link wrapped over two lines':
    '<p style="width:30ch;font:16px/3 monospace">aaaaaaaaaaaaaaaaaaaaaaaa <a id=t href="#x">bbbb cccc</a> dddddddddddddddddd</p>',
  'a link around a block': '<a id=t href="#x"><div style="height:40px">Go</div></a>',
  'a link around a float': '<a id=t href="#x"><span style="float:left">Go</span></a>',
  'without a box of its own': `${gap(2000)}<a id=t href="#x" style="display:contents">Go</a>${gap(3000)}`,
  'rotated and scaled':
    '<button id=t style="margin:200px;width:300px;height:6px;transform:rotate(40deg) scale(.7)"></button>',
  'tilted in 3D': `<div style="perspective:200px;margin:200px"><div style="transform:rotateY(50deg);width:200px">${B}</div></div>`,
  zoomed: `<div style="zoom:2.5;margin:100px">${B}</div>`,
  'cut to a corner by clip-path':
    '<button id=t style="width:200px;height:200px;clip-path:polygon(0 0,10% 0,0 10%)"></button>',
  'a thin ring in SVG':
    '<svg width=300 height=300><circle id=t cx=150 cy=150 r=100 fill=none stroke=red stroke-width=3 /></svg>',
  'a level line in SVG':
    '<svg width=300 height=300><line id=t x1=10 x2=200 y1=50 y2=50 stroke=red stroke-width=8 /></svg>',
  'an area of an image map': `${gap(2000)}<img usemap="#m" width=200 height=200 src="data:image/svg+xml,<svg xmlns='http://www.w3.org/2000/svg'/>">
    <map name=m><area id=t shape=rect coords="150,150,190,190" href="#x" alt=Go></map>`,
  'one pixel large': `<div id=t style="${at(50, 50, 1, 1)}"></div>`,
  'covered at its centre': `<button id=t style="${at(0, 0, 200, 100)}"></button><div id=c style="${at(50, 0, 100, 100)}"></div>`,
  'covered but for a sliver': `<button id=t style="${at(0, 0, 300, 100)}"></button><div id=c style="${at(0, 0, 296, 100)}"></div>`,
  'under a layer that lets the pointer through': `${B}<div id=c style="position:fixed;inset:0;pointer-events:none"></div>`,
  'fixed, and half outside the window': '<button id=t style="position:fixed;left:-180px;width:200px">Go</button>',
  transparent: '<button id=t style="opacity:0">Go</button>',
  'in content that is not laid out yet': `${gap(4000)}<section style="content-visibility:auto">${gap(900)}${B}</section>${gap(4000)}`,
  'in a modal dialog': `<dialog>${B}</dialog><script>$('dialog').showModal()</script>`,
  'in a popover': `<div popover>${B}</div><script>$('div').showPopover()</script>`,
  'in nested shadow roots': `${gap(2000)}<div>${shadow(`<div>${shadow(B)}</div>`)}</div>`,
  'a shadow button around slotted text': `<div>${shadow('<button id=t><slot></slot></button>')}Go</div>`,
  'a shadow button around a slotted element': `<div>${shadow('<button id=t><slot></slot></button>')}<b>Go</b></div>`,
  'the host of a closed shadow root': `<span id=t>${shadow('<button>Go</button>', 'closed')}</span>`,
  'slotted into a closed shadow root': `<div>${shadow('<p><slot></slot></p>', 'closed')}${B}</div>`,
  'a card with another button at its centre': `<div id=t role=button style="${at(0, 0, 300, 100)}">Card
    <button id=remove style="${at(120, 30, 60, 40)}">Remove</button></div>`,
  'a box with a frame at its centre': `<div id=t style="${at(0, 0, 300, 200)}"><iframe style="${at(100, 50, 100, 100)}"></iframe></div>`,
  'in a form whose fields shadow its properties': `<form><input name=parentNode><input name=id><input name=name>
    <input name=style><input name=length><input name=title><input name=children><input name=shadowRoot>
    <button id=t type=button>Go</button></form>`,
  'on a page whose ids shadow the globals': `<img name=elementFromPoint><img name=querySelectorAll><img name=body>
    <img name=createTreeWalker><img name=getAnimations><a id=length></a><a id=performance></a>${B}`,
  'on a page that has patched the built-ins': `${gap(2000)}${B}<script>
    const broken = () => { throw new Error('patched'); };
    for (const name of ['getBoundingClientRect', 'getClientRects', 'scrollIntoView', 'matches', 'querySelectorAll']) Element.prototype[name] = broken;
    Document.prototype.querySelectorAll = Document.prototype.elementFromPoint = EventTarget.prototype.addEventListener = broken;
    window.requestAnimationFrame = window.setTimeout = window.getComputedStyle = window.MutationObserver = Array.prototype.map = broken;
  </script>`,
};

test.each(Object.entries(PAGES))('a click reaches an element that is %s', async (_, page) => {
  const tab = await open(page);
  await tab.find('#t').click({ timeout: 10_000 });
  expect(await tab.evaluate('clicks')).toEqual(['t']);
});

test('a click works under a strict CSP with Trusted Types', async () => {
  const script = site.serve(
    () => new Response(RECORDER.replace(/<\/?script>/g, ''), { headers: { 'content-type': 'text/javascript' } }),
  );
  const policy = "default-src 'none'; script-src 'self'; require-trusted-types-for 'script'; trusted-types 'none'";
  const page = await openPlain(() =>
    html(`<script src="${script}"></script><input>${B}`, { headers: { 'content-security-policy': policy } }),
  );
  await page.find('role=button[name="Go"]').click();
  expect(await page.find('input').fill('safe')).toBe('safe');
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('a click works after document.open has replaced the page', async () => {
  const page = await open(B);
  await page.find('#t').click();
  await page.evaluate(
    `document.open(); document.write('<button onclick="seen.push(1)">New</button>'); document.close()`,
  );
  await page.find('text=New').click();
  expect(await page.evaluate('seen')).toEqual([1]);
});

test('text that lets the pointer through is clicked through its button', async () => {
  const page = await open('<button id=t><span style="pointer-events:none">Go</span></button>');
  await page.find('text=Go').click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('a link that is stretched over its card is clicked', async () => {
  const page = await open(`<style>a::after{content:'';position:absolute;inset:0}</style>
    <div style="position:relative;height:200px"><a id=t href="#x">Title</a></div>`);
  await page.find('text=Title').click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});

test('an element in view is clicked without scrolling', async () => {
  const page = await open(gap(600) + B + gap(2000));
  await page.find('#t').click();
  expect(await page.evaluate('scrollY')).toBe(0);
});

test.each([10, 1200, 4900])('a position %d px down a tall element is scrolled to and hit', async (y) => {
  const page = await open(
    `${gap(900)}<div id=t style="height:5000px;border:7px solid" onclick="seen.push(event.offsetX, event.offsetY)"></div>`,
  );
  await page.find('#t').click({ position: { x: 20, y }, timeout: 10_000 });
  expect(await page.evaluate('seen')).toEqual([20, y]);
});

test('a button that shows while its row is hovered can be clicked after a hover', async () => {
  const page = await open(`<style>li button{display:none}li:hover button{display:inline}</style><li>Row ${B}</li>`);
  await page.find('li').hover();
  await page.find('#t').click();
  expect(await page.evaluate('clicks')).toEqual(['t']);
});
