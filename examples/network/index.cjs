// node examples/network/index.cjs
const { join } = require('node:path');
const { browserSync } = require('vibium');

const vibe = browserSync.launch();
try {
  vibe.startLogs();
  // No server runs: the routes answer everything, the newest first.
  vibe.route('*', (route) => route.fulfill({ path: join(__dirname, 'page.html') }));
  vibe.route('/api/user', (route) => route.fulfill({ json: { name: 'Ada' } }));
  vibe.go('http://app.localhost/');

  const response = vibe.waitForResponse('/api/user', { trigger: () => vibe.find('text=Load').click() });
  console.log(response.status(), response.json().name);
  console.log(vibe.find('text=Hello').text());
  vibe.saveHar('network.har');
} finally {
  vibe.quit();
}
