// What `npm start` runs: each step of a short session, said aloud.
import { resolve } from 'node:path';
import { browser } from 'vibium';

const vibe = await browser.launch();
console.log('Launched the browser.');
const { title } = await vibe.go(new URL('page.html', import.meta.url).href);
console.log(`Opened "${title}".`);
console.log(`Typed "${await vibe.find('label=Your name').type('Ada')}".`);
await vibe.find('role=button[name="Greet"]').click();
console.log('Clicked "Greet".');
console.log(`Read "${await vibe.find('#greeting').text()}".`);
await vibe.screenshot({ path: 'demo.png' });
console.log(`Saved ${resolve('demo.png')}.`);
await vibe.quit();
