import { open, rename, rm } from 'node:fs/promises';
import { Failure, messageOf } from '#protocol/failure.ts';
import { VERSION } from '#protocol/version.ts';
import { pathToWrite } from '../files.ts';
import type { Handlers } from '../handler.ts';
import { safetyOf } from '../safety/safety.ts';
import { asBody, receivedBody, sentBody } from './bodies.ts';
import { harEntry } from './har-entry.ts';
import { logsOf } from './logs.ts';
import { headerMask, matchingRequests } from './reading.ts';

/** Writes one entry at a time, since all the bodies together may not fit in memory. */
export const saveHar: Handlers['saveHar'] = async ({ path: given, url, omitBodies, unmasked }, call) => {
  call.goal = 'save the HAR file';
  const { session } = call;
  const entries = matchingRequests(call, { url });
  const { dropped } = logsOf(session).network;
  const mask = headerMask(call, unmasked);
  const path = await pathToWrite(call, given);
  const unfinished = `${path}.${crypto.randomUUID()}.part`;
  const head = {
    version: '1.2',
    creator: { name: 'Vibium', version: VERSION },
    comment: dropped > 0 ? `${dropped} older requests were dropped.` : undefined,
  };
  let missingBodies = 0;
  try {
    // It may hold cookies.
    const file = await open(unfinished, 'wx', 0o600);
    try {
      await file.appendFile(`{"log":${JSON.stringify(head).slice(0, -1)},"entries":[`);
      for (const [index, entry] of entries.entries()) {
        const bytes = omitBodies
          ? []
          : await call.wait(Promise.all([sentBody(session, entry), receivedBody(session, entry)]));
        const [sent, received] = bytes.map((part) => part && asBody(session, part));
        if (!omitBodies && (!sent || (entry.response && !received))) missingBodies++;
        const whole = harEntry(entry, { mask, sent, received });
        const clean = safetyOf(session)?.scrubber.value(whole) ?? whole;
        await file.appendFile(`${index > 0 ? ',' : ''}\n${JSON.stringify(clean)}`);
      }
      await file.appendFile('\n]}}\n');
    } finally {
      await file.close();
    }
    await rename(unfinished, path);
  } catch (error) {
    await rm(unfinished, { force: true });
    throw error instanceof Failure ? error : call.fail('invalid argument', `${messageOf(error)}.`);
  }
  return { path, entries: entries.length, missingBodies, dropped };
};
