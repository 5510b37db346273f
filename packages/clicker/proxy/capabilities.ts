import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import { validate } from '#protocol/validate.ts';
import { checkCapabilities } from './remote-bidi.ts';

const request = z.looseObject({
  acceptInsecureCerts: z.boolean().optional(),
  unhandledPromptBehavior: z
    .union([z.enum(['accept', 'accept and notify', 'dismiss', 'dismiss and notify', 'ignore']), z.looseObject({})])
    .optional(),
});
const sessionParams = z.looseObject({
  capabilities: z.looseObject({ alwaysMatch: request.optional(), firstMatch: z.array(request).optional() }).optional(),
});

/**
 * The capabilities that `session.new` asks for. The mapper finds these faults only after it has used up its one
 * session, which would leave the connection with no second try.
 */
export function capabilitiesOf(params: object, isRemote: boolean): object {
  const { capabilities = {} } = validate('session.new', sessionParams, params);
  const { alwaysMatch = {}, firstMatch = [] } = capabilities;
  if (isRemote) checkCapabilities([alwaysMatch, ...firstMatch].flatMap(Object.keys));
  const repeated = firstMatch.flatMap(Object.keys).find((name) => Object.hasOwn(alwaysMatch, name));
  // Older drivers read capabilities from other fields too.
  const standard = { alwaysMatch, ...(firstMatch.length > 0 ? { firstMatch } : {}) };
  if (repeated === undefined) return isRemote ? standard : capabilities;
  throw new Failure('invalid argument', `The capability ${repeated} is in both alwaysMatch and firstMatch.`);
}
