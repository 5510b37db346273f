import { expect, test } from 'bun:test';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { useProject } from '../support/project.ts';
import { startSite } from '../support/site.ts';
import { coloursOf, probe, recordIn } from './files.ts';

const site = startSite();
const project = useProject();

test('the sync API makes every record in Firefox, whose MP4 comes from ffmpeg', async () => {
  const urls = ['red', 'blue'].map((colour) =>
    site.serve(`<body style="background:${colour}"><input type="password">`),
  );
  const { pdf, rules } = await project.json(
    'node',
    `import { browserSync } from 'vibium';
     const vibe = browserSync.launch({ browser: 'firefox', headless: true });
     vibe.startTracing();
     vibe.go('${urls[0]}');
     vibe.startRecording({ path: 'video.mp4' });
     vibe.go('${urls[1]}');
     vibe.stopRecording();
     vibe.find('input').fill('typed-one');
     const rules = vibe.audit().violations.map(({ id }) => id);
     console.log(JSON.stringify({ pdf: vibe.pdf().toString('latin1', 0, 5), rules }));
     vibe.stopTracing({ path: 'trace.html' });
     vibe.quit();`,
  );
  const [video, trace] = ['video.mp4', 'trace.html'].map((name) => join(project.folder, name));
  expect(pdf).toBe('%PDF-');
  expect(rules).toContain('label');
  expect((await probe(video)).codec).toBe('h264');
  expect(await coloursOf(video)).toEqual(['red', 'blue']);
  expect(recordIn(trace).network.map(({ url }) => url)).toContain(urls[1]);
  expect(readFileSync(trace, 'utf8')).not.toContain('typed-one');
});
