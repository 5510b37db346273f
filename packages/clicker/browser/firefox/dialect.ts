import type { Protocol } from 'chromium-bidi';

type Message = Protocol.ChromiumBidi.Message;
type Event = Extract<Message, { type: 'event' }>;

/** BiDi leaves the names of network errors to the browser. The engine and its users know them by Chrome's. */
const NETWORK_ERRORS: [RegExp, string][] = [
  [/NS_BINDING_ABORTED|NS_BINDING_CANCELLED|is not allowed in this context|NS_ERROR_UNKNOWN_PROTOCOL/, 'ABORTED'],
  [/NS_ERROR_CONNECTION_REFUSED/, 'CONNECTION_REFUSED'],
  [/NS_ERROR_PROXY_CONNECTION_REFUSED/, 'PROXY_CONNECTION_FAILED'],
  [/NS_ERROR_UNKNOWN_HOST/, 'NAME_NOT_RESOLVED'],
  [/NS_ERROR_NET_RESET/, 'CONNECTION_RESET'],
  [/NS_ERROR_NET_INTERRUPT/, 'CONNECTION_CLOSED'],
  [/NS_ERROR_NET_TIMEOUT/, 'TIMED_OUT'],
  [/NS_ERROR_OFFLINE/, 'INTERNET_DISCONNECTED'],
  [/NS_ERROR_FILE_NOT_FOUND/, 'FILE_NOT_FOUND'],
  [/NS_ERROR_REDIRECT_LOOP/, 'TOO_MANY_REDIRECTS'],
  [/NS_ERROR_PORT_ACCESS_NOT_ALLOWED|deniedPortAccess/, 'UNSAFE_PORT'],
  [/SSL_ERROR_RX_RECORD_TOO_LONG/, 'SSL_PROTOCOL_ERROR'],
  [/SEC_ERROR_|MOZILLA_PKIX_ERROR_|SSL_ERROR_BAD_CERT/, 'CERT_INVALID'],
];
const OWN_SCHEMES = /^(https?|file|about|data|blob|view-source|moz-extension):/;
const ERROR_PAGE = /^about:(neterror|certerror|blocked)\?/;

function networkError(text: string): string {
  const name = NETWORK_ERRORS.find(([symptom]) => symptom.test(text))?.[1];
  return name ? `net::ERR_${name}` : text;
}

/** Puts what Firefox says in the terms that the engine knows. A raw client hears Firefox's own words. */
export class FirefoxDialect {
  #downloads = 0;
  /** Firefox gives downloads no id, and one that a link's attribute asks for has no navigation either. */
  readonly #running: { key: string; download: string }[] = [];

  answer(method: string, answer: Message): object {
    if (answer.type !== 'error') return answer;
    if (method === 'input.setFiles' && answer.message.includes('NS_ERROR_FILE_IS_DIRECTORY')) {
      return { ...answer, error: 'unsupported operation', message: 'Uploading a folder is not supported by Firefox' };
    }
    const isNavigation = method === 'browsingContext.navigate' || method === 'browsingContext.reload';
    return isNavigation ? { ...answer, message: networkError(answer.message) } : answer;
  }

  events(event: Event): object[] {
    const as = (method: string, more: object): object => ({ ...event, method, params: { ...event.params, ...more } });
    switch (event.method) {
      case 'network.fetchError': {
        const { navigation, request } = event.params;
        const errorText = networkError(event.params.errorText);
        // It reports the end of a navigation that gave no page only when the next one begins.
        const isOver = navigation !== null && errorText === 'net::ERR_ABORTED';
        return [
          as(event.method, { errorText }),
          ...(isOver ? [as('browsingContext.navigationFailed', { url: request.url })] : []),
        ];
      }
      case 'browsingContext.navigationStarted':
        // One that is meant for another program never ends.
        return OWN_SCHEMES.test(event.params.url) ? [event] : [];
      case 'browsingContext.navigationCommitted':
      case 'browsingContext.domContentLoaded': {
        if (!ERROR_PAGE.test(event.params.url)) return [event];
        const url = URL.parse(event.params.url)?.searchParams.get('u') ?? event.params.url;
        // An error page has no load event.
        const load = event.method === 'browsingContext.domContentLoaded' ? [as('browsingContext.load', { url })] : [];
        return [as(event.method, { url }), ...load];
      }
      case 'browsingContext.downloadWillBegin': {
        const download = `download-${++this.#downloads}`;
        this.#running.push({ key: event.params.navigation ?? event.params.url, download });
        return [as(event.method, { download })];
      }
      case 'browsingContext.downloadEnd': {
        const { navigation, url } = event.params;
        const index = this.#running.findIndex(({ key }) => key === (navigation ?? url));
        return index < 0 ? [] : [as(event.method, { download: this.#running.splice(index, 1)[0]?.download })];
      }
      default:
        return [event];
    }
  }
}
