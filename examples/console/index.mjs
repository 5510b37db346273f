// node examples/console/index.mjs
import { browser } from 'vibium';

const vibe = await browser.launch();
try {
  await vibe.startLogs();
  vibe.on('console', (message) => console.log(`${message.type()}: ${message.text()}`));
  await vibe.go(new URL('page.html', import.meta.url).href);

  const error = await vibe.waitForEvent('pageerror', { trigger: () => vibe.find('text=Check out').click() });
  console.log(error.stack);

  const { entries } = await vibe.logs({ level: 'error' });
  console.log(`${entries.length} error`);
} finally {
  await vibe.quit();
}
