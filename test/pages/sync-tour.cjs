const { readFileSync } = require('node:fs');
const { browserSync } = require('vibium');

const [start, dead] = process.argv.slice(2);
const vibe = browserSync.launch({ headless: true });
const click = (selector) => () => vibe.find(selector).click();
const seen = { arrival: vibe.go(start) };

function errorOf(call) {
  try {
    return call();
  } catch (error) {
    return error.name;
  }
}

click('#ask')();
seen.unhandled = vibe.find('#ask').text();
vibe.once('dialog', (dialog) => dialog.accept(`${dialog.message()} Ada`));
click('#ask')();
seen.handled = vibe.find('#ask').text();
vibe.waitForEvent('dialog', { trigger: click('#ask') }).accept('Grace');
seen.awaited = vibe.find('#ask').text();

const popup = vibe.waitForEvent('popup', { trigger: click('#popup') });
seen.popup = popup.title();
popup.close();
seen.closed = errorOf(() => popup.title());

const path = vibe.waitForEvent('download', { trigger: click('#get') }).path();
seen.download = readFileSync(path, 'utf8');
vibe.waitForEvent('filechooser', { trigger: click('input') }).setFiles(path);
vibe.waitFor(() => document.title !== 'Home');
seen.uploaded = vibe.title();

seen.picture = vibe.screenshot({ fullPage: true }).toString('latin1', 1, 4);
seen.value = vibe.evaluate((date) => ({ date }), new Date(5)).date.getTime() === 5;
seen.dead = errorOf(() => vibe.go(dead));
seen.back = vibe.back().url;
vibe.quit();
process.stdout.write(JSON.stringify(seen));
