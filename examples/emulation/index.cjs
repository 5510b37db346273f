// node examples/emulation/index.cjs
const { browserSync } = require('vibium');

const describe = () => {
  const scheme = matchMedia('(prefers-color-scheme: dark)').matches ? 'dark' : 'light';
  return `${innerWidth} px, ${scheme}, ${new Date(Date.now()).toLocaleString()}`;
};

const vibe = browserSync.launch({ device: 'iPhone 15', locale: 'de-DE', timezoneId: 'Europe/Berlin' });
try {
  vibe.addInitScript(
    (time) => {
      Date.now = () => time;
    },
    Date.UTC(2030, 0, 15, 12),
  );
  vibe.go('data:text/html,<meta name="viewport" content="width=device-width">');
  vibe.emulate({ colorScheme: 'light' });
  console.log(vibe.evaluate(describe));
  vibe.emulate({ device: 'iPhone 15 landscape', colorScheme: 'dark', timezoneId: 'Asia/Tokyo' });
  console.log(vibe.evaluate(describe));
} finally {
  vibe.quit();
}
