import { fileURLToPath } from 'node:url';
import { Failure } from '#protocol/failure.ts';
import type { LaunchOptions } from '#protocol/launch.ts';
import { clip } from '#protocol/text.ts';
import { readTextFile } from '../../text-file.ts';
import type { Session } from '../session.ts';
import { parseEnvFile } from './env-file.ts';
import { type Folders, isInFolders } from './folders.ts';
import { originRule } from './origins.ts';
import { Scrubber } from './scrubber.ts';

const PLAIN_SCHEMES = /^(https?|data|blob):|^about:(blank|srcdoc)/;
const bySession = new WeakMap<Session, Safety>();

export function safetyOf(session: Session): Safety | undefined {
  return bySession.get(session);
}

/** What a session may load, read and write, and what it must keep out of its output. */
export class Safety {
  readonly scrubber = new Scrubber();
  readonly originFault: ReturnType<typeof originRule>;

  private constructor(
    private readonly launch: LaunchOptions,
    private readonly secrets: Map<string, string> | undefined,
    readonly folders: Folders | undefined,
  ) {
    this.originFault = originRule(launch.allowedOrigins, launch.blockedOrigins);
    for (const [name, value] of secrets ?? []) this.scrubber.addIfDistinct(value, `{{${name}}}`);
  }

  /** Reads the settings, and fails if they are wrong. Without `folders`, every file is allowed. */
  static async from(launch: LaunchOptions, folders?: Folders): Promise<Safety> {
    const path = launch.secrets;
    return new Safety(launch, path === undefined ? undefined : parseEnvFile(await readTextFile(path), path), folders);
  }

  /** The same settings for one of a server's clients, with its own folders and its own memory of what was typed. */
  forClient(folders: Folders | undefined): Safety {
    return new Safety(this.launch, this.secrets, folders);
  }

  guard(session: Session): void {
    bySession.set(session, this);
  }

  /** Puts the secrets in the place of their `{{NAME}}`, in text that is about to be typed. */
  reveal(text: string): string {
    const { secrets } = this;
    if (!secrets) return text;
    return text.replace(/\{\{\s*([A-Za-z_][\w.-]*)\s*\}\}/g, (_, name: string) => {
      const value = secrets.get(name);
      if (value === undefined) {
        throw new Failure(
          'invalid argument',
          `There is no secret ${name}. The secrets are: ${[...secrets.keys()].join(', ') || 'none'}.`,
        );
      }
      this.scrubber.add(value, `{{${name}}}`);
      return value;
    });
  }

  async fileFault(path: string, use: 'read' | 'written'): Promise<string | undefined> {
    const { folders } = this;
    if (!folders) return undefined;
    const allowed = use === 'read' ? await folders.readable() : folders.writable;
    if (await isInFolders(path, allowed)) return undefined;
    return `${path} is outside the folders where files may be ${use} (${allowed.join(', ') || 'none'}). ${folders.advice}`;
  }

  /** Why a URL may not be loaded, or nothing if it may. */
  async urlFault(text: string): Promise<string | undefined> {
    const url = URL.parse(text);
    if (!url) return undefined;
    if (url.protocol === 'file:' && this.folders?.isRemote) return 'a remote client may not open file: URLs';
    if (url.protocol === 'file:' && this.folders) {
      try {
        return await this.fileFault(fileURLToPath(url), 'read');
      } catch {
        return `${clip(text, 200)} is no path on this machine`;
      }
    }
    // The browser's own pages, and view-source:, lead around both kinds of limit.
    const isLimited = this.folders !== undefined || this.originFault !== undefined;
    if (isLimited && url.protocol !== 'file:' && !PLAIN_SCHEMES.test(url.href))
      return `${url.protocol} URLs are not allowed here`;
    return this.originFault?.(url);
  }
}
