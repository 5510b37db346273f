import type { CommandName } from '#protocol/table.ts';
import type { Call } from '../call.ts';
import { urlsFor } from '../navigation/url.ts';
import { latestBlock, watchRequests } from './requests.ts';
import type { Safety } from './safety.ts';
import { PASSWORD_MASK } from './scrubber.ts';

/** The parameter of each command that is typed into a page. Secrets go nowhere else: not into URLs, nor scripts. */
const TYPED: Partial<Record<CommandName, string>> = {
  type: 'text',
  fill: 'value',
  keyboardType: 'text',
  insertText: 'text',
  dialog: 'text',
};

/** The URL that may be loaded for an address as it was typed. */
async function admitted(call: Call, safety: Safety, typed: string): Promise<string> {
  // A remote client would learn which folders exist, from which paths are taken for the site's.
  const urls = urlsFor(typed, call.cwd, safety.folders?.isRemote ? undefined : call.tab.loading.url);
  const faults = await Promise.all(urls.map((url) => safety.urlFault(url)));
  const allowed = urls.find((_, index) => faults[index] === undefined);
  if (allowed === undefined) throw call.fail('not allowed', `${faults[0]?.replace(/\.$/, '')}.`);
  // Only a file can lead to other files, so other pages are spared the cost of being watched.
  if (allowed.startsWith('file:') && safety.folders) await call.finish(watchRequests(call.session));
  // What a path means depends on the page and the disk, and must not change once it is admitted.
  return faults.some(Boolean) || typed.trim().startsWith('/') ? allowed : typed;
}

/** Runs a command within a session's limits, and keeps secrets out of its result. */
export async function runSafely<Params extends object, Result extends object>(
  call: Call,
  safety: Safety,
  name: CommandName,
  params: Params,
  run: (params: Params) => Result | Promise<Result>,
): Promise<Result> {
  const changes: Record<string, string> = {};
  const field = TYPED[name] ?? '';
  const given: unknown = Reflect.get(params, field);
  if (typeof given === 'string') changes[field] = safety.reveal(given);
  if (name === 'navigate') changes.url = await admitted(call, safety, String(Reflect.get(params, 'url')));
  const blockedBefore = latestBlock(call.session);
  try {
    const result = await run({ ...params, ...changes });
    const typed = changes[field];
    if (typed && call.session.options.isAgent && Reflect.get(result, 'value') === PASSWORD_MASK) {
      safety.scrubber.addPassword(typed.replace(/[\n\t]+$/, ''));
    }
    return safety.scrubber.value(result);
  } catch (error) {
    const block = latestBlock(call.session);
    const wasBlocked = block !== blockedBefore && Reflect.get(Object(error), 'code') === 'navigation failed';
    throw wasBlocked ? call.fail('not allowed', `it led on to a page that may not be loaded: ${block?.fault}.`) : error;
  }
}
