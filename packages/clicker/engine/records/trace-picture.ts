import { Call } from '../call.ts';
import { Frame } from '../frame.ts';
import { screenshots } from '../screenshot.ts';
import type { Tab } from '../tab.ts';
import type { Entry, Trace } from './trace.ts';

const LOOK_LIMIT_MS = 5000;
const JPEG_QUALITY = 60;

/** Notes the passwords in every frame, and tells whether a picture of the page could show a secret. */
async function showsSecret(call: Call, { secrets }: Trace): Promise<boolean> {
  const { tab } = call;
  const inFrames = [...tab.frames]
    .filter(([context, { pending }]) => context !== tab.context && !pending)
    // A frame that has gone meanwhile shows nothing.
    .map(([context]) => new Frame(tab, context).send('exposure').catch(() => ({ passwords: [], shown: '' })));
  const all = await call.wait(Promise.all([tab.top.send('exposure'), ...inFrames]));
  for (const password of all.flatMap(({ passwords }) => passwords)) secrets.notice(password);
  return all.some(({ shown }) => secrets.text(shown) !== shown);
}

/** Looks at a page for its picture and its passwords. This has a deadline of its own, and never fails the command. */
export async function lookAt(
  tab: Tab,
  trace: Trace,
  takesScreenshot = trace.takesScreenshots,
): Promise<Pick<Entry, 'picture' | 'whyNoPicture'>> {
  const obstacle = tab.lost ? 'the page is gone.' : tab.obstacle();
  if (obstacle) return { whyNoPicture: `No screenshot: ${obstacle}` };
  using call = new Call(tab.session, tab, 'take a screenshot', {}, LOOK_LIMIT_MS, {});
  using _ = tab.listen(({ name }) => name === 'dialog' && call.abort(call.timedOut()));
  try {
    const shot = takesScreenshot ? await screenshots.screenshot({ quality: JPEG_QUALITY }, call) : undefined;
    const isRevealing = await showsSecret(call, trace);
    if (!shot?.data) return {};
    return isRevealing
      ? { whyNoPicture: 'No screenshot: the page shows a secret.' }
      : { picture: trace.keep(shot.data) };
  } catch {
    return { whyNoPicture: `No screenshot: ${tab.obstacle() ?? 'the page was busy, or changing.'}` };
  }
}
