import { isIP, isIPv6 } from 'node:net';
import { resolve } from 'node:path';
import { type Command, InvalidArgumentError, Option } from 'commander';
import type { LaunchOptions } from '#protocol/launch.ts';
import { MAX_MESSAGE_BYTES, MAX_REMOTE_MESSAGE_BYTES } from '#protocol/limits.ts';
import { durationArgument, portArgument } from '../flags.ts';
import { log } from '../log.ts';
import { UsageError } from '../output.ts';

export const DEFAULT_IDLE_MS = 600_000;
/** Within the 30 s that Kubernetes gives a container. */
export const DEFAULT_DRAIN_MS = 25_000;
const DEFAULT_MAX_SESSIONS = 10;
const SOUND_TOKEN_LENGTH = 16;

export interface HostingFlags {
  port: number;
  host?: string;
  allowedHosts?: string[];
  maxSessions?: number;
  idleTimeout?: number;
  drainTimeout?: number;
  allowFolder?: string[];
}

/** Where a server listens, whom it lets in, and how much it gives them. */
export interface Hosting {
  port: number;
  /** As a URL writes it. Without one, both loopback addresses. */
  host: string | undefined;
  allowedHosts: string[];
  token: string | undefined;
  /** Its clients are not the server's user, and so are kept from its files and programs. */
  isRemote: boolean;
  allowedFolders: string[];
  maxSessions: number;
  maxMessageBytes: number;
  /** 0 for no limit. Where this is undefined, each door has its own default. */
  idleMs: number | undefined;
  /** 0 for no limit. Where this is undefined, SIGTERM ends the sessions at once. */
  drainMs: number | undefined;
}

export function isLoopback(hostname: string): boolean {
  return hostname === 'localhost' || hostname === '[::1]' || (isIP(hostname) === 4 && hostname.startsWith('127.'));
}

function hostArgument(text: string): string {
  const name = isIPv6(text) ? `[${text}]` : text;
  const url = /^(\[[\da-f:.]+\]|[\w.-]+)$/i.test(name) ? URL.parse(`http://${name}`) : null;
  if (!url) throw new InvalidArgumentError('Give a host name or an IP address, with no scheme or port.');
  return url.hostname;
}

function countArgument(text: string): number {
  if (!/^[1-9]\d{0,5}$/.test(text)) throw new InvalidArgumentError('Give a whole number, from 1.');
  return Number(text);
}

/** The flags of a server that listens on a port. */
export function hostingOptions(defaultPort: number): Option[] {
  return [
    new Option('-p, --port <port>', 'The port; 0 picks a free one').argParser(portArgument).default(defaultPort),
    new Option(
      '--host <address>',
      'Listen here, such as 0.0.0.0, and keep clients from this machine’s files. Beyond loopback it needs VIBIUM_TOKEN',
    ).argParser(hostArgument),
    new Option('--allowed-hosts <names>', 'The names by which clients reach it, separated by commas').argParser(
      (list, earlier: string[] = []) => [...earlier, ...list.split(',').map((name) => hostArgument(name.trim()))],
    ),
    new Option(
      '--max-sessions <number>',
      `Refuse clients beyond so many (default: ${DEFAULT_MAX_SESSIONS} with --host)`,
    ).argParser(countArgument),
    new Option(
      '--idle-timeout <duration>',
      'End a session that sends nothing for so long (default: 10m, but none for a WebSocket without --host)',
    ).argParser(durationArgument),
    new Option(
      '--drain-timeout <duration>',
      'How long busy sessions may go on after SIGTERM (default: 25s with --host or --http)',
    ).argParser(durationArgument),
  ].map((option) => option.helpGroup('Server options:'));
}

export function addAllowFolder(command: Command, description: string): Command {
  return command.option(
    '--allow-folder <folder>',
    `${description} (repeat for more)`,
    (folder, earlier: string[] = []) => [...earlier, resolve(folder)],
  );
}

/** The flag under which all clients would be in one browser, or one profile. */
function sharingFlag({ cdp, profile, remote = '' }: LaunchOptions): string | undefined {
  if (cdp !== undefined) return '--cdp';
  if (profile !== undefined) return '--profile';
  return /^\s*wss?:/i.test(remote) ? '--remote with a WebSocket URL' : undefined;
}

export function hostingOf(flags: HostingFlags, launch: LaunchOptions): Hosting {
  const { port, host, allowedHosts = [], allowFolder = [] } = flags;
  const token = process.env.VIBIUM_TOKEN || undefined;
  // The browsers would inherit it.
  delete process.env.VIBIUM_TOKEN;
  const names = [...(host === undefined ? [] : [host]), ...allowedHosts];
  const isRemote = names.length > 0;
  const exposed = names.find((name) => !isLoopback(name));
  if (exposed !== undefined && !token) {
    throw new UsageError(
      `Serving ${exposed} lets other machines in, so it needs a token. Set VIBIUM_TOKEN to a long random one, such as from "openssl rand -hex 32".`,
    );
  }
  if (exposed !== undefined && token && token.length < SOUND_TOKEN_LENGTH) {
    log.warn(`VIBIUM_TOKEN has fewer than ${SOUND_TOKEN_LENGTH} characters, and could be guessed.`);
  }
  const sharing = isRemote ? sharingFlag(launch) : undefined;
  if (sharing) {
    throw new UsageError(`Each remote client gets a fresh browser, so ${sharing} cannot go with --host.`);
  }
  return {
    port,
    host,
    allowedHosts,
    token,
    isRemote,
    allowedFolders: allowFolder,
    maxSessions: flags.maxSessions ?? (isRemote ? DEFAULT_MAX_SESSIONS : Number.POSITIVE_INFINITY),
    maxMessageBytes: isRemote ? MAX_REMOTE_MESSAGE_BYTES : MAX_MESSAGE_BYTES,
    idleMs: flags.idleTimeout ?? (isRemote ? DEFAULT_IDLE_MS : undefined),
    drainMs: flags.drainTimeout ?? (isRemote ? DEFAULT_DRAIN_MS : undefined),
  };
}
