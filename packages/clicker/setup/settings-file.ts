import { isUtf8 } from 'node:buffer';
import {
  accessSync,
  chmodSync,
  chownSync,
  constants,
  existsSync,
  lstatSync,
  mkdirSync,
  readFileSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';

const BYTE_ORDER_MARK = '\ufeff';

/** A user's settings file, which may not exist yet. */
export class SettingsFile {
  /** Without any byte-order mark. */
  readonly text: string;
  readonly #mark: string;
  readonly #path: string;

  constructor(path: string) {
    // People link their settings into a repository of dotfiles, and such a link must stay one.
    const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
    this.#path = existsSync(path) ? realpathSync(path) : isLink ? resolve(dirname(path), readlinkSync(path)) : path;
    const bytes = existsSync(path) ? readFileSync(path) : Buffer.alloc(0);
    if (bytes.includes(0)) throw new Error('it is saved as UTF-16 or UTF-32, and must be saved as UTF-8');
    if (!isUtf8(bytes)) throw new Error('it is saved in a legacy encoding, and must be saved as UTF-8');
    const whole = bytes.toString('utf8');
    this.#mark = whole.startsWith(BYTE_ORDER_MARK) ? BYTE_ORDER_MARK : '';
    this.text = whole.slice(this.#mark.length);
  }

  /** Replaces the file in one step, with the same owner and permissions: it often holds secrets. */
  write(text: string): void {
    const old = statSync(this.#path, { throwIfNoEntry: false });
    if (old) accessSync(this.#path, constants.W_OK);
    mkdirSync(dirname(this.#path), { recursive: true });
    const fresh = `${this.#path}.${process.pid}.tmp`;
    try {
      writeFileSync(fresh, this.#mark + text, { mode: 0o600, flush: true });
      if (old) chmodSync(fresh, old.mode & 0o777);
      if (old && process.getuid?.() === 0) chownSync(fresh, old.uid, old.gid);
      renameSync(fresh, this.#path);
    } finally {
      rmSync(fresh, { force: true });
    }
  }
}
