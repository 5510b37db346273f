// node examples/trace/index.cjs
const { join } = require('node:path');
const { browserSync } = require('vibium');

const vibe = browserSync.launch();
vibe.startTracing();
try {
  vibe.go(join(__dirname, '../demo/page.html'));
  vibe.find('input').fill('Ada');
  vibe.find('text=Greet').click();
  console.log(vibe.find('#greeting').text());
} finally {
  vibe.stopTracing({ path: 'trace.html', scriptPath: 'greet.mjs' });
  vibe.quit();
}
