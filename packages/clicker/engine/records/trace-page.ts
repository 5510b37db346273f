import type { TraceRecord } from '#injected/trace/record.ts';

/** packages/injected/trace/viewer.ts as one script, which the build puts here. */
declare const VIEWER_SOURCE: string;

const STYLE = `
:root { color-scheme: light dark; --paper: light-dark(#fff, #17191e); --shade: light-dark(#f4f5f8, #20232a);
  --line: light-dark(#dde0e6, #343843); --ink: light-dark(#1c2029, #e4e6eb); --dim: light-dark(#5b6372, #9ba3b2);
  --accent: light-dark(#2b59d6, #8aa9ff); --chosen: light-dark(#e9efff, #242f4b); --good: light-dark(#16703c, #6fd49a);
  --bad: light-dark(#b81f2d, #ff949c); --bad-paper: light-dark(#fdeeee, #3a2024); --warn: light-dark(#855700, #eec16a) }
* { box-sizing: border-box; min-width: 0; min-height: 0 }
body { margin: 0; height: 100vh; display: grid; grid-template: auto 1fr / minmax(200px, 25%) 1fr;
  font: 14px/1.45 system-ui, sans-serif; color: var(--ink); background: var(--paper) }
code, pre, table, .address { font: 12px/1.5 ui-monospace, Menlo, Consolas, monospace }
pre { margin: 0; white-space: pre-wrap; overflow-wrap: anywhere }
button { border: 0; background: none; color: inherit; font: inherit; text-align: left; cursor: pointer }
h1, h2 { margin: 0; font-size: 16px } h3 { margin: 12px 0 2px; font-size: 12px; color: var(--dim) } p { margin: 0 }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 4px 14px; align-items: center; padding: 10px 16px;
  border-bottom: 1px solid var(--line) }
.badge { padding: 1px 10px; border: 1px solid; border-radius: 12px; font-weight: 600; color: var(--good) }
.dim { color: var(--dim) } .warn { color: var(--warn) } .bad, .bad .mark { color: var(--bad) }
nav { overflow: auto; border-right: 1px solid var(--line) }
.step { position: relative; display: grid; grid-template-columns: 30px 1fr auto; width: 100%; padding: 7px 12px;
  border-bottom: 1px solid var(--line); outline-offset: -2px }
.step:hover { background: var(--shade) } .step[aria-current=true], .during { background: var(--chosen) }
.step code { grid-column: 2 / -1; overflow: hidden; white-space: nowrap; text-overflow: ellipsis; color: var(--dim) }
.mark { color: var(--dim) }
.bar { position: absolute; bottom: 0; height: 2px; min-width: 2px; background: var(--accent) } .bad .bar { background: var(--bad) }
main { display: grid; grid-template-rows: 2fr 1fr }
article { display: grid; grid-template: 100% / 1fr minmax(180px, 30%); gap: 16px; padding: 16px; background: var(--shade) }
.window { display: flex; flex-direction: column; overflow: hidden; border: 1px solid var(--line); border-radius: 8px; background: var(--paper) }
.address { flex: none; padding: 6px 12px; border-bottom: 1px solid var(--line); overflow: hidden; white-space: nowrap; text-overflow: ellipsis }
.address span { margin-right: 12px }
.picture { flex: 1 } .picture img { display: block; width: 100%; height: 100%; object-fit: scale-down; object-position: top }
.picture p, .panel > p, .panel > pre { padding: 12px 16px }
.facts, .panel { overflow: auto }
.error { margin-top: 10px; padding: 8px 10px; border-radius: 6px; color: var(--bad); background: var(--bad-paper) }
section { display: grid; grid-template-rows: auto 1fr; border-top: 1px solid var(--line) }
.tabs { padding: 0 8px; border-bottom: 1px solid var(--line) }
.tabs button { padding: 7px 10px; color: var(--dim) }
.tabs [aria-pressed=true] { color: var(--accent); box-shadow: inset 0 -2px var(--accent) }
table { width: 100%; border-collapse: collapse; table-layout: fixed } tr { cursor: pointer }
td { padding: 3px 8px; border-bottom: 1px solid var(--line); vertical-align: top; white-space: pre-wrap; overflow-wrap: anywhere }
td:first-child { width: 80px; text-align: right; color: var(--dim) } td:nth-child(2) { width: 100px }
td:last-child { width: 28%; color: var(--dim) }
`;

function hashOf(source: string): string {
  return `'sha256-${Bun.CryptoHasher.hash('sha256', source, 'base64')}'`;
}

/** A trace as one HTML file. Its policy lets only the viewer run, and lets nothing be fetched. */
export function tracePage(record: TraceRecord): string {
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src ${hashOf(STYLE)}; script-src ${hashOf(VIEWER_SOURCE)}">
<meta name="viewport" content="width=device-width">
<title>Vibium trace</title>
<style>${STYLE}</style>
<body>
<noscript>This trace needs JavaScript to be shown.</noscript>
<script type="application/json" id="record">${JSON.stringify(record).replaceAll('<', '\\u003c')}</script>
<script>${VIEWER_SOURCE}</script>
</html>
`;
}
