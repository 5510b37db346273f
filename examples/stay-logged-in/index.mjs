// node examples/stay-logged-in/index.mjs
import { once } from 'node:events';
import { createServer } from 'node:http';
import { browser } from 'vibium';

const app = createServer(({ url, headers }, response) => {
  if (url === '/login') response.setHeader('set-cookie', 'user=Ada; HttpOnly');
  response.end(headers.cookie === 'user=Ada' ? 'Welcome back, Ada' : 'Please log in');
});
await once(app.listen(0, '127.0.0.1'), 'listening');
const origin = `http://127.0.0.1:${app.address().port}`;

const first = await browser.launch();
await first.go(`${origin}/login`);
await first.storageState({ path: 'state.json' });
await first.quit();

const second = await browser.launch({ storageState: 'state.json' });
await second.go(origin);
console.log(await second.find('body').text());
await second.quit();
app.close();
