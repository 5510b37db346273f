// node examples/audit/index.cjs
const { join } = require('node:path');
const { browserSync } = require('vibium');

const vibe = browserSync.launch();
try {
  vibe.go(join(__dirname, '../demo/page.html'));
  const { summary, violations } = vibe.audit();
  console.log(summary);
  if (violations.some(({ impact }) => impact === 'critical')) process.exitCode = 1;
} finally {
  vibe.quit();
}
