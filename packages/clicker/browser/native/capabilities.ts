import { z } from 'zod';
import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';

export type Capabilities = Record<string, unknown>;

export const newSession = z.looseObject({ sessionId: z.string(), capabilities: z.record(z.string(), z.unknown()) });
export type NewSession = z.output<typeof newSession>;

/** What every session needs, and what the launch options ask of it. */
export function capabilitiesFor({ ignoreHTTPSErrors }: LaunchOptions): Capabilities {
  // The engine answers dialogs, beforeunload among them.
  return {
    unhandledPromptBehavior: { default: 'ignore', beforeUnload: 'ignore' },
    ...(ignoreHTTPSErrors && { acceptInsecureCerts: true }),
  };
}

export function productOf({ capabilities: { browserName, browserVersion } }: NewSession): string {
  const name = String(browserName ?? 'unknown');
  return `${name.charAt(0).toUpperCase()}${name.slice(1)}/${browserVersion ?? 'unknown'}`;
}

/** The answer to `session.new` for a session that has begun, which can no longer change how it connects. */
export async function rejoin(session: NewSession, params: object): Promise<NewSession> {
  const { alwaysMatch, firstMatch = [] } = Object(Reflect.get(params, 'capabilities'));
  const asked: Capabilities = { ...firstMatch[0], ...alwaysMatch };
  const { webSocketUrl: _, ...has } = session.capabilities;
  const unmet = ['acceptInsecureCerts', 'proxy'].find((name) => asked[name] && !Bun.deepEquals(asked[name], has[name]));
  if (unmet === undefined) return { sessionId: session.sessionId, capabilities: has };
  throw new Failure(
    'invalid argument',
    `This browser’s session has begun without the capability ${unmet}. Give it as a launch option of the server.`,
  );
}
