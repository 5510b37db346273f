import type { Protocol } from 'chromium-bidi';
import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { quote } from '#protocol/text.ts';
import { askedByProxy } from '../../browser/chrome/proxy-challenges.ts';
import type { Handlers } from '../handler.ts';
import { safetyOf } from '../safety/safety.ts';
import type { Session } from '../session.ts';
import type { Tab } from '../tab.ts';
import { scopeOf } from './conditions.ts';
import { Intercept } from './intercept.ts';
import { Ring } from './ring.ts';

const TRIES_REMEMBERED = 1000;

type Credentials = NonNullable<LaunchOptions['httpCredentials']>;

/** Answers HTTP authentication, once for each request, so that a wrong password ends in the server's 401. */
class Authentication {
  readonly #credentials = new WeakMap<Tab | Session, Credentials>();
  readonly #tried = new Ring<string>(TRIES_REMEMBERED, 0);
  readonly #intercept: Intercept;
  readonly #subscribed: Promise<unknown>;

  constructor(private readonly session: Session) {
    this.#intercept = new Intercept(session.bidi, 'authRequired');
    // The page may give the request up meanwhile.
    session.bidi.on('network.authRequired', (params) => void this.#answer(params).catch(() => {}));
    this.#subscribed = session.bidi.send('session.subscribe', { events: ['network.authRequired'] });
  }

  async set(given: Credentials | undefined, tab: Tab | undefined): Promise<void> {
    const { session } = this;
    await this.#subscribed;
    if (!given) return void this.#credentials.delete(tab ?? session);
    const origin = given.origin === undefined ? undefined : (URL.parse(given.origin)?.origin ?? 'null');
    if (origin === 'null') {
      throw new Failure('invalid argument', `${quote(given.origin ?? '')} is no origin. Write https://example.com.`);
    }
    if (session.options.isAgent) safetyOf(session)?.scrubber.addPassword(given.password);
    this.#credentials.set(tab ?? session, { ...given, origin });
    await this.#intercept.set(true);
  }

  async #answer(params: Protocol.Network.AuthRequiredParameters): Promise<void> {
    if (!params.isBlocked || !(await this.#intercept.holds(params))) return;
    const { session } = this;
    const { request, url } = params.request;
    const given =
      this.#credentials.get(session.tabHolding(params.context) ?? session) ?? this.#credentials.get(session);
    // A site's password is not for a proxy. A proxy that has one of its own has an intercept of its own too.
    if (askedByProxy.has(request) && params.intercepts?.length !== 1) return;
    const isProxy = askedByProxy.has(request) || params.response.status === 407;
    const attempt = `${request} ${params.redirectCount}`;
    const origin = URL.parse(url)?.origin;
    if (!given || isProxy || (given.origin ?? origin) !== origin || this.#tried.has(attempt)) {
      await session.bidi.send('network.continueWithAuth', { request, action: 'cancel' });
      return;
    }
    this.#tried.add(attempt, 0);
    const credentials = { type: 'password', username: given.username, password: given.password } as const;
    await session.bidi.send('network.continueWithAuth', { request, action: 'provideCredentials', credentials });
  }
}

const bySession = new WeakMap<Session, Authentication>();

/** Sets the credentials of a page, or with none those of all pages. */
export function authenticate(session: Session, credentials: Credentials | undefined, tab?: Tab): Promise<void> {
  return bySession.getOrInsertComputed(session, () => new Authentication(session)).set(credentials, tab);
}

export const setHttpCredentials: Handlers['setHttpCredentials'] = async ({ username, password, origin }, call) => {
  call.goal = 'set the credentials';
  if (username === undefined && (password ?? origin) !== undefined)
    throw call.fail('invalid argument', 'give a username too.');
  const credentials = username === undefined ? undefined : { username, password: password ?? '', origin };
  await call.finish(authenticate(call.session, credentials, scopeOf(call)));
  return {};
};
