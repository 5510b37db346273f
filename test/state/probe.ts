import { html } from '../support/site.ts';

/** Notes in `first` what a document is told while its first script runs. `look()` tells the same for now. */
export const PROBE = `<meta name="viewport" content="width=device-width"><script>
  var look = () => ({
    width: innerWidth,
    scale: devicePixelRatio,
    dark: matchMedia('(prefers-color-scheme: dark)').matches,
    calm: matchMedia('(prefers-reduced-motion: reduce)').matches,
    touch: navigator.maxTouchPoints > 0,
    language: navigator.language,
    number: (1234.5).toLocaleString(),
    zone: Intl.DateTimeFormat().resolvedOptions().timeZone,
    agent: navigator.userAgent,
    init: window.early ?? null,
  });
  var first = look();
</script>`;

export const POSITION = `new Promise((resolve) => navigator.geolocation.getCurrentPosition(
  ({ coords }) => resolve([coords.latitude, coords.longitude]), (error) => resolve(error.message)))`;

export const permissionOf = (page, name) =>
  page.evaluate(async (name) => (await navigator.permissions.query({ name })).state, name);

/** A page that logs its visitor in, with a session cookie, a lasting one and a token in local storage. */
export const login = () => {
  const response = html(`<script>localStorage.token = 'jeton-é😀'</script>`);
  response.headers.append('set-cookie', 'sid=s3cret; HttpOnly; Path=/');
  response.headers.append('set-cookie', 'remember=yes; Max-Age=86400; SameSite=Strict; Path=/');
  return response;
};

/** A page whose title is what the server and its own first script know of the visitor. */
export const whoami = (request) => {
  const cookies = (request.headers.get('cookie') ?? '').split('; ').sort().join(' ');
  return html(`<script>document.title = '${cookies}|' + localStorage.getItem('token')</script>`);
};

export const LOGGED_IN = 'remember=yes sid=s3cret|jeton-é😀';
export const LOGGED_OUT = '|null';
