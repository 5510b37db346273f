// node examples/sync-basic/index.cjs
const { join } = require('node:path');
const { browserSync } = require('vibium');

const vibe = browserSync.launch();
try {
  vibe.go(join(__dirname, '../demo/page.html'));
  vibe.find('label=Your name').type('Ada');
  vibe.find('text=Greet').click();
  console.log(vibe.find('#greeting').text());
  vibe.screenshot({ path: 'sync-basic.png' });
} finally {
  vibe.quit();
}
