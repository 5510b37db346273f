import type { Handlers } from '../handler.ts';
import { setHttpCredentials } from './authentication.ts';
import { conditions } from './conditions.ts';
import { fetchAsPage } from './fetch.ts';
import { saveHar } from './har.ts';
import { reading } from './reading.ts';
import { routing } from './routing.ts';

export const networkHandlers = {
  ...reading,
  ...routing,
  ...conditions,
  setHttpCredentials,
  saveHar,
  fetch: fetchAsPage,
} satisfies Partial<Handlers>;
