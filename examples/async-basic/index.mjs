// node examples/async-basic/index.mjs
import { writeFile } from 'node:fs/promises';
import { browser } from 'vibium';

const vibe = await browser.launch();
try {
  await vibe.go(new URL('../demo/page.html', import.meta.url).href);
  const field = await vibe.find('input');
  await field.type('Ada');
  await vibe.find({ role: 'button', name: 'Greet' }).click();
  console.log(await vibe.find('#greeting').text());
  await writeFile('async-basic.png', await vibe.screenshot());
} finally {
  await vibe.quit();
}
