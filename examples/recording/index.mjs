// node examples/recording/index.mjs
import { browser } from 'vibium';

const vibe = await browser.launch();
try {
  await vibe.startRecording({ path: 'greeting.mp4' });
  await vibe.go(new URL('../demo/page.html', import.meta.url).href);
  await vibe.find('input').type('Ada', { delay: 200 });
  await vibe.find('text=Greet').click();
  await vibe.waitFor('#greeting');
  console.log(await vibe.stopRecording());
  await vibe.pdf({ path: 'greeting.pdf', format: 'A4', margin: '1cm' });
} finally {
  await vibe.quit();
}
