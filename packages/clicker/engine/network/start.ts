import type { Protocol } from 'chromium-bidi';
import type { LaunchOptions } from '#protocol/launch.ts';
import type { Session } from '../session.ts';
import { authenticate } from './authentication.ts';
import { sendExtraHeaders } from './conditions.ts';
import { logsOf } from './logs.ts';
import { cut } from './ring.ts';

/** An agent has one tool for logs, so failed requests stand among the messages, as in a browser's own console. */
function logFailedRequests(session: Session): void {
  const note = ({ context, request: { method, url } }: Protocol.Network.BaseParameters, cause: string): void => {
    if (url.endsWith('/favicon.ico')) return;
    const text = `${cause} ${cut(method, 20)} ${cut(url, 2000)}`;
    const page = session.tabHolding(context)?.context;
    logsOf(session).console.add({ time: Date.now(), level: 'error', type: 'network', text, count: 1 }, page);
  };
  session.bidi.on('network.responseStarted', (params) => {
    if (params.response.status >= 400) note(params, `HTTP ${params.response.status}`);
  });
  session.bidi.on('network.fetchError', (params) => {
    if (!/ABORTED|RESPONSE_CODE/.test(params.errorText)) note(params, params.errorText);
  });
}

export async function startNetwork(session: Session, { extraHeaders, httpCredentials }: LaunchOptions): Promise<void> {
  const { isAgent } = session.options;
  if (isAgent) logFailedRequests(session);
  await Promise.all([
    isAgent && logsOf(session).start(),
    extraHeaders && sendExtraHeaders(session, extraHeaders),
    httpCredentials && authenticate(session, httpCredentials),
  ]);
}
