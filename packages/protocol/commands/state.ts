import { z } from 'zod';
import { command, nothing, onPage } from '../command.ts';
import { emulation, permission } from '../launch/state.ts';
import { type Cookie, cookie, givenState, newCookie, savedState, storageItem } from '../storage-state.ts';
import { quote } from '../text.ts';

const kind = z.enum(['local', 'session']).optional().describe('Which storage; local by default');
const counts = { cookies: z.int(), origins: z.int() };

function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function showCounts({ cookies, origins }: { cookies: number; origins: number }): string {
  return `${counted(cookies, 'cookie')} and the local storage of ${counted(origins, 'origin')}`;
}

function showCookie({ name, value, domain, path, expires, httpOnly, secure, sameSite }: Cookie): string {
  const end = expires < 0 ? 'session' : `until ${new Date(expires * 1000).toISOString().slice(0, 10)}`;
  const traits = [quote(domain + path, 300), end, httpOnly && 'HttpOnly', secure && 'Secure', `SameSite=${sameSite}`];
  return `${quote(name, 4096)}=${quote(value, 4096)} ${traits.filter(Boolean).join(' ')}`;
}

/** What a browser remembers, and what it pretends to be. */
export const state = {
  cookies: command({
    description: 'List cookies.',
    params: onPage({
      urls: z.array(z.string()).optional().describe('Only those that are sent to these URLs'),
      unmasked: z.boolean().optional().describe('Show their values, which MCP and the CLI mask'),
    }),
    result: z.object({ cookies: z.array(cookie) }),
    givesPageText: true,
    cli: { args: [] },
    mcp: { group: 'state', params: ['urls', 'unmasked'] },
    show: ({ cookies }) => cookies.map(showCookie).join('\n') || 'No cookies.',
  }),
  addCookies: command({
    description: 'Set cookies. One with no url or domain is for the current page’s site.',
    params: onPage({ cookies: z.array(newCookie).describe('The cookies') }),
    result: nothing,
  }),
  setCookie: command({
    description: 'Set a cookie, for the current page’s site unless url or domain is given.',
    params: onPage(newCookie.omit({ partitionKey: true, _crHasCrossSiteAncestor: true }).shape),
    result: nothing,
    cli: { args: ['name', 'value'], sets: 'profile' },
    mcp: {
      group: 'state',
      params: ['name', 'value', 'url', 'domain', 'expires', 'httpOnly', 'secure', 'sameSite'],
      isDestructive: true,
    },
  }),
  clearCookies: command({
    description: 'Delete all cookies, or those that match.',
    params: onPage({
      name: z.string().optional().describe('Only with this name'),
      domain: z.string().optional().describe('Only of this domain'),
      path: z.string().optional().describe('Only with this path'),
    }),
    result: z.object({ deleted: z.int() }),
    cli: { args: [], sets: 'profile' },
    mcp: { group: 'state', params: ['name', 'domain'], isDestructive: true },
    show: ({ deleted }) => `Deleted ${counted(deleted, 'cookie')}.`,
  }),
  storage: command({
    description: 'List the page’s local or session storage.',
    params: onPage({ name: z.string().optional().describe('Only this item'), kind }),
    result: z.object({ items: z.array(storageItem) }),
    givesPageText: true,
    cli: { args: [] },
    mcp: { group: 'state', params: ['name', 'kind'] },
    show: ({ items }) =>
      items.map(({ name, value }) => `${quote(name, Infinity)}=${quote(value, Infinity)}`).join('\n') || 'No items.',
  }),
  setStorage: command({
    description: 'Set an item of the page’s local or session storage.',
    params: onPage({ ...storageItem.shape, kind }),
    result: nothing,
    cli: { args: ['name', 'value'], sets: 'profile' },
    mcp: { group: 'state', params: ['name', 'value', 'kind'], isDestructive: true },
  }),
  clearStorage: command({
    description: 'Empty the page’s local or session storage, or remove one item.',
    params: onPage({ name: z.string().optional().describe('Only this item'), kind }),
    result: nothing,
    cli: { args: [], sets: 'profile' },
    mcp: { group: 'state', params: ['name', 'kind'], isDestructive: true },
  }),
  storageState: command({
    description: 'Save cookies and local storage to a file, to stay logged in.',
    params: onPage({ path: z.string().optional().describe('The JSON file to write') }),
    result: z.object({
      ...counts,
      path: z.string().optional(),
      state: savedState.optional().describe('Left out over MCP and in the CLI'),
    }),
    cli: { name: 'save-state', args: [], output: 'state.json' },
    mcp: { name: 'save_state', group: 'state', params: ['path'], isDestructive: true },
    show: (saved) => `Saved ${showCounts(saved)} to ${saved.path}`,
  }),
  setStorageState: command({
    description: 'Replace cookies and local storage with saved ones. Reload afterwards.',
    params: onPage({
      path: z.string().optional().describe('The JSON file to read'),
      state: givenState.optional().describe('The state itself, in place of a file'),
      merge: z.boolean().optional().describe('Keep other cookies, and the storage of other origins'),
    }),
    result: z.object(counts),
    cli: { name: 'load-state', args: ['path'], sets: 'profile' },
    mcp: { name: 'load_state', group: 'state', params: ['path', 'merge'], isDestructive: true },
    show: (loaded) => `Loaded ${showCounts(loaded)}.`,
  }),
  emulate: command({
    description: 'Change what the page pretends to be. Settings that are left out stay.',
    params: onPage({
      ...emulation.shape,
      reset: z.boolean().optional().describe('First go back to the settings of the launch'),
    }),
    result: nothing,
    acts: true,
    cli: { args: [], sets: 'browser' },
    mcp: { group: 'emulation', params: [...Object.keys(emulation.shape), 'reset'], isHarmless: true },
  }),
  grantPermissions: command({
    description: 'Let sites use the camera, the clipboard and the like without asking.',
    params: onPage({
      permissions: z.array(permission).describe('What to allow'),
      origin: z.string().optional().describe('Only for this origin'),
    }),
    result: nothing,
    cli: { args: ['permissions'], sets: 'browser' },
    mcp: { group: 'emulation', params: ['permissions', 'origin'], isDestructive: true },
  }),
  clearPermissions: command({
    description: 'Take back all permissions that were granted.',
    params: onPage({}),
    result: nothing,
    cli: { args: [], sets: 'browser' },
    mcp: { group: 'emulation', params: [], isDestructive: true, isHarmless: true },
  }),
  addInitScript: command({
    description: 'Run a script in every document from now on, before the document’s own scripts.',
    params: onPage({
      script: z.string().describe('Statements, or a function to call'),
      args: z.array(z.unknown()).optional().describe('The function’s arguments'),
    }),
    result: nothing,
    cli: { args: ['script'], sets: 'browser' },
    mcp: { group: 'emulation', params: ['script'], isDestructive: true },
  }),
};
